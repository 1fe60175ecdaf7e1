"""The lasso's whole path as a table."""

import pandas as pd

from logitcore.archives.archive import Archive
from logitcore.fitting import lasso_path
from logitcore.inputs.cases import select_cases
from logitcore.inputs.data_warnings import notes_and_warnings
from logitcore.inputs.setup import Setup


def path_table(archive: Archive, setup: Setup) -> tuple[pd.DataFrame, list[str]]:
    """A row for each point of the lasso's path and a column for each input, with notes."""
    cases = select_cases(archive, setup)
    path = lasso_path(cases.X, cases.y)
    names = ("mu", "lam", "delta", "aic", "loo_score", "intercept")
    place = {"station": setup.station, "lead_h": setup.lead}
    head = pd.DataFrame(place | {name: getattr(path, name) for name in names})
    taken = set(head.columns)
    columns = [item.name + "_" * (item.name in taken) for item in cases.inputs]
    coef = pd.DataFrame(path.coef + 0.0, columns=columns)  # Adding 0 turns −0 into 0.
    early_end = () if path.complete else (path.end,)
    # After a warning of its cause, a leak or too few events, the early end is a mere note.
    warnings = cases.warnings or early_end
    notes = notes_and_warnings([*cases.notes, *early_end], warnings, setup.place)
    return pd.concat([head, coef], axis=1), notes
