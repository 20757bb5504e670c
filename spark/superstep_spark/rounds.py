"""One round of map, shuffle and reduce, and the checkpoint that it leaves.

Each round is written under OUTPUT/_rounds, and the next reads it from there. So lineage is never
longer than a round, and a job that is run again passes over the rounds that are done.
"""

import json
import math
import sys
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from pyspark.sql import DataFrame
from pyspark.sql import functions as sql

from . import JobError
from .pipes import Pipes
from .storage import Location

# The lines of totals and warnings. No record has an empty key, but a group's first field may.
NOTE = r"^\t[!a-z-]+\t"
WARNING = r"^\t!warning\t"


@dataclass(frozen=True)
class Result:
    lines: Location
    totals: dict[str, float]


class Rounds:
    def __init__(self, pipes: Pipes, output: Location, job: list[str], partitions: int) -> None:
        """`job` describes the job and its input, so that only the same one resumes."""
        self._pipes, self._output, self._partitions = pipes, output, partitions
        self._directory = output / "_rounds"
        self._count = 0
        self._last: Result | None = None
        described = output / "_job.json"
        if described.exists() and json.loads(described.read()) == job:
            return
        if output.parts() or any((it / "_SUCCESS").exists() for it in self._directory.parts()):
            raise JobError(f"{output} holds another job's files; delete it, or name another")
        # What is left is from a job that failed in its first round, perhaps on a mistyped flag.
        for stale in (described, self._directory, output / "_SUCCESS"):
            stale.delete()
        described.write(json.dumps(job))

    def are_finished(self) -> bool:
        return (self._output / "_SUCCESS").exists()

    def remember(self, name: str, compute: Callable[[], str]) -> str:
        """A small value that is computed once, as what it comes from may be gone on resuming."""
        stored = self._directory / name
        if not stored.exists():
            stored.write(compute())
        return stored.read()

    def run(
        self,
        mapped: Callable[[], DataFrame],
        reducer: Sequence[str],
        partitions: int | None = None,
    ) -> Result:
        """Shuffles and reduces what `mapped` returns, unless that has been done."""
        self._count += 1
        place = self._directory / f"{self._count:05}"
        is_new = not (place / "_SUCCESS").exists()
        if is_new:
            key = sql.substring_index("value", "\t", 1)
            shuffled = mapped().repartition(partitions or self._partitions, key)
            lines = self._pipes.through(shuffled.sortWithinPartitions(key, "value"), reducer)
            note = NOTE if "--totals" in reducer else WARNING
            parted = lines.withColumn("note", lines.value.rlike(note))
            parted.write.mode("overwrite").partitionBy("note").text(str(place))
        result = Result(place / "note=false", _totals(place / "note=true"))
        if self._last:
            self._last.lines.delete()
        self._last = result
        figures = "".join(f", {key} {value:g}" for key, value in result.totals.items())
        say(f"round {self._count} {'is done' if is_new else 'was done before'}{figures}")
        return result

    def finish(self) -> None:
        """Makes the last round's parts the job's output."""
        for part in self._last.lines.parts() if self._last else []:
            part.move_into(self._output)
        (self._output / "_SUCCESS").write("")
        self._directory.delete()


def say(message: str) -> None:
    print(f"superstep-spark: {message}", file=sys.stderr, flush=True)


def _totals(notes: Location) -> dict[str, float]:
    """Adds up the reducers' totals, and passes on the tools' warnings."""
    shares: dict[str, list[str]] = defaultdict(list)
    for part in notes.parts():
        for line in part.read().rstrip("\n").split("\n"):
            _, key, value = line.split("\t", 2)
            shares[key].append(value)
    for warning in sorted(set(shares.pop("!warning", []))):
        say(warning)
    return {key: math.fsum(map(float, values)) for key, values in sorted(shares.items())}
