import os
import shutil
import subprocess


def test_the_newest_python_that_runs_is_found(tmp_path, pytestconfig):
    def python(place, script):
        path = tmp_path / place
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(f"#!/bin/sh\n{script}\n")
        path.chmod(0o755)
        return str(path)

    def newer_than(default):
        command = [shutil.which("bash"), pytestconfig.rootpath / ".ci/newer-python", default]
        places = {"PATH": str(tmp_path / "bin"), "PYENV_ROOT": str(tmp_path / "pyenv")}
        return subprocess.check_output(command, env=os.environ | places, text=True).strip()

    default = python("bin/python3", f"echo {0x030B07F0}")
    python("bin/python3.9", f"echo {0x030912F0}")
    python("bin/python3.15", "echo 'pyenv: command not found'; exit 127")
    assert newer_than(default) == ""
    on_path = python("bin/python3.12", f"echo {0x030C01F0}")
    assert newer_than(default) == on_path
    in_pyenv = python("pyenv/versions/3.13.0/bin/python3", f"echo {0x030D00F0}")
    assert newer_than(default) == in_pyenv
