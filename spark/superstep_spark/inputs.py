"""Hands a job's files to the mappers, each in the way that reads it as one process would.

| a file that | is read |
|---|---|
| Spark cannot pass on as lines, such as a zip or UTF-16 | here, on the driver |
| is more than its share of the input, and whose lines stand alone | in splits |
| is neither | whole, by one task |
"""

import json
import math
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import reduce
from pathlib import Path

from py4j.protocol import Py4JError
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as sql

from . import say
from .pipes import FROM_FILE, Pipes, escaped
from .storage import HIDDEN, Location

# The tools make their guesses from less than this.
OPENING_BYTES = 1_000_000
# So the first split holds all that stands above the rows.
SMALLEST_SPLIT = OPENING_BYTES
LARGEST_SPLIT = 128 << 20

# The signatures of compressed files are this short, and are not UTF-8 or hold a NUL.
SIGNATURE_BYTES = 16
PEEK_BYTES = 4096

# With an odd number of quotes, this is a field that goes on in the next line.
OPEN_QUOTE = r'(^|[,;]) *"(?:[^"]++|"")*+\z'

# Spark counts the rows of a partition in the low bits of their ids.
ROW_BITS = 33


@dataclass(frozen=True)
class Manner:
    """What is known of the lines, and of the tool that reads them."""

    may_be_cut: bool = True
    # A quoted field may span lines.
    has_fields: bool = False
    # The tool takes --opening, --part and --whole.
    guesses: bool = False


TABLE = Manner(has_fields=True, guesses=True)
RECORDS = Manner()


@dataclass(frozen=True)
class File:
    location: Location
    size: int
    # The number of its first split.
    part: int = 0
    # As the wrapper has it: none, whole, or the name of a shipped file.
    opening: str = "none"


class Input:
    """A file or directory of the user's. It is looked at once, however many rounds read it."""

    def __init__(self, pipes: Pipes, location: Location, manner: Manner, partitions: int) -> None:
        self._pipes, self._manner, self._partitions = pipes, manner, partitions
        self.location = location
        self._split_bytes = 0
        self._cut: list[File] = []
        self._whole: list[File] = []
        self._local: list[File] = []

    def map(self, command: Sequence[str], scratch: Location) -> DataFrame:
        """What the command writes. That of the driver's own runs is kept in `scratch`."""
        if not self._split_bytes:
            self._sort_files(command)
        mapped = [self._on_driver(command, scratch)] if self._local else []
        if self._cut:
            mapped.append(_map(self._pipes, self._cut, command, self._split_bytes))
        if self._whole or not mapped:
            mapped.append(_map(self._pipes, self._whole, command))
        return reduce(DataFrame.union, mapped)

    def _sort_files(self, command: Sequence[str]) -> None:
        files = [File(part, part.size()) for part in self.location.parts()]
        share = max(math.ceil(sum(file.size for file in files) / self._partitions), SMALLEST_SPLIT)
        self._split_bytes, part = min(share, LARGEST_SPLIT), 0
        for file in files:
            file = replace(file, part=part, opening="whole" if self._manner.guesses else "none")
            part += 1 + file.size // self._split_bytes
            if not is_lines(file.location):
                self._local.append(file)
                _say_uncut(file, "Spark cannot pass it on as lines")
            elif file.size <= share:
                self._whole.append(file)
            elif isinstance(cut := self._for_cutting(file, command), File):
                self._cut.append(cut)
            else:
                self._whole.append(file)
                _say_uncut(file, cut)

    def _for_cutting(self, file: File, command: Sequence[str]) -> File | str:
        """The file with what its splits need, or why it cannot be cut."""
        if file.location.has_codec():
            return "it is compressed"
        if not self._manner.may_be_cut:
            return "only its start has the header"
        opening = file.location.start(OPENING_BYTES)
        if self._manner.guesses:
            file = replace(file, opening=self._pipes.ship(opening, str(file.location)))
            later = [*command, "--opening", file.opening, "--part", "1"]
            trial = self._pipes.attempt(later, b"", file=str(file.location))
            if trial.returncode:
                return f"a split would fail with: {self._pipes.message(trial.stderr)}"
        may_be_quoted = self._manner.has_fields and (b"," in opening or b";" in opening)
        if may_be_quoted and self._has_open_quote(file):
            return "a quoted field spans lines"
        return file

    def _has_open_quote(self, file: File) -> bool:
        lines = read(self._pipes.spark, [file.location], self._split_bytes)
        is_odd = sql.length(sql.regexp_replace(lines.value, '[^"]+', "")) % 2 == 1
        is_open = lines.value.contains('"') & is_odd & lines.value.rlike(OPEN_QUOTE)
        return bool(lines.filter(is_open).count())

    def _on_driver(self, command: Sequence[str], scratch: Location) -> DataFrame:
        with tempfile.NamedTemporaryFile() as output:
            for file in self._local:
                flags = ["--part", str(file.part), "--whole"] * self._manner.guesses
                with file.location.on_this_machine() as path:
                    done = self._pipes.call([*command, *flags, str(path)], b"", output.file)
                for warning in self._pipes.message(done.stderr).splitlines():
                    say(warning)
            scratch.copy_from(Path(output.name))
        return read(self._pipes.spark, [scratch], LARGEST_SPLIT)


