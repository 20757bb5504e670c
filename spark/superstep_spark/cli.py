"""The command line of superstep-spark."""

import argparse
import hashlib
import sys
from collections.abc import Sequence
from pathlib import Path

from py4j.protocol import Py4JError
from pyspark.errors import PySparkException
from pyspark.sql import SparkSession

from . import JobError
from .jobs import OTHER_JOBS, Job, Options, planned
from .pipes import Pipes, tool_error
from .rounds import Rounds, say
from .storage import Location

# Short names of jobs. One whose tool ends in -step may leave that off too.
TOOL_OF_JOB = {
    "ingest": "graph-ingest",
    "bloom": "bloom-build",
    "hll": "hll-count",
    "cc": "cc-step",  # Never the C compiler.
}


def whole(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError("give a whole number of 0 or more")
    return int(text)


def parser() -> argparse.ArgumentParser:
    flags = argparse.ArgumentParser(
        prog="superstep-spark",
        usage="%(prog)s JOB INPUT OUTPUT [--master URL] [FLAG...]",
        description="Run one of Superstep's tools on Spark, until it converges. Other flags go to"
        " the tool. A job that was stopped resumes when it is run again.",
        epilog="Example: superstep-spark bfs edges.txt hops --from edges --source dee",
        allow_abbrev=False,
    )
    add = flags.add_argument
    add("job", help="bfs, cc, pagerank, hll and so on, or the name or path of a tool of your own")
    add("input", help="a file, or a directory of parts")
    add("output", help="the directory for the parts and the checkpoints")
    add("--master", metavar="URL", help="Spark's master, unless spark-submit has set it")
    add("--partitions", metavar="N", type=whole, help="reducers (default: Spark's parallelism)")
    add("--tools", metavar="DIR", help="where the binaries are, if not on the PATH")
    add("--steps", metavar="N", type=whole, help="run exactly N steps")
    add("--max-steps", metavar="N", type=whole, help="give up converging after N steps")
    add("--from", dest="format", help="the input is edges or adjacency, and not records")
    add("--undirected", action="store_true", help="with --from, store each edge both ways")
    # These are the tools' flags, which the driver has a part in.
    for name in ("converge", "records"):
        add(f"--{name}", action="store_true", help=argparse.SUPPRESS)
    for name in ("sources", "vertices", "centers"):
        add(f"--{name}", type=Path, help=argparse.SUPPRESS)
    add("--init", help=argparse.SUPPRESS)
    add("-k", help=argparse.SUPPRESS)
    return flags


def options(given: argparse.Namespace, others: list[str], pipes: Pipes) -> Options:
    def spelled(*pairs: tuple[str, object]) -> list[str]:
        return [f"{flag}={value}" for flag, value in pairs if value is not None]

    def shipped(path: Path | None) -> str | None:
        return pipes.ship(path.read_bytes()) if path else None

    ingest_flags = spelled(("--from", given.format), ("--vertices", shipped(given.vertices)))
    tool_flags = spelled(("--sources", shipped(given.sources)))
    return Options(
        flags=[flag for flag in others if flag != "--"] + tool_flags,
        ingest_flags=ingest_flags + ["--undirected"] * given.undirected,
        limit_flags=spelled(("--steps", given.steps), ("--max-steps", given.max_steps or None)),
        centres_file=given.centers,
        seeding_flags=spelled(("-k", given.k), ("--init", given.init)),
    )


def tool_of(job: str, pipes: Pipes) -> str:
    step = f"{job}-step"
    return TOOL_OF_JOB.get(job) or (step if pipes.which(step) else job)


def run(arguments: Sequence[str]) -> None:
    """Runs a job in the present Spark session, or in a new one."""
    given, others = parser().parse_known_args(arguments)
    builder = SparkSession.builder.appName(f"superstep {given.job}")
    spark = (builder.master(given.master) if given.master else builder).getOrCreate()
    source, pipes = Location(spark, given.input), Pipes(spark, given.tools)
    if not source.exists():
        raise JobError(f"{given.input}: no such file or directory; check the path")
    tool = tool_of(given.job, pipes)
    pipes.find(tool)
    chosen = options(given, others, pipes)
    centres = hashlib.sha256(given.centers.read_bytes()).hexdigest() if given.centers else ""
    description = [tool, repr(chosen), centres, *(part.version() for part in source.parts())]
    partitions = given.partitions or spark.sparkContext.defaultParallelism
    rounds = Rounds(pipes, Location(spark, given.output), description, partitions)
    if rounds.are_finished():
        say(f"{given.output} is finished already")
        return
    try:
        OTHER_JOBS.get(Path(tool).name, planned)(Job(tool, source, chosen, pipes, rounds))
    except (PySparkException, Py4JError) as error:
        message = tool_error(error)
        if message is None:
            raise
        raise JobError(message) from error
    rounds.finish()


def main() -> None:
    try:
        run(sys.argv[1:])
    except (JobError, OSError, PySparkException, Py4JError) as error:
        say(str(error))
        sys.exit(2)
