"""The lines that are no output: totals, warnings and errors, each as `tab key tab value`.

An error travels so too, and fails no task. Spark would try that again, and log it at length.
"""

import math
from collections import defaultdict
from collections.abc import Iterable

from . import JobError, say
from .pipes import Pipes

MESSAGE = r"^\t!(warning|error|cause)\t"
# No record has an empty key, but a group's first field may.
MESSAGE_OR_TOTAL = r"^\t[^\t]+\t"


def totals(notes: Iterable[bytes], pipes: Pipes) -> dict[str, float]:
    """Adds up the tasks' totals, passes on their warnings, and raises the first error."""
    shares: dict[str, list[str]] = defaultdict(list)
    for line in filter(None, notes):
        _, key, value = line.split(b"\t", 2)
        shares[key.decode()].append(pipes.message(value))
    for warning in sorted(set(shares.pop("!warning", []))):
        say(warning)
    errors = shares.get("!cause") or shares.get("!error")
    if errors:
        # A message with no "from byte" is of a file's first split.
        raise JobError(min(errors, key=lambda error: ("(from byte" in error, error)))
    return {key: math.fsum(map(float, values)) for key, values in sorted(shares.items())}
