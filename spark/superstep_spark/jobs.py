"""The rounds of each job."""

import itertools
import subprocess
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from pyspark.sql import DataFrame
from pyspark.sql import functions as sql

from . import JobError
from .pipes import Pipes
from .rounds import Result, Rounds, say
from .storage import Location

# k-means draws its first centres from this many of the first lines.
SEEDING_LINES = 100_000
# As in the tools: the most steps by default, where convergence is not certain.
STEP_CAP = 10_000


@dataclass(frozen=True)
class Options:
    """What the driver needs to know of the command line."""

    # These go to the tool, and `ingest_flags` to a first round of graph-ingest.
    flags: list[str]
    ingest_flags: list[str]
    steps: int | None
    max_steps: int | None
    tolerance: float
    # The flags that give or choose the first centres.
    centres_file: Path | None
    seeding_flags: list[str]

    def has(self, flag: str) -> bool:
        return any(given.partition("=")[0] == flag for given in self.flags)

    def value(self, flag: str) -> str | None:
        """That of the flag's last use."""
        found = None
        for given, following in itertools.pairwise([*self.flags, None]):
            if given == flag:
                found = following
            elif given and given.startswith(f"{flag}="):
                found = given.removeprefix(f"{flag}=")
        return found

    def may_split(self) -> bool:
        """Every piece of a split file would lose its first line to --header."""
        return not self.has("--header")


@dataclass(frozen=True)
class Job:
    tool: str
    input: Location
    options: Options
    pipes: Pipes
    rounds: Rounds

    def map(self, lines: Location, flags: Sequence[str]) -> DataFrame:
        text = self.pipes.read(lines, self.options.may_split())
        return self.pipes.through(text, [self.tool, *self.options.flags, *flags])

    def phases(self, lines: Location, *flags: str) -> Result:
        """A round in which both phases get the same flags."""
        return self.rounds.run(
            lambda: self.map(lines, [*flags, "--phase", "map"]), self.reducer(*flags)
        )

    def reducer(self, *flags: str) -> list[str]:
        return [self.tool, *self.options.flags, *flags, "--phase", "reduce", "--totals", "-"]

    def records(self) -> Location:
        """The input, which goes through graph-ingest first if its format is given."""
        flags = self.options.ingest_flags
        return _ingest(self, flags).lines if flags else self.input

    def iterate(self, step: Callable[[], bool], cap: int | None = None) -> None:
        """Calls `step`, which says whether it changed anything, as often as the flags ask."""
        steps, cap = self.options.steps, self.options.max_steps or cap
        if steps is not None:
            for _ in range(steps):
                step()
        elif all(step() for _ in itertools.islice(itertools.count(), cap)):
            say(f"warning: not converged after {cap} steps; raise --max-steps")


def _ingest(job: Job, flags: list[str]) -> Result:
    job = replace(job, tool="graph-ingest", options=replace(job.options, flags=flags))

    def mapped() -> DataFrame:
        lines = job.map(job.input, ["--phase", "map", *["--part", "0"] * job.options.may_split()])
        # All tasks run one command, so each piece's part number is put in here.
        part = sql.concat(sql.lit("$1"), sql.spark_partition_id().cast("string"), sql.lit("."))
        numbered = sql.regexp_replace("value", sql.lit(r"^([^\t]+\tlist(?::w)?\t)0\."), part)
        return lines.select(numbered.alias("value"))

    return job.rounds.run(mapped, job.reducer())


def ingest(job: Job) -> None:
    _ingest(job, job.options.ingest_flags + job.options.flags)


def supersteps(job: Job, seeds_apart: bool = False, cap: int | None = None) -> None:
    lines = job.records()
    if seeds_apart or job.options.steps == 0:
        lines = job.phases(lines, "--steps", "0").lines

    def step() -> bool:
        nonlocal lines
        result = job.phases(lines)
        lines = result.lines
        return result.totals["changed"] > 0

    job.iterate(step, cap)


def pagerank(job: Job) -> None:
    records = job.records()

    def count() -> str:
        return str(job.pipes.read(records).filter("value != ''").count())

    flags = ["--vertex-count", job.rounds.remember("vertices", count)]
    last = job.phases(records, *flags, "--steps", "0")

    def step() -> bool:
        nonlocal last
        last = job.phases(last.lines, *flags, f"--dangling-rank={last.totals['dangling-rank']!r}")
        return last.totals["change"] >= job.options.tolerance and last.totals["change"] > 0

    job.iterate(step, STEP_CAP)


def kmeans(job: Job) -> None:
    if job.options.steps == 0:
        raise JobError("centres need no seeding; drop --steps 0")
    last: Result | None = None

    def mapped() -> DataFrame:
        centres = last.lines.parts()[0].read().encode() if last else _first_centres(job)
        return job.map(job.input, ["--centers", job.pipes.ship(centres), "--phase", "map"])

    def step() -> bool:
        nonlocal last
        last = job.rounds.run(mapped, job.reducer(), partitions=1)
        return last.totals["changed"] > 0

    job.iterate(step, STEP_CAP)


def _first_centres(job: Job) -> bytes:
    if job.options.centres_file:
        return job.options.centres_file.read_bytes()
    text = "".join(row.value + "\n" for row in job.pipes.read(job.input).take(SEEDING_LINES))
    flags = [*job.options.flags, *job.options.seeding_flags, "--steps", "0"]
    command = [str(job.pipes.find(job.tool)), *flags]
    seeded = subprocess.run(command, input=text.encode(), capture_output=True, check=False)
    if seeded.returncode:
        raise JobError(seeded.stderr.decode().strip())
    return seeded.stdout


def fof(job: Job) -> None:
    job.phases(job.phases(job.records(), "--round", "1").lines, "--round", "2")


def bloom(job: Job) -> None:
    if not (job.options.has("--items") or job.options.has("--bits")):
        raise JobError("every task's filter must be of one size; give --items")
    if job.options.has("--format"):
        raise JobError("only the native format has sections to shuffle; drop --format")
    job.rounds.run(lambda: job.map(job.input, []), [job.tool, "--merge", "--partial"])


def hll(job: Job) -> None:
    group = job.options.value("--group-by")
    flags = ["--sketch"] * job.options.has("--sketch")
    if group:
        # A mapper writes the group's fields first.
        flags += ["--group-by", ",".join(str(1 + field) for field in range(1 + group.count(",")))]
    job.rounds.run(
        lambda: job.map(job.input, ["--sketch"]),
        [job.tool, "--merge", *flags],
        partitions=None if group else 1,
    )


# Each job's tool, and its rounds.
JOBS: dict[str, tuple[str, Callable[[Job], None]]] = {
    "ingest": ("graph-ingest", ingest),
    "bfs": ("bfs-step", supersteps),
    "sssp": ("sssp-step", supersteps),
    "cc": ("cc-step", supersteps),
    "semicluster": ("semicluster-step", partial(supersteps, seeds_apart=True, cap=STEP_CAP)),
    "pagerank": ("pagerank", pagerank),
    "kmeans": ("kmeans-step", kmeans),
    "fof": ("fof", fof),
    "bloom": ("bloom-build", bloom),
    "hll": ("hll-count", hll),
}
