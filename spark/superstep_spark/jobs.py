"""The rounds of each job. A tool that has phases is asked for them."""

import tempfile
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, replace
from pathlib import Path

from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as sql

from . import JobError, inputs, parquet
from .inputs import Input, Manner
from .options import READING_OPTIONS, READING_SWITCHES, Flags, Options
from .pipes import Pipes
from .plans import Plan, Planner
from .rounds import Result, Rounds
from .storage import Location

# k-means draws its first centres from this many of the first lines.
SEEDING_LINES = 100_000


@dataclass(frozen=True)
class Job:
    tool: str
    input: Location
    options: Options
    pipes: Pipes
    rounds: Rounds

    def command(self, *flags: str) -> list[str]:
        return [self.tool, *self.options.flags, *flags]

    def having(self, flags: Flags) -> "Job":
        return replace(self, options=replace(self.options, flags=flags))

    def planned_by(self, limit_flags: list[str]) -> "Job":
        return replace(self, options=replace(self.options, limit_flags=limit_flags))

    def open(self, manner: Manner) -> Input:
        return Input(self.pipes, self.input, manner, self.rounds.partitions)

    def map(self, lines: Input | Result, *flags: str) -> DataFrame:
        if isinstance(lines, Result):
            return self.rounds.map_last(self.command(*flags))
        return lines.map(self.command(*flags), self.rounds.scratch)

    def planner(self) -> Planner:
        return Planner(self.pipes, self.command(*self.options.limit_flags))

    def run(self, plan: Plan, first: Input | Result, last: Result | None) -> Result:
        """A round as the tool has planned it. Without a `last` one, it reads `first`."""

        def mapped(more: list[str]) -> DataFrame:
            flags = [*plan.flags, *more, "--phase", "map"]
            if plan.previous is None:
                return self.map(last or first, *flags)
            previous = _lines_of(last) if last else _first_centres(self, first)
            return self.map(first, *flags, plan.previous, self.pipes.ship(previous, plan.previous))

        description = [Path(self.tool).name, *self.options.description(), *plan.flags]
        reducer = self.command(*plan.flags, "--phase", "reduce", "--totals", "-")
        partitions = 1 if plan.previous else None
        return self.rounds.run(description, mapped, reducer, partitions, plan.state_fields)

    def follow(self, open_input: Callable[[], Input | Result]) -> None:
        """Runs the rounds that the tool asks for, until it asks for no more."""
        planner = self.planner()
        # The first plan is asked for at once, so that a wrong flag costs no round of ingest.
        plan, first, last = planner.next({}), open_input(), None
        while plan:
            if not plan.count:
                last = self.run(plan, first, last)
                totals = last.totals
            elif isinstance(first, Result):
                totals = {plan.count: first.totals.get(plan.count, 0)}
            else:
                totals = self.rounds.count(plan.count, lambda: self.map(first, "--phase", "count"))
            plan = planner.next(totals)


def _lines_of(result: Result) -> bytes:
    return b"".join(part.read() for part in result.lines.parts())


def _ingest(job: Job, flags: Flags) -> Result:
    job = replace(job, tool="graph-ingest").having(flags)
    # The tool refuses the flags that no round can follow.
    job.planned_by([]).planner().next({})
    return job.run(Plan(), job.open(inputs.TABLE), None)


def _records(job: Job, reading: Flags) -> Input | Result:
    """The input, after a round of graph-ingest unless the tool can take it as it is."""
    files = [file for file in job.input.files() if file.size()]
    if files and not _is_ready(job, files[0], reading):
        if job.options.flags.has("--first"):
            raise JobError("a shuffle loses the order that --first needs; name them with --sources")
        return _ingest(job, reading)
    if not files and reading:
        return _ingest(job, reading)
    for file in files:
        # Spark would supply the line end, and so hide this from the tool.
        if not file.has_codec() and not file.ends_a_line() and inputs.is_lines(file):
            raise JobError(f"{file}: the last record is cut off; rerun the stage that wrote it")
    return job.open(inputs.RECORDS)


def _is_ready(job: Job, file: Location, reading: Flags) -> bool:
    """Whether the file is records on which the reading flags, if any, count as done."""
    if parquet.is_parquet(file):
        return False
    if inputs.is_lines(file):
        start = file.start(inputs.OPENING_BYTES)
        start = start[: start.rfind(b"\n") + 1] or start
    else:
        with file.on_this_machine() as path, path.open("rb") as stored:
            start = stored.read(inputs.OPENING_BYTES)
    explained = job.pipes.attempt(["graph-ingest", "--explain", *reading], start).stdout
    if b"\nformat\trecords\t" not in explained:
        return False
    step = job.command(*reading, "--steps", "0", "--phase", "map")
    return not reading or job.pipes.attempt(step, start).returncode == 0


def ingest(job: Job) -> None:
    job.planner().next({})
    _ingest(job, job.options.flags)
    job.rounds.finish(None)


