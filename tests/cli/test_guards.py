"""No command loses an input, an output or an option's value."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import click
import pytest
from click.testing import CliRunner

import logitcore
from logitcore.archives import CATALOGUE
from logitcore.cli import guards, main
from logitcore.locations import DATA

PLACE = "--lat 47 --lon 8 --start 2024-05-01 --end 2024-05-02"


def every_command(group=main, before=()):
    for name, command in group.commands.items():
        yield (*before, name), command
        if isinstance(command, click.Group):
            yield from every_command(command, (*before, name))


def run(*words):
    return CliRunner().invoke(main, words, catch_exceptions=False)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """The working and home folder. No command can read its files, so a refusal precedes work."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HOME", str(tmp_path))
    for name in "in/a.csv", "in/b.csv", "plan.json":
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).write_text("mine")
    Path("soft").symlink_to("in/a.csv")
    Path("hard").hardlink_to("in/a.csv")
    Path("site").mkdir()
    Path("site/index.html").symlink_to("../in/b.csv")
    return tmp_path


@pytest.mark.parametrize(
    "words",
    [
        *(f"fit in/a.csv -o {name}" for name in ("in/a.csv", "soft", "hard", "~/in/a.csv")),
        *(f"fit in/a.csv -o {name}/../in/a.csv" for name in ("site", "missing")),
        "fit soft -o hard",
        "fit ~/in -o in/b.csv",
        "fit in/a.csv in/b.csv -o in/b.csv",
        "fit in --mapping plan.json -o plan.json",
        "export in -o soft",
        "export in --view course -o site",
        "describe in --save-mapping in/a.csv",
        "describe in --mapping plan.json --save-mapping plan.json",
        f"fetch open-meteo {PLACE} --gauge in -o hard",
        f"fetch ensemble {PLACE} --mapping plan.json -o plan.json",
    ],
)
def test_an_output_that_is_an_input_is_refused(folder, words):
    result = run(*words.split())
    assert result.exit_code == 1 and result.stderr.count("\n") == 1
    assert "would overwrite the input" in result.stderr
    assert {path.read_text() for path in folder.rglob("*") if path.is_file()} == {"mine"}


def test_a_built_in_archives_file_is_an_input(folder, monkeypatch):
    monkeypatch.setenv("LOGITCORE_DATA", str(folder))
    Path("axams").mkdir()
    (file := Path("axams", CATALOGUE["axams"].files[0].name)).touch()
    assert "would overwrite" in run("fit", "axams", "-o", str(file)).stderr


def test_an_earlier_output_beside_the_data_is_replaced(tmp_path):
    shutil.copy(DATA / "wide.csv", tmp_path)
    (plan := tmp_path / "plan.json").write_text("old")
    assert run("describe", str(tmp_path), "--save-mapping", str(plan)).exit_code == 0
    assert "logitcore mapping" in plan.read_text()


@pytest.mark.parametrize(
    ("words", "printed_to", "said"),
    [
        ("predict plan.json in", "plan.json", "read as an input"),
        ("skill in", "hard", "read as an input"),
        ("describe in --save-mapping plan.json", "plan.json", "are one file"),
    ],
)
def test_standard_output_counts_as_an_output(folder, monkeypatch, words, printed_to, said):
    with Path(printed_to).open("a") as stream, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", stream)
        with pytest.raises(click.ClickException, match=said):
            main.main(words.split(), standalone_mode=False)


def test_every_path_is_known_to_be_read_or_written():
    parameters = [one for _, command in every_command() for one in command.params]
    paths = {one.name for one in parameters if one.type.name.lower() == "path"}
    assert paths == {*guards.OUTPUTS, "mapping", "model", "gauge"}


def test_a_view_is_not_saved_over_its_data(tmp_path, monkeypatch):
    shutil.copy(DATA / "wide.csv", tmp_path)
    monkeypatch.chdir(tmp_path)
    archive = logitcore.load("wide.csv")
    assert archive.digest == logitcore.load(DATA / "wide.csv").digest
    monkeypatch.chdir(tmp_path.parent)
    study = logitcore.Study(archive, station=archive.stations[0], lead=24, inputs="I")
    with pytest.raises(logitcore.InputError, match="would overwrite"):
        logitcore.show(study).save(tmp_path / "wide.csv")
    assert (tmp_path / "wide.csv").read_bytes() == (DATA / "wide.csv").read_bytes()


def two_uses(option):
    if option.is_flag:
        return option.opts[:1], option.secondary_opts
    values = getattr(option.type, "choices", ["2", "3"])
    if isinstance(option.type, click.DateTime):
        values = ["2020-01-01", "2020-01-02"]
    key = "lead=" if "=" in (option.metavar or "") else ""
    return [option.opts[0], key + values[0]], [option.opts[-1], key + values[1]]


def test_no_option_of_any_command_drops_a_value(folder):
    add_up, refused = set(), set()
    for words, command in every_command():
        for option in (one for one in command.params if isinstance(one, click.Option)):
            first, second = two_uses(option)
            guards.refuse_repeats(command, first + first)
            if option.multiple and ("=" not in (option.metavar or "") or option.name == "group"):
                guards.refuse_repeats(command, first + second)
                add_up.add(option.opts[0])
            elif second:
                result = run(*words, *first, *second)
                assert result.exit_code == 2 and "were both given" in result.stderr, (words, first)
                refused.add(option.opts[0])
    assert refused >= {"--threshold", "--inputs", "--start", "-o", "--accumulated", "--set"}
    assert add_up == {
        *("--station", "--lead", "--months", "--threshold", "--models"),
        *("--only", "--without", "--ignore", "--group"),
    }


@pytest.mark.parametrize(
    "words",
    [
        "--role a=member --ignore a",
        "--outcome a --outcome b",
        "--outcome a --ignore a",
        "--shift 1 --set shift=2",
        "--units prcp=m --set units.prcp=mm",
        "-oa --output=b",
    ],
)
def test_one_setting_under_two_spellings_is_refused(words):
    with pytest.raises(click.UsageError, match="were both given"):
        guards.refuse_repeats(main.commands["export"], words.split())


def test_equal_values_and_different_keys_pass():
    words = (
        "--threshold 1 --threshold 1.0 --shift 1 --set shift=1 --set lead=24 --lead 48 "
        "--units prcp=m --units t2m=K --role a=b=member --role a=c=member --below --below"
    )
    assert guards.refuse_repeats(main.commands["export"], words.split()) is None


def started(words, stdout, *python):
    environment = {k: v for k, v in os.environ.items() if k != "PYTHONUNBUFFERED"}
    command = [sys.executable, *python, "-m", "logitcore", *words]
    return subprocess.run(
        command, stdout=stdout, stderr=subprocess.PIPE, text=True, env=environment
    )


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
@pytest.mark.parametrize(
    ("words", "python"),
    [(["--help"], []), (["--version"], ["-u"]), (["describe", DATA / "wide.csv"], [])],
)
def test_a_full_standard_output_gives_one_message(words, python):
    with Path("/dev/full").open("w") as full:
        done = started(words, full, *python)
    assert done.returncode == 1 and done.stderr.count("No space left") == 1
    assert done.stderr.splitlines()[-1].startswith("Error: Could not write the output")


@pytest.mark.parametrize("python", [[], ["-u"]])
def test_a_closed_pipe_is_quiet(python):
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer, "w") as pipe:
        assert not started(["--help"], pipe, *python).stderr
