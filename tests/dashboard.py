"""The dashboard in a process of its own, on a free port of loopback."""

import os
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, suppress

import psutil

from logitcore.locations import APP

STREAMLIT = (sys.executable, "-m", "streamlit")
LOGITCORE = (sys.executable, "-m", "logitcore")
PATIENCE_S = 120


@contextmanager
def running_app(command=(*STREAMLIT, "run", APP), cwd=None, port_option=None, **environment):
    """Gives the address once the server listens. `environment` is added to that of the tests.

    The port is passed after `port_option`, or else in Streamlit's environment variable.
    """
    for _ in range(3):  # Another worker may take the port before the server has bound it.
        with socket.create_server(("127.0.0.1", 0)) as probe:
            port = probe.getsockname()[1]
        settings = os.environ | {"STREAMLIT_SERVER_HEADLESS": "true"} | environment
        if port_option:
            words = [*command, port_option, str(port)]
        else:
            words, settings["STREAMLIT_SERVER_PORT"] = command, str(port)
        with subprocess.Popen(words, cwd=cwd, env=settings) as process:
            try:
                if _comes_to_listen(process, port):
                    yield f"http://127.0.0.1:{port}"
                    return
            finally:
                process.kill()
    raise RuntimeError(f"The server ended with status {process.returncode}: {words}")


def _comes_to_listen(process, port):
    """False if the process ends first."""
    deadline = time.monotonic() + PATIENCE_S
    while process.poll() is None:
        with suppress(psutil.Error):  # It has ended this moment.
            launcher = psutil.Process(process.pid)
            for one in (launcher, *launcher.children(recursive=True)):
                for link in one.net_connections("tcp"):
                    if link.status == psutil.CONN_LISTEN and link.laddr.port == port:
                        return True
        if time.monotonic() > deadline:
            raise TimeoutError(f"The server did not listen within {PATIENCE_S} s: {process.args}")
        time.sleep(0.1)
    return False
