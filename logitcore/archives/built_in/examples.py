"""The example files in data/, and how the simulator makes them."""

from pathlib import Path

import pandas as pd

from logitcore.archives.built_in.simulator import STATIONS, simulate
from logitcore.locations import DATA
from logitcore.tables import to_csv

EXAMPLES = (
    (DATA / "template.csv", "A template in our own layout, with three rows to replace"),
    (DATA / "wide.csv", "A column a member: a year of rain, pressure and temperature, two leads"),
    (DATA / "new-forecasts.csv", "New forecasts without observations, for a model of wide.csv"),
    (DATA / "long-forecasts.csv", "A row a member, by date of issue; needs long-observations.csv"),
    (DATA / "long-observations.csv", "The observations that go with long-forecasts.csv"),
    (DATA / "outcomes.csv", "A plain table: a 0/1 outcome and some numbers, with no dates"),
)


def make_examples(folder: Path = DATA) -> None:
    """Write the files of `EXAMPLES` into `folder`, from the simulator."""
    table = simulate(days=372, stations=STATIONS[:1], leads=(24, 72)).table
    keys = ["station", "date", "lead_h"]
    runs = ["h", "c", *(f"e{n + 1}" for n in range(5))]
    inputs = [f"{variable}_{run}" for variable in ("prcp", "mslp", "t2m") for run in runs]
    past = table["date"] < "2002-01-01"
    wide = table.loc[past, [*keys, "obs", *inputs]]
    day_ahead = wide[wide["lead_h"] == 24]
    labels = dict(zip(runs, ["hres", "ctr", "1", "2", "3", "4", "5"], strict=True))
    long = pd.concat(
        pd.DataFrame(
            {
                "station": day_ahead["station"],
                "issue_date": day_ahead["date"] - pd.Timedelta(days=1),
                "lead_h": 24,
                "member": label,
                "tp (mm)": day_ahead[f"prcp_{run}"],
                "msl (hPa)": day_ahead[f"mslp_{run}"],
            }
        )
        for run, label in labels.items()
    )
    plain = {"prcp_h": "model_rain", "mslp_h": "model_pressure", "t2m_h": "model_temperature"}
    outcomes = day_ahead[list(plain)].rename(columns=plain)
    tables = [
        wide.head(3),
        wide,
        table.loc[~past, keys + inputs],
        long.sort_values("issue_date", kind="stable"),
        day_ahead[["station", "date", "obs"]],
        outcomes.assign(outcome=(day_ahead["obs"] > 0).astype(int)),
    ]
    for (path, _), content in zip(EXAMPLES, tables, strict=True):
        # Whoever fills in the template must not find their own data called simulated.
        mark = "# Replace these made-up rows." if "template" in path.name else "# simulated: yes"
        mark += "" if "outcome" in content or "template" in path.name else "\n# observed: prcp"
        (folder / path.name).write_text(f"{mark}\n{to_csv(content)}", "utf-8", newline="\n")
