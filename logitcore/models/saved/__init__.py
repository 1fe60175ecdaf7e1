"""Saved models: their file, and their forecasts for new days."""

from logitcore.models.saved.file import fit_record, from_json, record, to_json
from logitcore.models.saved.prediction import SavedModel, defaults, predictions

__all__ = ["SavedModel", "defaults", "fit_record", "from_json", "predictions", "record", "to_json"]
