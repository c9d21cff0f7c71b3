import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

# The child inherits the pipe, which therefore stays open for as long as either of the two lives.
PARENT = f"""
from solvers.processes import start_child
start_child("{__name__}:work_for_a_minute", stdout=1).wait()
"""


def work_for_a_minute():

    print(os.getpid(), flush=True)
    time.sleep(60)


def test_a_child_ends_when_its_parent_is_killed():
    command, checkout = [sys.executable, "-c", PARENT], Path(__file__).parents[2]
    with subprocess.Popen(command, stdout=subprocess.PIPE, cwd=checkout) as parent:
        assert int(parent.stdout.readline()) != parent.pid
        parent.kill()
        with ThreadPoolExecutor() as pool:
            assert pool.submit(parent.stdout.read).result(timeout=30) == b""