def map_parts(pipes: Pipes, directory: Location, command: Sequence[str]) -> DataFrame:
    """What the command writes of the parts that a round has left, which need no preface."""
    return pipes.through(read(pipes.spark, directory.parts(), LARGEST_SPLIT), command)


def is_lines(file: Location) -> bool:
    """Whether Spark finds lines in the file. It passes over one that is empty or hidden."""
    if file.name().startswith(HIDDEN) or file.name().endswith("._COPYING_"):
        return False
    try:
        start = file.start(PEEK_BYTES)
        start[:SIGNATURE_BYTES].decode()
    except UnicodeDecodeError as error:
        if error.reason != "unexpected end of data":
            return False
    except Py4JError:
        # Hadoop lacks the codec's library, or the file is not what its name says.
        return False
    return bool(start) and b"\0" not in start


def read(spark: SparkSession, files: Sequence[Location], split_bytes: int) -> DataFrame:
    """The lines, in partitions that each hold one split of one file.

    Spark looks at the size only when it plans the query, so use this before the next is read.
    """
    if not files:
        return spark.range(0, numPartitions=1).select(sql.lit("").alias("value"))
    # Opening a file is said to cost as much as a split, so that no two are packed together.
    for setting in ("maxPartitionBytes", "openCostInBytes"):
        spark.conf.set(f"spark.sql.files.{setting}", str(split_bytes))
    lines = spark.read.schema("value string").text(
        [file.as_pattern() for file in files], lineSep="\n"
    )
    return lines.selectExpr(FROM_FILE)


def _map(
    pipes: Pipes, files: Sequence[File], command: Sequence[str], split_bytes: int | None = None
) -> DataFrame:
    """Sends each split through the command, behind the line that tells the wrapper which it is."""
    split_bytes = split_bytes or 1 + max((file.size for file in files), default=0)
    facts = {
        file.location.name_in_uri(): (
            f"{split_bytes} {file.part} {file.opening} {escaped(str(file.location))}\n"
        )
        for file in files
    }
    lines = read(pipes.spark, [file.location for file in files], split_bytes)
    preface = """concat(input_file_block_start(), ' ', coalesce(
        try_element_at(
            from_json(facts, 'map<string, string>'), substring_index(input_file_name(), '/', -1)),
        raise_error(concat('the driver does not know ', input_file_name()))))"""
    is_first = f"monotonically_increasing_id() % {1 << ROW_BITS} = 0"
    prefaced = lines.withColumn("facts", sql.lit(json.dumps(facts))).selectExpr(
        f"if({is_first}, concat({preface}, value), value) AS value"
    )
    return pipes.through(prefaced, command, splits=True)


def _say_uncut(file: File, reason: str) -> None:
    if file.size > LARGEST_SPLIT:
        say(f"{file.location} is read by one process, as {reason}")
