"""The command line of superstep-spark."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from py4j.protocol import Py4JError
from pyspark.errors import PySparkException
from pyspark.sql import SparkSession

from . import JobError, say, settings
from .checkpoint import Checkpoint
from .jobs import OTHER_JOBS, Job, program
from .options import Flags, Options
from .pipes import Pipes
from .rounds import Rounds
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
        " the tool, and INPUT is read as the tool would read it. Run again, a job goes on where"
        " it stopped.",
        epilog="Example: superstep-spark bfs friends.csv hops --source dee",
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
    add("--log", metavar="LEVEL", default="WARN", help="how much Spark logs (default: WARN)")
    # These are the tools' flags, which the driver has a part in.
    for name in ("converge", "records", "answer"):
        add(f"--{name}", action="store_true", help=argparse.SUPPRESS)
    add("--centers", "--centres", type=Path, help=argparse.SUPPRESS)
    add("--init", help=argparse.SUPPRESS)
    add("-k", help=argparse.SUPPRESS)
    return flags


def tool_of(job: str, pipes: Pipes) -> str:
    step = f"{job}-step"
    return TOOL_OF_JOB.get(job) or (step if pipes.which(step) else job)


def session(given: argparse.Namespace) -> SparkSession:
    builder = SparkSession.builder.appName(f"superstep {given.job}")
    builder = builder.config("spark.log.level", given.log.upper())
    builder = builder.config("spark.ui.showConsoleProgress", sys.stderr.isatty())
    builder = builder.master(given.master) if given.master else builder
    return SparkSession.getActiveSession() or builder.getOrCreate()


def run(arguments: Sequence[str]) -> None:
    """Runs a job in the present Spark session, or in a new one."""
    given, others = parser().parse_known_args(arguments)
    with settings.pinned(session(given)) as spark:
        run_in(spark, given, others)


def run_in(spark: SparkSession, given: argparse.Namespace, others: list[str]) -> None:
    source, pipes = Location(spark, given.input), Pipes(spark, given.tools)
    if not source.exists():
        raise JobError(f"{given.input}: no such file or directory; check the path")
    for name in source.unlisted():
        raise JobError(f"{source}/{name}: Spark does not see it; rename it, or set LC_ALL=C.UTF-8")
    tool = tool_of(given.job, pipes)
    pipes.find(tool)
    options = Options.of(given, others, pipes)
    # The best of finished ranks can be asked for without a round.
    description = [Path(tool).name, *Flags(options.description()).parted(["--top"])[1]]
    versions = [part.version() for part in source.files()]
    checkpoint = Checkpoint(Location(spark, given.output), versions, description)
    rounds = Rounds(pipes, checkpoint, given.partitions or spark.sparkContext.defaultParallelism)
    OTHER_JOBS.get(Path(tool).name, program)(Job(tool, source, options, pipes, rounds))


def main() -> None:
    try:
        run(sys.argv[1:])
    except (JobError, OSError, PySparkException, Py4JError) as error:
        # Java's errors go on with their stack.
        say(str(error).partition("\n\tat ")[0])
        sys.exit(2)
