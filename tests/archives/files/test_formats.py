"""The same data gives the same result in every format, layout and spelling."""

import gzip
import io

import numpy as np
import pandas as pd
import pytest
import rdata
import xarray

from logitcore.archives import load
from logitcore.archives.built_in.examples import make_examples
from logitcore.archives.files import EXAMPLES, Source, write_csv

KEYS = ["station", "date", "lead_h"]
RUNS = {"h": "HRES", "c": "CTR", "e1": "1", "e2": "2"}


def csv(table, **options):
    return table.to_csv(**{"index": False} | options)


def saved(write, **options):
    write(stream := io.BytesIO(), **options)
    return stream.getvalue()


def dated(form):
    return lambda t: csv(t, date_format=form)


def issued(table):
    return table.assign(date=table.date - pd.to_timedelta(table.lead_h, unit="h"))


def long(table):
    parts = [
        table[[*KEYS, "obs"]].assign(
            member=label,
            rain=table[f"prcp_{run}"],
            msl=table[f"mslp_{run}"],
            t2m=table[f"t2m_{run}"],
        )
        for run, label in RUNS.items()
    ]
    return pd.concat(parts)


def in_si(table):
    table = table.copy()
    for start, change in [("mslp", lambda v: v * 100), ("t2m", lambda v: v + 273.15)]:
        table.update(change(table.filter(like=start)))
    return table


