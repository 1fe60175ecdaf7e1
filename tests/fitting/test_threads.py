import os
import subprocess
import sys

SCRIPT = """
import os
import numpy, scipy.linalg
from threadpoolctl import threadpool_info, threadpool_limits

def settings():
    return dict(os.environ), {pool["filepath"]: pool["num_threads"] for pool in threadpool_info()}

threadpool_limits(2)
before = settings()
import logitcore
assert settings() == before
logitcore.ridge([0, 1, 2, 3], [0, 1, 0, 1])
assert settings() == before
"""


def test_importing_and_fitting_change_no_thread_setting():
    env = {name: value for name, value in os.environ.items() if "THREADS" not in name}
    subprocess.run([sys.executable, "-c", SCRIPT], env=env, check=True)
