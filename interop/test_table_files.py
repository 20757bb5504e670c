"""The Parquet and the workbooks that other programs write."""

import csv
import datetime
import decimal
import io
import random
import zipfile

import duckdb
import openpyxl
import polars as pl
import pytest
from pyarrow import parquet

from helpers import lines, refusal, tool

DRAW = random.Random(1)
ROWS = [
    (
        DRAW.choice([2**53 + 1, -1, DRAW.randrange(10**9)]),
        DRAW.choice(["Zoë", 'a,"b"', "#c", None]),
        DRAW.choice([datetime.date(1999, 12, 31), None]),
        decimal.Decimal(DRAW.randrange(-9999, 9999)) / 100 + decimal.Decimal("0.00"),
        DRAW.choices(range(50), k=DRAW.randrange(3)),
        DRAW.choice(["a/b c", "x=1"]),
    )
    for _ in range(30_000)
]
SCHEMA = {
    "id": pl.Int64,
    "name": pl.String,
    "day": pl.Date,
    "price": pl.Decimal(9, 2),
    "friends": pl.List(pl.Int64),
    "part": pl.String,
}
TABLE = pl.DataFrame(ROWS, schema=SCHEMA, orient="row")


def by_duckdb(options=""):
    return lambda path: duckdb.sql(f"COPY (FROM \"TABLE\") TO '{path}' (FORMAT parquet{options})")


def by_pyarrow(**options):
    return lambda path: parquet.write_table(TABLE.to_arrow(), path, row_group_size=7000, **options)


WRITERS = {
    "polars": TABLE.write_parquet,
    "polars-parts": lambda path: TABLE.write_parquet(path, partition_by="part"),
    "duckdb": by_duckdb(),
    "duckdb-2": by_duckdb(", PARQUET_VERSION v2"),
    "duckdb-parts": by_duckdb(", PARTITION_BY part"),
    "pyarrow-2": by_pyarrow(data_page_version="2.0", write_page_checksum=True),
    "pyarrow-parts": lambda path: parquet.write_to_dataset(TABLE.to_arrow(), path, ["part"]),
    **{codec: by_pyarrow(compression=codec) for codec in ("snappy", "gzip", "brotli", "lz4")},
}


def assert_reads(path):
    header, *rows = csv.reader(io.StringIO(tool("table-cat", path).decode()))
    texts = [["" if cell is None else str(cell) for cell in row] for row in ROWS]
    assert header == list(SCHEMA)
    assert sorted(rows) == sorted([*row[:4], row[4].replace(" ", ""), row[5]] for row in texts)
    edges = tool("graph-export", "--to", "edges", "--columns", "id,friends", path)
    pairs = [f"{row[0]}\t{friend}".encode() for row in ROWS for friend in row[4]]
    assert lines(edges) == sorted(pairs)


@pytest.mark.parametrize("writer", WRITERS)
def test_parquet_has_the_rows_that_were_written(writer, tmp_path):
    WRITERS[writer](tmp_path / "table")
    assert_reads(tmp_path / "table")


@pytest.mark.slow
def test_spark_writes_a_folder_of_partitions(spark, tmp_path):
    schema = "id long, name string, day date, price decimal(9, 2), friends array<long>, part string"
    spark.createDataFrame(ROWS, schema).write.partitionBy("part").parquet(str(tmp_path / "table"))
    assert_reads(tmp_path / "table")


def test_a_workbook_keeps_its_dates_in_either_epoch_and_hides_a_hidden_sheet(tmp_path):
    for epoch in (datetime.datetime(1899, 12, 30), datetime.datetime(1904, 1, 1)):
        book = openpyxl.Workbook()
        book.epoch = epoch
        book.active.append([7, 0.1, "007", datetime.datetime(2024, 2, 29, 23, 59, 59)])
        book.create_sheet("Lists").append(["not shown"])
        book["Lists"].sheet_state = "hidden"
        book.save(tmp_path / "book.xlsx")
        assert tool("table-cat", tmp_path / "book.xlsx") == b"7,0.1,007,2024-02-29T23:59:59\n"


class Stream(io.BytesIO):
    """`zipfile` cannot go back in this, so it writes each entry's size after the entry."""

    def seek(self, *_):
        raise io.UnsupportedOperation


@pytest.mark.parametrize("sink", [io.BytesIO, Stream])
def test_a_workbook_that_hides_its_size_is_refused(tmp_path, sink):
    book, whole, path = openpyxl.Workbook(), io.BytesIO(), tmp_path / "book.xlsx"
    book.active.append(["a", "b"])
    book.save(whole)

    def save_padded(declared_size):
        out = sink()
        with zipfile.ZipFile(whole) as old, zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as new:
            for name in old.namelist():
                new.writestr(name, old.read(name).replace(b"<row", b" " * 2**23 + b"<row"))
            sheet = new.getinfo("xl/worksheets/sheet1.xml")
            sheet.file_size = declared_size or sheet.file_size
        path.write_bytes(out.getvalue())

    save_padded(None)
    assert tool("table-cat", path) == b"a,b\n"
    save_padded(9)
    assert refusal("pagerank", path).endswith("write it again\n")
