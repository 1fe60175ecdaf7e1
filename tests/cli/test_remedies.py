"""Every remedy that is offered works: pasted into a shell, typed in Python, or clicked."""

import re
import shlex
import subprocess
from dataclasses import fields
from inspect import signature

import click
import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner

import logitcore
from logitcore.archives.files import Mapping, sources_at
from logitcore.archives.findings import Doubt, Note, Question, Remedy, as_keyword, prefixed
from logitcore.cli import main, reading
from logitcore.cli.flags import as_flag, in_flags
from logitcore.cli.output import note
from pages.shell.remedies import is_one_click, on_page
from pages.shell.upload import Upload

ODD = 'it\'s $(a) = "b"; *.c'
REMEDIES = [
    Remedy("outcome", ODD),
    Remedy("outcome", "-x"),
    Remedy(f"columns.{ODD}", "ignore"),
    Remedy(f"columns.{ODD}", "lead"),
    Remedy("units.t2m", "°F"),
    Remedy("units.obs", "mm/h@6h"),
    Remedy("shift", -1),
    Remedy("shift", 0),
    Remedy("accumulated", True),
    Remedy("accumulated", False),
    Remedy("date_order", "mdy"),
    Remedy("decimal", "."),
    Remedy("encoding", "cp1251"),
    Remedy("sheet", ODD),
    Remedy("event", "2"),
    Remedy("lead", 24),
    Remedy("observed", "t2m"),
    Remedy("station", "433"),
    Remedy("station", ODD),
]


def keywords(remedy):
    return eval(f"dict({as_keyword(remedy)})")


def mapping_of(words):
    found = []
    command = click.command("read")(reading.how_to_read(lambda mapping: found.append(mapping)))
    command.main(words, standalone_mode=False)
    return found[0]


@pytest.mark.parametrize("remedy", REMEDIES, ids=as_flag)
def test_a_flag_and_a_keyword_make_the_setting_that_the_button_makes(remedy):
    assert mapping_of(shlex.split(as_flag(remedy))) == remedy.applied_to(Mapping()) != Mapping()
    name, _, entry = remedy.field.partition(".")
    assert keywords(remedy) == {name: {entry: remedy.value} if entry else remedy.value}


@pytest.mark.skipif("sys.platform == 'win32'", reason="needs a POSIX shell")
def test_a_shell_passes_a_flag_on_unchanged():
    flags = " ".join(map(as_flag, REMEDIES))
    passed = subprocess.check_output(["sh", "-c", f"printf '%s\\n' {flags}"], encoding="utf-8")
    assert passed.splitlines() == shlex.split(flags)


def test_every_field_of_a_mapping_can_be_set_from_python():
    names = {item.name for item in fields(Mapping)} - {"expected", "plan", "model_plan"}
    assert names <= set(signature(logitcore.load).parameters)


@pytest.mark.parametrize("setting", ["lead", "colour=red", "lead.x=1", "lead=soon", "units=mm"])
def test_a_bad_setting_is_refused(setting):
    with pytest.raises(logitcore.InputError, match="names no field|cannot be"):
        mapping_of(["--set", setting])


def test_each_front_end_has_its_own_words():
    asked = Question(
        "The dates are unclear.",
        Remedy("date_order", "dmy", "Day first"),
        Remedy("columns.day"),
        way_out="Or write them as 2020-04-03.",
    ).retold("a.csv: ")
    advice = {
        in_flags: "Use --date-order dmy (day first) or --role day=ROLE to settle it.",
        str: 'Use date_order="dmy" (day first) or columns={"day": …} to settle it.',
        on_page: "To settle it, use the setting “Dates” or the table of columns on the Data page.",
    }
    for word, said in advice.items():
        assert word(asked) == f"a.csv: The dates are unclear. {said} Or write them as 2020-04-03."
    routine = prefixed("a.csv: ", Note("Moved a day.", Remedy("shift", 0)))
    assert routine == "a.csv: Moved a day."
    assert in_flags(routine) == "a.csv: Moved a day. Use --shift 0 to change this."


def test_a_warning_is_one_line_after_every_note():
    @click.command()
    def command():
        note("First.", Doubt("Look at 'a\nb'.", remedies=(Remedy("shift", 1, "Move it"),)).note)
        note("Last.")

    assert CliRunner().invoke(command).stderr.splitlines() == [
        "First.",
        "Last.",
        "Warning: Look at 'a b'. Use --shift 1 (move it).",
    ]


def rainy(days=300):
    """Simulated rain, with a run that forecasts it."""
    rng = np.random.default_rng(2)
    rain = (3 * (rng.normal(size=days) + 0.4 * rng.normal(size=(2, days))).clip(0) ** 2).round(1)
    dates = pd.date_range("2022-01-01", periods=days)
    return pd.DataFrame({"date": dates, "lead_h": 24, "obs": rain[0], "prcp_h": rain[1]})


RAIN = rainy()
WET = (RAIN["obs"] > 0).astype(int)
NOISE = np.random.default_rng(0).normal(size=len(RAIN)).round(2)
EARLY_DAYS = [f"{day:02}/{month:02}/2022" for month in range(1, 13) for day in range(1, 13)]
FAULTY = {
    "a day late": RAIN.assign(obs=RAIN["obs"].shift(1)),
    "tenths of a millimetre": RAIN.assign(obs=(10 * RAIN["obs"]).round()),
    "an input that is the outcome": RAIN.assign(**{"my gauge's log": np.log1p(RAIN["obs"])}),
    "day or month first": RAIN[:144].assign(date=EARLY_DAYS),
    "leads in hours or days": RAIN.drop(columns="lead_h").assign(lead=2),
    "two possible outcomes": pd.DataFrame(
        {"x": RAIN["prcp_h"], "wet day": WET, "soaked": (RAIN["obs"] > 1).astype(int)}
    ),
    "an outcome of three words": pd.DataFrame(
        {"x": RAIN["prcp_h"], "outcome": np.where(WET, np.where(NOISE > 0, "rain", "snow"), "dry")}
    ),
    "an outcome of codes": pd.DataFrame({"x": RAIN["prcp_h"], "outcome": WET + 1}),
}


def findings(upload):
    """What the Data page has to ask or warn of."""
    upload.read()
    if upload.archive is None:
        return [upload.outcome]
    try:
        logitcore.Study(upload.archive)
    except Question as question:
        return [*upload.archive.doubts, question]
    return list(upload.archive.doubts)


def in_python(path, **options):
    try:
        return "\n".join(logitcore.Study(logitcore.load(path, **options)).notes)
    except Question as question:
        return str(question)


@pytest.mark.parametrize("fault", FAULTY)
def test_each_offered_remedy_settles_its_finding(fault, tmp_path):
    FAULTY[fault].to_csv(path := tmp_path / "mine.csv", index=False)

    def command(*words):
        return CliRunner().invoke(main, ["skill", str(path), "--folds", "0", *words]).stderr

    found = findings(Upload(sources_at([path])))[0]
    printed, told = command(), in_python(path)
    assert not re.search(r"\w=[\"{…]", printed) and "--" not in told
    assert (offered := list(filter(is_one_click, found.remedies)))
    for remedy in offered:
        assert f" {as_flag(remedy)} " in printed and as_keyword(remedy) in told
        assert found.finding not in command(*shlex.split(as_flag(remedy)))
        assert found.finding not in in_python(path, **keywords(remedy))
        (upload := Upload(sources_at([path]))).set(remedy.field, remedy.value)
        assert remedy not in [r for left in findings(upload) for r in left.remedies]
