import os
import subprocess
import sys
from importlib.metadata import version

import pytest
from click.testing import CliRunner

from logitcore.archives import simulate
from logitcore.cli import main


@pytest.mark.parametrize("charset", ["cp1252", "cp437", "latin-1", "ascii"])
@pytest.mark.parametrize("command", [[], *([name] for name in main.commands)], ids=str)
def test_help_is_readable_in_any_encoding(command, charset):
    result = CliRunner(charset=charset).invoke(main, [*command, "--help"], catch_exceptions=False)
    assert result.stdout_bytes.startswith(b"Usage:")
    assert b"\\u" not in result.stdout_bytes


@pytest.mark.parametrize("encoding", ["cp1252", "ascii"])
@pytest.mark.slow
def test_tables_stay_utf8_and_a_refusal_stays_one_message(tmp_path, encoding):
    table = simulate(days=60, leads=[24]).table
    table = table[table["station"] == table["station"].iloc[0]].assign(station="Łódź")
    table[["station", "date", "lead_h", "obs", "prcp_h"]].to_csv(tmp_path / "a.csv", index=False)

    def describe(*words):
        command = [sys.executable, "-m", "logitcore", "describe", tmp_path / "a.csv", *words]
        environment = os.environ | {"PYTHONIOENCODING": encoding}
        return subprocess.run(command, env=environment, capture_output=True)

    done, refused = describe(), describe("--station", "東京")
    assert done.returncode == 0 and "Łódź" in done.stdout.decode()
    assert refused.returncode == 1
    assert b"Error: " in refused.stderr and b"Traceback" not in refused.stderr


def test_version():
    assert CliRunner().invoke(main, ["--version"]).stdout == f"logitcore {version('logitcore')}\n"
