"""A job survives the loss of an executor, and resumes after the loss of everything."""

import contextlib
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from helpers import MASTER, assert_close, parts, tool

pytestmark = pytest.mark.slow

SCRIPT = Path(__file__).parent.parent / "spark" / "submit.py"
FLAGS = ["--from", "edges", "--steps", "8"]


@contextlib.contextmanager
def started(command):
    """A driver in a process group of its own, which its executors share."""
    words = [str(word) for word in command]
    driver = subprocess.Popen(words, stderr=subprocess.STDOUT, stdout=-1, start_new_session=True)
    try:
        yield driver
    finally:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(driver.pid, signal.SIGKILL)
        driver.communicate()


def wait_for(driver, text):
    if not any(text in line for line in driver.stdout):
        pytest.fail(f"the driver ended without saying {text}")


def assert_ranks(edges, output, directory):
    assert parts(output)
    actual = tool("pagerank", "--steps", "0", output)
    assert_close(tool("pagerank", "--steps", "8", edges), actual, directory)


def test_an_executor_is_killed_under_spark_submit(edges, tmp_path):
    submit = Path(os.environ["SPARK_HOME"], "bin", "spark-submit")
    python = ["--conf", f"spark.pyspark.python={sys.executable}"]
    output = tmp_path / "out"
    with started(
        [submit, "--master", MASTER, *python, SCRIPT, "pagerank", edges, output, *FLAGS]
    ) as driver:
        wait_for(driver, b"round 3 is done")
        executors = tool("pgrep", "-g", driver.pid, "-f", "CoarseGrainedExecutorBackend").split()
        assert len(executors) == 2
        os.kill(int(executors[0]), signal.SIGKILL)
        log = driver.stdout.read()
        assert driver.wait() == 0
    assert b"Lost executor" in log
    assert_ranks(edges, output, tmp_path)


def test_a_stopped_job_resumes(edges, tmp_path):
    output = tmp_path / "out"
    command = [sys.executable, SCRIPT, "pagerank", edges, output, "--master", "local[2]", *FLAGS]
    with started(command) as driver:
        wait_for(driver, b"round 4 is done")
    assert not (output / "_SUCCESS").exists()
    with started(command) as driver:
        log = driver.stdout.read()
        assert driver.wait() == 0
    assert b"round 4 was done before" in log
    assert b"round 10 is done" in log
    assert_ranks(edges, output, tmp_path)


def test_a_failure_is_told_in_a_few_lines(tmp_path):
    (tmp_path / "g").write_text("a b 0.5\nb c x\n")
    submit = Path(os.environ["SPARK_HOME"], "bin", "spark-submit")
    python = ["--conf", f"spark.pyspark.python={sys.executable}"]
    job = [SCRIPT, "cc", tmp_path / "g", tmp_path / "out"]
    with started([submit, "--master", "local[2]", *python, *job]) as driver:
        log = driver.stdout.read().splitlines()
        assert driver.wait() == 2
    assert len(log) < 25
    assert b"/g:2: " in log[-1]
