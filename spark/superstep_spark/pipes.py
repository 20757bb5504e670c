"""Lines in Spark, as a DataFrame of one column `value`, and how they go through a tool.

PySpark's own `pipe` would pass every row through a Python worker, and split its command as a shell
does. That of the Java RDD does neither.
"""

import hashlib
import os
import re
import shutil
import subprocess
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from pyspark import SparkFiles
from pyspark.sql import Column, DataFrame, SparkSession
from pyspark.sql import functions as sql

from . import JobError
from .storage import Location

WRAPPER = Path(__file__).with_name("superstep-run.sh")
# How the wrapper marks a tool's error, and how that is found again in Spark's exception.
ERROR = "\t!error\t"
RAISED = re.compile(r"superstep says: (.*?) *:says superstep")
NOT_UTF8 = "the input is not UTF-8, which Spark cannot pass on unharmed; convert it with iconv"


class Pipes:
    def __init__(self, spark: SparkSession, tools: str | None) -> None:
        """`tools` is the directory of the binaries, if they are not on the PATH."""
        self._spark = spark
        context: Any = spark.sparkContext
        self._context = context
        self._strings = context._jvm.org.apache.spark.sql.Encoders.STRING()
        self._tools = tools
        self._shipped: set[str] = set()

    def which(self, tool: str) -> str | None:
        """A tool may be a path. A user's own may stand in `tools` without the others."""
        return shutil.which(tool, path=self._tools) or shutil.which(tool)

    def find(self, tool: str) -> Path:
        found = self.which(tool)
        if found is None:
            raise JobError(f"{tool} is not found; install the tools, or give --tools")
        return Path(found).absolute()

    def call(self, command: Sequence[str], stdin: bytes) -> subprocess.CompletedProcess[bytes]:
        """Runs a tool here, on the driver."""
        words = [str(self.find(command[0])), *command[1:]]
        done = subprocess.run(words, input=stdin, capture_output=True, check=False)
        if done.returncode:
            raise JobError(done.stderr.decode().strip())
        return done

    def ship(self, content: bytes) -> str:
        """Sends a small file to the executors, and returns the name by which tools open it."""
        name = "superstep-" + hashlib.sha256(content).hexdigest()
        # Spark serves the file from here, and deletes this directory when it stops.
        path = Path(SparkFiles.getRootDirectory(), "outgoing", name)
        if not path.exists():
            path.parent.mkdir(exist_ok=True)
            path.write_bytes(content)
        return self._add(path)

    def read(self, location: Location, split: bool = True) -> DataFrame:
        """The lines of a file or directory. Partitions are in order, and none spans two files."""
        patterns = [part.as_pattern() for part in location.parts()]
        if not patterns:
            return self._spark.range(0, numPartitions=1).select(sql.lit("").alias("value"))
        settings = self._context._jsc.hadoopConfiguration()
        settings.setLong("mapreduce.input.fileinputformat.split.minsize", 1 if split else 1 << 62)
        lines = self._frame(self._context._jsc.textFile(",".join(patterns)))
        return _failing_on(lines, lines.value.contains("\ufffd"), sql.lit(NOT_UTF8))

    def through(self, lines: DataFrame, command: Sequence[str]) -> DataFrame:
        """What a tool writes when it is given each partition of `lines`."""
        here = SparkFiles.getRootDirectory() if self._context._jsc.isLocal() else "."
        tool = self._add(self.find(command[0]))
        arguments = [here, tool, "--threads", "1", *command[1:]]
        start = ["sh", os.path.join(here, self._add(WRAPPER))]
        rows = getattr(lines._jdf, "as")(self._strings).javaRDD()
        piped = rows.pipe(start + [_escaped(it) for it in arguments], {}, False, 1 << 16, "UTF-8")
        output = self._frame(piped)
        message = sql.substring(output.value, len(ERROR) + 1, 10_000)
        return _failing_on(output, output.value.startswith(ERROR), message)

    def _add(self, path: Path) -> str:
        if path.name not in self._shipped:
            self._context.addFile(path.as_uri())
            self._shipped.add(path.name)
        return f"./{path.name}"

    def _frame(self, rows: Any) -> DataFrame:
        dataset = self._spark._jsparkSession.createDataset(rows.rdd(), self._strings)
        return DataFrame(dataset.toDF(), self._spark)


def tool_error(error: Exception) -> str | None:
    """The message of the tool that made Spark fail, if one did."""
    found = RAISED.search(str(error))
    return found[1] if found else None


def _failing_on(lines: DataFrame, is_bad: Column, message: Column) -> DataFrame:
    marked = sql.concat(sql.lit("superstep says: "), message, sql.lit(":says superstep"))
    return lines.select(
        sql.when(is_bad, sql.raise_error(marked)).otherwise(lines.value).alias("value")
    )


def _escaped(argument: str) -> str:
    """The argument for the wrapper's `printf %b`."""
    octal = re.sub(rb"[^ -~]|\\", lambda byte: b"\\0%03o" % ord(byte[0]), os.fsencode(argument))
    return octal.decode()
