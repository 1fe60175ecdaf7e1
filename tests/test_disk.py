import os
import stat
import subprocess
import sys

import pytest

from logitcore import InputError
from logitcore.disk import write_atomically


@pytest.mark.parametrize("exists", [True, False])
def test_a_chain_of_links_is_followed(tmp_path, exists):
    (tmp_path / "far").mkdir()
    target = tmp_path / "far/model.json"
    if exists:
        target.write_text("old")
    (tmp_path / "far/latest").symlink_to("model.json")
    (tmp_path / "link").symlink_to("far/latest")
    write_atomically(tmp_path / "link", "μ")
    assert target.read_bytes() == "μ".encode()
    assert (tmp_path / "link").is_symlink() and (tmp_path / "far/latest").is_symlink()


@pytest.mark.parametrize("mode", [0o600, 0o640, 0o666, 0o755])
def test_mode_and_owner_are_kept(tmp_path, mode):
    path = tmp_path / "a"
    path.write_text("old")
    path.chmod(mode)
    owner = (123, 456) if os.getuid() == 0 else (os.getuid(), os.getgid())
    os.chown(path, *owner)
    with path.open() as reader:
        write_atomically(path, "new")
        assert reader.read() == "old"
    status = path.stat()
    assert (stat.S_IMODE(status.st_mode), status.st_uid, status.st_gid) == (mode, *owner)
    assert path.read_text() == "new"


def test_a_new_file_gets_the_usual_mode_whatever_its_name(tmp_path):
    (tmp_path / "usual").touch()
    write_atomically(path := tmp_path / ("n" * 255), "new")
    assert path.stat().st_mode == (tmp_path / "usual").stat().st_mode


def test_a_pipe_is_written_into(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    with os.fdopen(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        write_atomically(pipe, "new")
        assert reader.read() == b"new"
    assert pipe.is_fifo()


def test_a_terminal_is_written_into(tmp_path):
    screen, device = os.openpty()
    (tmp_path / "link").symlink_to(os.ttyname(device))
    write_atomically(tmp_path / "link", "new")
    assert os.read(screen, 10) == b"new"
    os.close(screen)
    os.close(device)


def test_standard_output_keeps_what_the_shell_put_there(tmp_path):
    # The same link as /dev/stdout, which a faulty writer run by root would destroy.
    (tmp_path / "stdout").symlink_to("/dev/fd/1")
    fit = ["fit", "simulated", "--inputs", "I", "--lead", "24", "-o", tmp_path / "stdout"]
    log = tmp_path / "log"
    log.write_text("before\n")
    with log.open("a") as stream:
        subprocess.run([sys.executable, "-m", "logitcore", *fit], stdout=stream, check=True)
    assert log.read_text().startswith("before\n{")


def test_what_cannot_be_written_is_refused_and_leaves_nothing(tmp_path):
    (tmp_path / "loop").symlink_to("loop")
    (tmp_path / "astray").symlink_to("nowhere/a")
    for name in "loop", "astray", ".", "nowhere/a":
        with pytest.raises(InputError, match="Could not write"):
            write_atomically(tmp_path / name, "new")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["astray", "loop"]