WAYS = {
    "plain": csv,
    "tabs": lambda t: csv(t, sep="\t"),
    "spaces": lambda t: t.to_string(index=False),
    "as R writes": lambda t: t.to_csv(sep=" ", quoting=2, index_label=False, na_rep="NA"),
    "gzip": lambda t: gzip.compress(csv(t).encode()),
    "mark": lambda t: csv(t).encode("utf-8-sig"),
    "utf-16": lambda t: csv(t, sep="\t", lineterminator="\r\n").encode("utf-16"),
    "utf-16 unmarked": lambda t: csv(t).encode("utf-16-be"),
    "windows": lambda t: csv(t).encode("cp1252"),
    "decimal commas": lambda t: csv(t, sep=";", decimal=","),
    "thousands": lambda t: csv(t, float_format="{:,.2f}".format),
    "case and spaces": lambda t: csv(t.rename(columns=lambda c: f" {c.upper()}")).replace(
        ",", " , "
    ),
    "day first": dated("%d.%m.%Y"),
    "month first": dated("%m/%d/%y"),
    "compact dates": dated("%Y%m%d"),
    "month names": dated("%d %b %Y"),
    "times": dated("%Y-%m-%dT%H:%M:%SZ"),
    "date in parts": lambda t: csv(
        t.assign(year=t.date.dt.year, month=t.date.dt.month, day=t.date.dt.day).drop(columns="date")
    ),
    "titles": lambda t: "Rain, pressure\n\nMade in 2020\n" + csv(t) + "\nSource: us\n",
    "empty rows": lambda t: csv(t).replace("\n", "\n\n" + "," * 15 + "\n"),
    "index": lambda t: t.to_csv(),
    "unsorted": lambda t: csv(t.sample(frac=1, random_state=0).iloc[:, ::-1]),
    "repeated rows": lambda t: csv(t) + csv(t.head()),
    "NA": lambda t: csv(t, na_rep="NA"),
    "-999": lambda t: csv(t, na_rep="-999"),
    "-9999": lambda t: csv(t, na_rep="-9999.0"),
    "trace": lambda t: csv(t.assign(obs=t.obs.astype(object).mask(t.obs == 0, "T"))),
    "issue date": lambda t: csv(issued(t).rename(columns={"date": "init", "lead_h": "step"})),
    "both dates": lambda t: csv(t.assign(issue_date=issued(t).date).drop(columns="lead_h")),
    "days": lambda t: csv(t.assign(lead_days=t.lead_h // 24).drop(columns="lead_h")),
    "Pa and K": lambda t: csv(in_si(t)),
    "long": lambda t: csv(long(t)),
    "longer": lambda t: csv(long(t).melt([*KEYS, "obs", "member"])),
    "excel": lambda t: saved(t.to_excel, startrow=2, engine="openpyxl"),
    "parquet": lambda t: saved(t.set_index("date").to_parquet),
    "float32": lambda t: saved(t.astype(dict.fromkeys(t.columns[3:], "float32")).to_parquet),
}


@pytest.mark.parametrize("way", WAYS)
def test_every_way_of_saving_gives_the_same(clean, reading, same, way):
    same(reading(WAYS[way](clean)))


@pytest.mark.parametrize("ending", ["rda", "rds"])
def test_r_data_frames(clean, reading, same, tmp_path, ending):
    frame = clean.assign(date=clean.date.astype("str")).astype({"station": object, "date": object})
    frame.columns = frame.columns.astype(object)
    if ending == "rda":
        rdata.write_rda(tmp_path / "x", {"rain": frame}, compression="xz")
    else:
        rdata.write_rds(tmp_path / "x", frame)
    same(reading((tmp_path / "x").read_bytes()))


@pytest.mark.parametrize("member", ["P{}", "ens.{}", "member_0{}"])
def test_usual_names(clean, reading, same, member):
    names = {"prcp_h": "HRES", "prcp_c": "CTR", "mslp_h": "msl", "t2m_h": "2t"}
    names |= {f"prcp_e{n}": member.format(n) for n in (1, 2)}
    same(reading(csv(clean.rename(columns=names))))


def gauge(table):
    rows = table[["station", "date", "obs"]].drop_duplicates()
    return csv(rows.rename(columns={"obs": "precip"}).replace({"00433": "433"}))


def test_observations_in_a_file_of_their_own(clean, reading, same):
    same(reading(gauge(clean), csv(long(clean).drop(columns="obs"))))


@pytest.mark.parametrize("engine", ["scipy", "h5netcdf"])
def test_netcdf_as_ecmwf_tools_write_it(clean, reading, engine):
    table = issued(clean).fillna({"prcp_e2": 0})
    table = table[table.duplicated(["station", "date"], keep=False)]
    cube = in_si(table).assign(step=pd.to_timedelta(table.lead_h, unit="h"), time=table.date)
    cube = cube.astype({"station": object}).set_index(["station", "time", "step"])
    cube = cube.drop(columns="date").to_xarray()

    def dataset(runs):
        def field(name):
            return xarray.concat([cube[f"{name}_{run}"] for run in runs], "number")

        rain = (field("prcp").cumsum("step") / 1000).assign_attrs(units="m")
        fields = {"tp": rain, "msl": field("mslp"), "t2m": field("t2m").assign_attrs(units="K")}
        data = xarray.Dataset(fields, {"number": np.arange(len(runs), dtype="int32")})
        data.time.attrs["standard_name"] = "forecast_reference_time"
        return data.assign_coords(valid_time=data.time + data.step)

    files = [dataset(["c", "e1", "e2"]), dataset(["h"]).isel(number=0, drop=True)]
    archive = reading(*(bytes(data.to_netcdf(engine=engine)) for data in files), gauge(clean))
    expected = clean.fillna({"prcp_e2": 0}).loc[table.index].reset_index(drop=True)
    pd.testing.assert_frame_equal(archive.table, expected, atol=1e-9, rtol=0)
    assert any("accumulated" in note for note in archive.notes)


def test_verif_text_and_netcdf_agree(reading):
    text = "# variable: T\n# units: $^oC$\ndate leadtime location obs fcst e0 e1 p0 pit\n"
    text += "20120101 1 7 -1 -2 3 -999 0.5 0.1\n20120101 6 7 2 1 4 5 0.5 0.1\n"
    axes = ("time", "leadtime", "location")
    fields = {
        "obs": (axes, [[[-1.0], [2]]]),
        "fcst": (axes, [[[-2.0], [1]]]),
        "ensemble": ((*axes, "ensemble_member"), [[[[3.0, -999]], [[4, 5]]]]),
    }
    keys = {"time": [1325376000.0], "leadtime": [1.0, 6], "location": [7.0]}
    data = xarray.Dataset(fields, keys, {"long_name": "Temperature", "units": "^oC"})
    first, second = reading(text), reading(bytes(data.to_netcdf(engine="scipy")))
    pd.testing.assert_frame_equal(first.table, second.table)
    assert first.forecasts == ("t2m_h", "t2m_e1", "t2m_e2") and first.observed == "t2m"
    assert first.table.date[1] == pd.Timestamp("2012-01-01 06:00")


@pytest.mark.parametrize(
    "text",
    [
        "station,date,obs,hres,ctr,=sum\n=A1,2020-01-01 06:00,0,1,2,-3\n",
        "date,lead_h,obs,prcp_h_jma_gsm,t2m_h_new\n2020-01-01,24,0,1,2\n2020-01-01,48,0,3,4\n",
    ],
)
def test_our_own_layout_round_trips(reading, text):
    archive = reading('# credit: Us, =1+1, "and" them\n' + text)
    written = write_csv(archive)
    again = reading(Source("other.csv", written.encode()))
    pd.testing.assert_frame_equal(again.table, archive.table, check_exact=True)
    for name in ("forecasts", "observed", "rivals", "credit", "dated", "simulated"):
        assert getattr(again, name) == getattr(archive, name)
    cells = pd.read_csv(io.StringIO(written), names=range(20), dtype="str").stack()
    assert not cells.str.strip().str.startswith("=").any()


def test_examples_are_up_to_date_and_read(tmp_path):
    make_examples(tmp_path)
    for path, _ in EXAMPLES:
        assert path.read_text() == (tmp_path / path.name).read_text()
        assert path.stat().st_size < 150_000
    template, wide, new, forecasts, observations, plain = (str(path) for path, _ in EXAMPLES)
    archives = [load(wide), load(forecasts, observations), load(plain)]
    assert all(archive.simulated and "Simulated" in archive.credit for archive in archives)
    assert load(new, need_observations=False).forecasts == load(template).forecasts
    assert load(wide).forecasts == load(template).forecasts
    assert archives[1].table.equals(archives[0].table.head(365)[list(archives[1].table)])


def test_an_airport_file_is_the_catalogues(airports, real_data):
    archive = load(str(real_data / "airports/Zurich_3.csv"))
    assert archive.table.equals(airports.rows("Zurich", 72))
    assert (archive.forecasts, archive.rivals) == (airports.forecasts, airports.rivals)


@pytest.mark.parametrize("name", ["airports", "axams"])
@pytest.mark.slow
def test_a_catalogue_folder_is_the_catalogues(request, real_data, name):
    assert load(str(real_data / name)).table.equals(request.getfixturevalue(name).table)
