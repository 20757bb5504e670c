"""A job of the benchmark, and the peers that it runs beside."""

import shlex
import sys
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
PYTHON = shlex.quote(sys.executable)


@dataclass(frozen=True)
class Peer:
    name: str
    command: str
    # A command that fails unless the files `ours` and `theirs` agree.
    check: str
    # The command prints the seconds that count.
    times_itself: bool = True


@dataclass(frozen=True)
class Job:
    name: str
    inputs: tuple[str, ...]
    # Its output goes to the file `ours`.
    command: str
    peers: tuple[Peer, ...] = ()
    rounds: int = 5
    # The time after the graph is loaded is compared too.
    times_kernel: bool = False


def python(script: str) -> str:
    return f"{PYTHON} {shlex.quote(str(HERE / script))}"


def command(name: str, line: str, check: str = "cmp ours theirs") -> Peer:
    return Peer(name, f"{line} > theirs", check, times_itself=False)
