"""spark_round.py EDGES [STEPS]: what a PageRank round costs on Spark, for docs/cluster.md.

The tools must be on the PATH, and EDGES a list of pairs with a space between.
"""

import itertools
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Iterator
from pathlib import Path

from pyspark.sql import SparkSession
from pyspark.sql import functions as sql

MASTER = "local[2]"
DRIVER = Path(__file__).parent.parent / "spark" / "submit.py"
ROUNDS = int(sys.argv[2]) if len(sys.argv) > 2 else 40
# Java compiles during the first rounds.
WARMING = ROUNDS // 2


def seconds(rounds: Iterable[object]) -> float:
    """The median time of a warm round."""
    ends = [time.perf_counter() for _ in rounds]
    return statistics.median(end - start for start, end in itertools.pairwise(ends[WARMING:]))


def driver(edges: Path, output: Path) -> Iterator[None]:
    job = ["pagerank", str(edges), str(output), "--master", MASTER, "--steps", str(ROUNDS)]
    with subprocess.Popen([sys.executable, DRIVER, *job], stderr=subprocess.PIPE) as process:
        yield from (None for line in process.stderr or () if b" is done" in line)
    if process.returncode:
        sys.exit(f"the driver failed on {edges}")


def phases(edges: Path) -> Iterator[None]:
    """Map and reduce, one after the other on one core, with their input ready."""

    def run(*command: str, stdin: bytes = b"") -> bytes:
        return subprocess.run(command, input=stdin, stdout=subprocess.PIPE, check=True).stdout

    ranks = run("pagerank", "--steps", "1", "--records", str(edges))
    count = str(len(ranks.splitlines()))
    phase = ["pagerank", "--threads", "1", "--vertex-count", count, "--dangling-rank", "0"]
    phase.append("--no-edges")
    grouped = b"".join(sorted(run(*phase, "--phase", "map", stdin=ranks).splitlines(True)))
    for _ in range(ROUNDS):
        run(*phase, "--phase", "map", stdin=ranks)
        run(*phase, "--phase", "reduce", stdin=grouped)
        yield


def joins(edges: Path) -> Iterator[None]:
    """The peer: Spark SQL, with the edges and the ranks in memory."""
    spark = SparkSession.builder.master(MASTER).config("spark.log.level", "ERROR").getOrCreate()
    spark.conf.set("spark.sql.shuffle.partitions", "2")
    pairs = spark.read.csv(str(edges), sep=" ", schema="id long, target long")
    links = pairs.repartition("id").cache()
    names = links.select("id").union(links.select("target")).distinct()
    vertices = names.join(links.groupBy("id").count(), "id", "left").cache()
    count = vertices.count()
    ranks = vertices.withColumn("rank", sql.lit(1 / count))
    for _ in range(ROUNDS):
        dangling = ranks.filter("count IS NULL").groupBy().sum("rank").collect()[0][0] or 0
        shares = links.join(ranks, "id").selectExpr("target AS id", "rank / count AS share")
        sums = vertices.join(shares.groupBy("id").agg(sql.sum("share").alias("sum")), "id", "left")
        rank = f"{(0.15 + 0.85 * dangling) / count:e} + 0.85 * coalesce(sum, 0) AS rank"
        ranks = sums.selectExpr("id", "count", rank).localCheckpoint()
        yield


def main(edges: Path) -> None:
    with tempfile.TemporaryDirectory() as directory:
        tiny = Path(directory, "tiny")
        tiny.write_text("1 2\n2 1\n3 1\n")
        print("| a round of | s |\n|---|--:|")
        for title, rounds in [
            ("`superstep-spark pagerank`", driver(edges, Path(directory, "ranks"))),
            ("the same on three edges", driver(tiny, Path(directory, "few"))),
            ("the tool's map and reduce alone, on one core", phases(edges)),
            ("PageRank as joins in Spark SQL, with all in memory", joins(edges)),
        ]:
            print(f"| {title} | {seconds(rounds):.2f} |", flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
