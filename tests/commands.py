"""The product's commands as real processes."""

import os
import socket
import subprocess
import sys
import time

SWEEP = [sys.executable, "-m", "rps.run"]
RPS = [sys.executable, "-m", "rps.cli"]


def start(command, cwd, **env):
    return subprocess.Popen(
        list(map(str, command)),
        cwd=cwd,
        env=os.environ | env,
        text=True,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        start_new_session=True,
    )


def ended(process, code=0):
    """Standard output and error, once the process has exited with this code and no traceback."""
    try:
        out, err = process.communicate(timeout=600)
    finally:
        process.kill()
    assert process.returncode == code, err
    assert "Traceback" not in err
    return out, err


def run(command, cwd, code=0, **env):
    return ended(start(command, cwd, **env), code)


def wait_until(condition, seconds=180):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.02)
    return value


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]
