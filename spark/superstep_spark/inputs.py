"""Hands a job's files to the mappers, each in the way that reads it as one process would.

| a file that | is read |
|---|---|
| is Parquet with plain columns | by Spark, in splits that it prints as CSV |
| Spark cannot pass on as lines, such as a zip or UTF-16 | here, on the driver |
| is bzip2, whose damage Hadoop does not notice | here too |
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

from . import parquet, say
from .options import Flags
from .pipes import BYTES, FROM_FILE, Pipes, escaped
from .settings import split_by
from .storage import HIDDEN, Location

# The tools make their guesses from less than this.
OPENING_BYTES = 1_000_000
OPENING_ROWS = 10_000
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
        self.table = parquet.table_in(pipes.spark, location)

    def map(self, command: Sequence[str], scratch: Location) -> DataFrame:
        """What the command writes. That of the driver's own runs is kept in `scratch`."""
        if not self._split_bytes:
            self._sort_files(command)
        if self.table:
            return self._map_table(self.table, command)
        mapped = [self._on_driver(command, scratch)] if self._local else []
        if self._cut:
            mapped.append(_map(self._pipes, self._cut, command, self._split_bytes))
        if self._whole or not mapped:
            mapped.append(_map(self._pipes, self._whole, command))
        return reduce(DataFrame.union, mapped)

    def _map_table(self, table: parquet.Table, command: Sequence[str]) -> DataFrame:
        """Every split gets the header. A row's key is all of its cells, as in one process."""
        others = for_csv(command)
        if not self._manner.guesses and not others.has("--field"):
            others.append("--field=" + ",".join(str(1 + it) for it in range(table.width())))
        split_by(self._pipes.spark, self._split_bytes)
        lines = _prefaced(table.lines(table.files), self._cut, self._split_bytes, table.header())
        return self._pipes.through(lines, others, splits=True)

    def _sort_files(self, command: Sequence[str]) -> None:
        files = [File(part, part.size()) for part in self.location.files()]
        size = sum(file.size for file in files)
        share = max(math.ceil(size / self._partitions), SMALLEST_SPLIT)
        self._split_bytes, part = min(share, LARGEST_SPLIT), 0
        opening = "whole" if self._manner.guesses else "none"
        if self.table:
            opening, obstacle = self._for_table(self.table, for_csv(command))
            if obstacle:
                self.table, self._local = None, [File(self.location, size)]
                _say_uncut(self._local[0], obstacle)
                return
        for file in files:
            file = replace(file, part=part, opening=opening)
            part += 1 + file.size // self._split_bytes
            if self.table:
                self._cut.append(file)
            elif file.location.name().endswith(".bz2"):
                self._local.append(file)
                _say_uncut(file, "Hadoop would skip a damaged block of bzip2 without failing")
            elif not is_lines(file.location):
                self._local.append(file)
                _say_uncut(file, "Spark cannot pass it on as lines")
            elif file.size <= share:
                self._whole.append(file)
            elif isinstance(cut := self._for_cutting(file, command), File):
                self._cut.append(cut)
            else:
                self._whole.append(file)
                _say_uncut(file, cut)

    def _for_table(self, table: parquet.Table, command: Flags) -> tuple[str, str | None]:
        """The opening of the table's splits, and why Spark cannot read it, if it cannot."""
        obstacle = "Spark prints no decimal commas" if command.has("--decimal") else table.obstacle
        if obstacle or not self._manner.guesses:
            return "none", obstacle
        opening = self._pipes.ship(table.start(OPENING_ROWS), str(self.location))
        return opening, self._trial(command, opening, self.location)

    def _trial(self, command: Sequence[str], opening: str, file: Location) -> str | None:
        """Why a later split cannot be read with this opening, if it cannot."""
        later = [*command, "--opening", opening, "--part", "1"]
        trial = self._pipes.attempt(later, b"", file=str(file))
        said = self._pipes.message(trial.stderr)
        return f"a split would fail with: {said}" if trial.returncode else None

    def _for_cutting(self, file: File, command: Sequence[str]) -> File | str:
        """The file with what its splits need, or why it cannot be cut."""
        if file.location.has_codec():
            return "it is compressed"
        if not self._manner.may_be_cut:
            return "only its start has the header"
        opening = file.location.start(OPENING_BYTES)
        if self._manner.guesses:
            file = replace(file, opening=self._pipes.ship(opening, str(file.location)))
            if failure := self._trial(command, file.opening, file.location):
                return failure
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


def for_csv(command: Sequence[str]) -> Flags:
    """The command, with flags that say what it would know if it read the Parquet itself."""
    _, others = Flags(command).parted(["--delimiter", "--encoding"], ["--header", "--no-header"])
    return Flags([*others, "--header", "--delimiter=,"])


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
    """The lines of `read_text`, as bytes."""
    return read_text(spark, files, split_bytes).selectExpr(FROM_FILE)


def read_text(spark: SparkSession, files: Sequence[Location], split_bytes: int) -> DataFrame:
    """The lines, in partitions that each hold one split of one file.

    Spark looks at the size only when it plans the query, so use this before the next is read.
    """
    if not files:
        return spark.range(0, numPartitions=1).select(sql.lit("").alias("value"))
    split_by(spark, split_bytes)
    patterns = [file.as_pattern() for file in files]
    return spark.read.schema("value string").text(patterns, lineSep="\n")


def _map(
    pipes: Pipes, files: Sequence[File], command: Sequence[str], split_bytes: int | None = None
) -> DataFrame:
    split_bytes = split_bytes or 1 + max((file.size for file in files), default=0)
    lines = read(pipes.spark, [file.location for file in files], split_bytes)
    return pipes.through(_prefaced(lines, files, split_bytes), command, splits=True)


def _prefaced(
    lines: DataFrame, files: Sequence[File], split_bytes: int, header: bytes = b""
) -> DataFrame:
    """Puts the line before each split that tells the wrapper which it is, and then any `header`."""
    facts = {
        file.location.path_in_uri(): (
            f"{split_bytes} {file.part} {file.opening} {int(bool(header))} "
            f"{escaped(str(file.location))}\n{header.decode(BYTES)}"
        )
        for file in files
    }
    preface = """concat(input_file_block_start(), ' ', coalesce(
        try_element_at(
            from_json(facts, 'map<string, string>'),
            regexp_replace(input_file_name(), '^[^/]*(//[^/]*)?', '')),
        raise_error(concat('the driver does not know ', input_file_name()))))"""
    is_first = f"monotonically_increasing_id() % {1 << ROW_BITS} = 0"
    return lines.withColumn("facts", sql.lit(json.dumps(facts))).selectExpr(
        f"if({is_first}, concat({preface}, value), value) AS value"
    )


def _say_uncut(file: File, reason: str) -> None:
    if file.size > LARGEST_SPLIT:
        say(f"{file.location} is read by one process, as {reason}")
