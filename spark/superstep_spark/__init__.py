"""Runs Superstep's map and reduce phases on Apache Spark.

`cli` reads the command line into `options`, and `jobs` runs the rounds that a tool `plans`.
`inputs` cuts files for the mappers, `parquet` makes lines of that format, `pipes` sends lines
through a tool, and `notes` are what tools say beside their output. `rounds` writes each round,
`edges` keeps the graph out of the shuffle, `checkpoint` knows which rounds are done, and `storage`
reaches the files. `settings` pins what all of that depends on. No row of a round passes through
Python, and all scheduling and recovery is Spark's.
"""

import sys


class JobError(Exception):
    """What is wrong, and what to do about it."""


def say(message: str) -> None:
    print(f"superstep-spark: {message}", file=sys.stderr, flush=True)