def program(job: Job, answer: Callable[[Location], DataFrame] | None = None) -> None:
    """The job of any graph tool, a user's own among them."""

    def names_and_results(records: Location) -> DataFrame:
        return _heads(job, records).select(_replaced(r"\t[^\t]*\t", "\t"))

    reading, flags = job.options.flags.parted(READING_OPTIONS, READING_SWITCHES)
    job = job.having(flags)
    job.follow(lambda: _records(job, reading))
    job.rounds.finish(answer or (names_and_results if job.options.answer else None))


def _heads(job: Job, records: Location) -> DataFrame:
    """The name, kind and result of each record."""
    lines = inputs.read(job.pipes.spark, records.parts(), inputs.LARGEST_SPLIT)
    return lines.select(sql.substring_index("value", "\t", 3).alias("value"))


def _replaced(pattern: str, replacement: str) -> Column:
    return sql.regexp_replace("value", pattern, replacement).alias("value")


def pagerank(job: Job) -> None:
    """For --top, the tool picks the best of each part, and then the best of those."""
    top, flags = job.options.flags.parted(["--top"])
    pick = [job.tool, "--steps", "0", *top]

    def best(records: Location) -> DataFrame:
        candidates = job.pipes.through(_heads(job, records), pick)
        return job.rounds.reduced(candidates.select(_replaced(r"^([^\t]+)", "$1\t[rank]")), pick, 1)

    job.pipes.call(pick, b"")
    program(job.having(flags), best if top else None)


def fof(job: Job) -> None:
    """Its rounds are fixed, and it takes no limit."""
    program(job.planned_by([]))


def components(job: Job) -> None:
    """Stars need every label to be a name in its own component, which only a new job is sure of."""
    file = next((file for file in job.input.files() if file.size()), None)
    is_plain = file and inputs.is_lines(file) and b"\t[adj" in file.start(inputs.PEEK_BYTES)
    is_new = file and (is_plain or not _is_ready(job, file, Flags()))
    has_stars = is_new and not job.options.limit_flags and job.rounds.can_take_stars()
    program(job.planned_by(["--stars"]) if has_stars else job)


def kmeans(job: Job) -> None:
    job.follow(lambda: job.open(inputs.TABLE))
    job.rounds.finish(None)


def _first_centres(job: Job, points: Input | Result) -> bytes:
    if job.options.centres is not None:
        return job.options.centres
    seeding = job.command(*job.options.seeding_flags, "--steps", "0")
    if isinstance(points, Input) and points.table and not points.table.obstacle:
        return job.pipes.call(inputs.for_csv(seeding), points.table.start(SEEDING_LINES)).stdout
    with ExitStack() as stack:
        paths, wanted = [], SEEDING_LINES
        for file in job.input.parts():
            if file.is_directory():
                paths = [stack.enter_context(job.input.on_this_machine())]
                break
            if wanted and inputs.is_lines(file):
                lines = _first_lines(file, wanted)
                paths.append(Path(stack.enter_context(tempfile.TemporaryDirectory()), file.name()))
                paths[-1].write_bytes(b"".join(lines))
                wanted -= len(lines)
            elif wanted and file.size():
                paths.append(stack.enter_context(file.on_this_machine()))
                wanted = 0
        return job.pipes.call([*seeding, *map(str, paths)], b"").stdout


def _first_lines(file: Location, count: int) -> list[bytes]:
    size = inputs.OPENING_BYTES
    while len(start := file.start(size)) == size and start.count(b"\n") < count:
        size *= 2
    return start.splitlines(keepends=True)[:count]


def _sketch(job: Job, flags: Sequence[str], merge: Sequence[str], partitions: int | None) -> None:
    has = job.options.flags.has
    manner = Manner(may_be_cut=not has("--header"), has_fields=has("--delimiter"))
    keys, reducer = job.open(manner), [job.tool, "--merge", *merge]
    description = [Path(job.tool).name, *job.options.description()]
    job.rounds.run(description, lambda _: job.map(keys, *flags), reducer, partitions)
    job.rounds.finish(None)


def bloom(job: Job) -> None:
    if not (job.options.flags.has("--items") or job.options.flags.has("--bits")):
        raise JobError("every task's filter must be of one size; give --items")
    if job.options.flags.has("--format"):
        raise JobError("only the native format has sections to shuffle; drop --format")
    _sketch(job, [], ["--partial"], None)


def hll(job: Job) -> None:
    group = job.options.flags.value("--group-by")
    merge = ["--sketch"] * job.options.flags.has("--sketch")
    if group:
        # A mapper writes the group's fields first.
        merge += ["--group-by", ",".join(str(1 + field) for field in range(1 + group.count(",")))]
    _sketch(job, ["--sketch"], merge, None if group else 1)


# The tools whose jobs are not just a `program`.
OTHER_JOBS: dict[str, Callable[[Job], None]] = {
    "graph-ingest": ingest,
    "pagerank": pagerank,
    "cc-step": components,
    "fof": fof,
    "kmeans-step": kmeans,
    "bloom-build": bloom,
    "hll-count": hll,
}
