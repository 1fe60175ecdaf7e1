"""Saved models: their file, and their forecasts for new days."""

from logitcore.models.saved.prediction import SavedModel, defaults, predictions
from logitcore.models.saved.reading import from_json
from logitcore.models.saved.writing import record, to_json

__all__ = ["SavedModel", "defaults", "from_json", "predictions", "record", "to_json"]
