"""Runs Superstep's map and reduce phases on Apache Spark.

`cli` reads the command line, and `jobs` runs the rounds that a tool `plans`. `rounds` runs and
checkpoints a round, in which `pipes` sends lines through a tool, and `storage` reaches the files.
No row passes through Python, and all scheduling and recovery is Spark's.
"""


class JobError(Exception):
    """What is wrong, and what to do about it."""
