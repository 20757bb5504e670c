"""Has Spark read Parquet, and prints its rows as the CSV that `table-cat` would print.

So the mappers read a table by the same rules as one process does.
"""

import csv
import io
from collections.abc import Sequence

from py4j.protocol import Py4JError
from pyspark.errors import PySparkException
from pyspark.sql import DataFrame, SparkSession

from . import JobError
from .pipes import BYTES
from .settings import split_by
from .storage import HIDDEN, Location

SIGNATURE = b"PAR1"
# The folders that mark a table whose files keep deleted rows.
LOGS = {"_delta_log": "Delta Lake", ".hoodie": "Hudi"}

_PLAIN = "string({0})"
_FLOAT = "if(abs({0}) < 1e16 AND {0} = rint({0}), string(bigint({0})), string({0}))"
_TIME = (
    r"""regexp_replace(date_format({0}, 'yyyy-MM-dd\'T\'HH:mm:ss.SSSSSS'), r'(\.000)?000$', '')"""
)
_QUOTED = """concat('"', replace({0}, '"', '""'), '"')"""

# The SQL that prints a column of each type.
PRINTERS = {
    **dict.fromkeys(["boolean", "byte", "short", "integer", "long", "decimal", "date"], _PLAIN),
    **dict.fromkeys(["float", "double"], _FLOAT),
    "timestamp": f"concat({_TIME}, 'Z')",
    "timestamp_ntz": _TIME,
    "string": rf"""if({{0}} RLIKE r'^[#%]|[,"\r\n]', {_QUOTED}, {{0}})""",
}


def is_parquet(file: Location) -> bool:
    return not file.has_codec() and file.start(len(SIGNATURE)) == SIGNATURE


def table_in(spark: SparkSession, root: Location) -> "Table | None":
    """The table, if the input is Parquet. No other input may have subfolders."""
    files = [file for file in root.files() if file.size()]
    if not files or not is_parquet(files[0]):
        for folder in filter(Location.is_directory, root.parts()):
            raise JobError(f"{folder}: only Parquet is read from subfolders; name one of them")
        return None
    for log in filter(lambda log: root.is_directory() and (root / log).exists(), LOGS):
        raise JobError(
            f"{root}: this is a {LOGS[log]} table, whose parts may hold deleted rows; "
            "export it as plain Parquet"
        )
    return Table(spark, root, files)


class Table:
    """A Parquet file, or a folder of such `files`."""

    def __init__(self, spark: SparkSession, root: Location, files: Sequence[Location]) -> None:
        self._spark, self._root, self.files = spark, root, files
        self._columns: dict[str, str] = {}
        # Why Spark would not read the table as `table-cat` does, if it would not.
        self.obstacle = self._read_columns()

    def _read_columns(self) -> str | None:
        if self.files[0].name().startswith(HIDDEN):
            return "its name is hidden from Spark"
        try:
            if len({tuple(file.parquet_columns()) for file in self.files}) > 1:
                return "the columns of its parts differ"
            fields = self._read(self.files).schema.fields
        except (Py4JError, PySparkException):
            return "Spark cannot open it"
        self._columns = {field.name: field.dataType.typeName() for field in fields}
        others = (name for name, kind in self._columns.items() if kind not in PRINTERS)
        return next((f"its column {name} is nested or binary" for name in others), None)

    def width(self) -> int:
        return len(self._columns)

    def header(self) -> bytes:
        line = io.StringIO()
        csv.writer(line, lineterminator="\n").writerow(self._columns)
        return line.getvalue().encode()

    def lines(self, files: Sequence[Location]) -> DataFrame:
        """The rows of some of the files, without the header."""
        cells = (
            PRINTERS[kind].format("`{}`".format(name.replace("`", "``")))
            for name, kind in self._columns.items()
        )
        row = "concat_ws(',', {})".format(", ".join(f"coalesce({cell}, '')" for cell in cells))
        # An empty line would be no row.
        row = f"""coalesce(nullif({row}, ''), '""')""" if self.width() == 1 else row
        return self._read(files).selectExpr(f"decode(binary({row}), '{BYTES}') AS value")

    def start(self, count: int) -> bytes:
        """The header and the first rows."""
        rows: list[bytes] = []
        for file in self.files:
            if len(rows) < count:
                split_by(self._spark, 1 + file.size())
                found = self.lines([file]).take(count - len(rows))
                rows += (row.value.encode(BYTES) + b"\n" for row in found)
        return self.header() + b"".join(rows)

    def _read(self, files: Sequence[Location]) -> DataFrame:
        reader = self._spark.read
        if self._root.is_directory():
            reader = reader.option("basePath", self._root.uri())
        return reader.parquet(*(file.as_pattern() for file in files))
