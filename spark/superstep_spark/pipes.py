"""How lines go through a tool, on the executors or here on the driver.

In Spark, lines are a DataFrame of one column `value`. Each byte is one character of Latin-1 there,
so a tool gets the bytes of the file, whatever their encoding. A round without edges reads
only what a tool has written, which is UTF-8, so it needs no such conversion.

PySpark's own `pipe` would pass every row through a Python worker, and split its command as a shell
does. That of the Java RDD does neither.
"""

import hashlib
import os
import re
import shutil
import subprocess
import sysconfig
from collections.abc import Sequence
from importlib import resources
from pathlib import Path
from typing import IO, Any

from pyspark import SparkFiles
from pyspark.sql import DataFrame, SparkSession

from . import JobError

NO_EDGES = "--no-edges"

BYTES = "ISO-8859-1"
# These are SQL, since each method of a PySpark column costs several calls to Java in every round.
FROM_FILE = f"decode(binary(value), '{BYTES}') AS value"


class Pipes:
    def __init__(self, spark: SparkSession, tools: str | None) -> None:
        """`tools` is the directory of the binaries, if they are not on the PATH."""
        self.spark = spark
        context: Any = spark.sparkContext
        self._context = context
        self._strings = context._jvm.org.apache.spark.sql.Encoders.STRING()
        # Spark has a copy of each shipped file here, and deletes them when it stops.
        self._here = SparkFiles.getRootDirectory()
        self._there = self._here if context._jsc.isLocal() else "."
        self._tools = tools
        self._shipped: set[str] = set()
        self._titles: dict[str, str] = {}
        wrapper = resources.files("superstep_spark").joinpath("superstep-run.sh")
        self._wrapper = os.path.join(self._there, self.ship(wrapper.read_bytes()))

    def which(self, tool: str) -> str | None:
        """A tool may be a path. A user's own may stand in `tools` without the others."""
        places = (self._tools, None, sysconfig.get_path("scripts"))
        return next(filter(None, (shutil.which(tool, path=place) for place in places)), None)

    def find(self, tool: str) -> Path:
        found = self.which(tool)
        if found is None:
            raise JobError(f"{tool} is not found; install superstep-tools, or give --tools")
        return Path(found).absolute()

    def attempt(
        self,
        command: Sequence[str],
        stdin: bytes,
        stdout: IO[bytes] | None = None,
        file: str | None = None,
    ) -> subprocess.CompletedProcess[bytes]:
        """Runs a tool here, on the driver. The name of stdin's `file` may show its format."""
        return subprocess.run(
            [str(self.find(command[0])), *command[1:]],
            input=stdin,
            stdout=stdout or subprocess.PIPE,
            stderr=subprocess.PIPE,
            cwd=self._here,
            env=os.environ | ({"mapreduce_map_input_file": file} if file else {}),
            check=False,
        )

    def call(
        self, command: Sequence[str], stdin: bytes, stdout: IO[bytes] | None = None
    ) -> subprocess.CompletedProcess[bytes]:
        """As `attempt`, where the tool has to succeed."""
        done = self.attempt(command, stdin, stdout)
        if done.returncode:
            raise JobError(
                self.message(done.stderr) or f"{command[0]} was killed; check its memory"
            )
        return done

    def message(self, said: bytes) -> str:
        """What a tool has said, with shipped files called as the user knows them."""
        text = said.decode(errors="replace").strip()
        return re.sub(r"\./superstep-\w{64}", lambda it: self._titles.get(it[0], it[0]), text)

    def ship(self, content: bytes, title: str | None = None) -> str:
        """Sends a small file to the executors, and returns the name by which tools open it."""
        path = Path(self._here, "outgoing", "superstep-" + hashlib.sha256(content).hexdigest())
        if not path.exists():
            path.parent.mkdir(exist_ok=True)
            path.write_bytes(content)
        name = self._add(path)
        self._titles[name] = title or name
        return name

    def through(self, lines: DataFrame, command: Sequence[str], splits: bool = False) -> DataFrame:
        """What a tool writes when it is given each partition of `lines`. See superstep-run.sh."""
        tool = self._add(self.find(command[0]))
        words = [self._there, "split" if splits else "lines", tool, "--threads", "1", *command[1:]]
        rows = getattr(lines._jdf, "as")(self._strings).javaRDD()
        encoding = "UTF-8" if is_text(command) else BYTES
        piped = rows.pipe(["sh", self._wrapper, *map(escaped, words)], {}, False, 1 << 16, encoding)
        dataset = self.spark._jsparkSession.createDataset(piped.rdd(), self._strings)
        return DataFrame(dataset.toDF(), self.spark)

    def _add(self, path: Path) -> str:
        if path.name not in self._shipped:
            self._context.addFile(path.as_uri())
            self._shipped.add(path.name)
        return f"./{path.name}"


def is_text(command: Sequence[str]) -> bool:
    """Whether the command's lines are text in Spark, and not `BYTES`."""
    return NO_EDGES in command


def as_stored(lines: str, is_text: bool) -> str:
    """The SQL that turns an expression's lines into the bytes of a file."""
    return lines if is_text else f"string(encode({lines}, '{BYTES}'))"


def escaped(argument: str) -> str:
    """The argument for the wrapper's `printf %b`."""
    octal = re.sub(rb"[^ -~]|\\", lambda byte: b"\\0%03o" % ord(byte[0]), os.fsencode(argument))
    return octal.decode()
