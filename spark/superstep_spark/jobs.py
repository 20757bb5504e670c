"""The rounds of each job. A tool that has phases is asked for them."""

import itertools
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from pyspark.sql import DataFrame
from pyspark.sql import functions as sql

from . import JobError
from .pipes import Pipes
from .plans import Plan, Planner
from .rounds import Result, Rounds
from .storage import Location

# k-means draws its first centres from this many of the first lines.
SEEDING_LINES = 100_000


@dataclass(frozen=True)
class Options:
    """What the driver needs to know of the command line."""

    # These go to the tool, and `ingest_flags` to a first round of graph-ingest.
    flags: list[str]
    ingest_flags: list[str]
    # These say when to stop, and go only to the tool's plan.
    limit_flags: list[str]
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

    def run(self, plan: Plan, records: Location, last: Result | None) -> Result:
        """A round as the tool has planned it. The first reads `records`."""

        def mapped() -> DataFrame:
            flags = [*plan.flags, "--phase", "map"]
            if plan.previous is None:
                return self.map(last.lines if last else records, flags)
            previous = last.lines.parts()[0].read().encode() if last else _first_centres(self)
            return self.map(records, [*flags, plan.previous, self.pipes.ship(previous)])

        return self.rounds.run(mapped, self.reducer(*plan.flags), 1 if plan.previous else None)

    def reducer(self, *flags: str) -> list[str]:
        return [self.tool, *self.options.flags, *flags, "--phase", "reduce", "--totals", "-"]

    def records(self) -> Location:
        """The input, which goes through graph-ingest first if its format is given."""
        flags = self.options.ingest_flags
        return _ingest(self, flags).lines if flags else self.input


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


def planned(job: Job) -> None:
    """Runs the rounds that the tool asks for, until it asks for no more."""
    planner = Planner(job.pipes, [job.tool, *job.options.flags, *job.options.limit_flags])
    # The first plan is asked for at once, so that a wrong flag costs no round of ingest.
    plan, records, last = planner.next({}), job.records(), None

    def count() -> str:
        return str(job.pipes.read(records).filter("value != ''").count())

    while plan:
        if plan.count:
            totals = {plan.count: float(job.rounds.remember(plan.count, count))}
        else:
            last = job.run(plan, records, last)
            totals = last.totals
        plan = planner.next(totals)


def _first_centres(job: Job) -> bytes:
    if job.options.centres_file:
        return job.options.centres_file.read_bytes()
    text = "".join(row.value + "\n" for row in job.pipes.read(job.input).take(SEEDING_LINES))
    flags = [*job.options.flags, *job.options.seeding_flags, "--steps", "0"]
    return job.pipes.call([job.tool, *flags], text.encode()).stdout


def fof(job: Job) -> None:
    """Its rounds are fixed, and it takes no limit."""
    planned(replace(job, options=replace(job.options, limit_flags=[])))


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


# The tools whose jobs are not just `planned`.
OTHER_JOBS: dict[str, Callable[[Job], None]] = {
    "graph-ingest": ingest,
    "fof": fof,
    "bloom-build": bloom,
    "hll-count": hll,
}
