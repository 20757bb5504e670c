"""Spark reads Parquet itself, and gets the graph that one process gets through table-cat."""

import datetime
import decimal

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from helpers import assert_close, lines, on_spark, tool
from superstep_spark import JobError, inputs

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("spark")]

MOMENT = datetime.datetime(2024, 2, 29, 1, 2, 3)
MOMENTS = [MOMENT.replace(microsecond=it) for it in (0, 120_000, 120_001)]


@pytest.fixture(autouse=True)
def _small_splits(monkeypatch):
    monkeypatch.setattr(inputs, "SMALLEST_SPLIT", 200)


@pytest.fixture
def _on_executors(monkeypatch):
    monkeypatch.setattr(inputs.Input, "_on_driver", lambda *_: pytest.fail("read on the driver"))


def write(path, **columns):
    path.parent.mkdir(parents=True, exist_ok=True)
    pq.write_table(pa.table(columns), path, row_group_size=50)
    return path


def links(path, first=0):
    numbers = range(first, first + 300)
    ends = {"target": [it * 7 % 31 for it in numbers], "source": [it % 37 for it in numbers]}
    return write(path, **ends, weight=[it / 7e5 for it in numbers])


@pytest.mark.usefixtures("_on_executors")
@pytest.mark.parametrize(
    "names",
    [
        pa.array(["a,b", 'say "c"', "two\nlines", "#tag", "Zoë", None, "back\\slash"]),
        pa.array([2.0, 0.5, -3e9, None]),
        pa.array([0.1, 7.0], pa.float32()),
        pa.array([2**64 - 1, 3], pa.uint64()),
        pa.array([decimal.Decimal("0E-10"), decimal.Decimal("-1.25")]),
        pa.array([True, False]),
        pa.array([MOMENT.date()]),
        pa.array(MOMENTS, pa.timestamp("us")),
        pa.array(MOMENTS, pa.timestamp("us", "Asia/Tokyo")),
    ],
    ids=lambda names: str(names.type),
)
def test_each_type_names_the_same_vertices(tmp_path, names):
    columns = {"x": ["x"] * len(names), "odd `name`.": names}
    path, flags = write(tmp_path / "g", **columns), ["--columns", "2,1"]
    actual = on_spark("ingest", path, tmp_path, *flags)
    assert lines(actual) == lines(tool("graph-ingest", *flags, path))


@pytest.mark.usefixtures("_on_executors")
def test_a_folder_of_days_is_one_table_and_a_change_to_it_is_noticed(tmp_path):
    table, flags = tmp_path / "a [b]*", ["--where", "day>1"]
    for day in (1, 2, 3):
        links(table / f"day={day}" / "part.parquet", first=300 * day)
    actual = on_spark("ingest", table, tmp_path, *flags)
    assert lines(actual) == lines(tool("graph-ingest", *flags, table))
    links(table / "day=2" / "part.parquet")
    with pytest.raises(JobError, match="another job's files"):
        on_spark("ingest", table, tmp_path, *flags)


@pytest.mark.usefixtures("_on_executors")
def test_other_jobs_on_row_groups(tmp_path):
    path = links(tmp_path / "g.parquet")
    assert lines(on_spark("cc", path, tmp_path / "cc")) == lines(
        tool("cc-step", "--converge", path)
    )
    for flags in (["--sketch"], ["--sketch", "--field", "source"]):
        keys = write(tmp_path / "keys", source=range(400), page=["a", "b,c"] * 200)
        assert on_spark("hll", keys, tmp_path / flags[-1], *flags) == tool(
            "hll-count", *flags, keys
        )
    flags = ["-k", "3", "--init", "first", "--steps", "2"]
    actual = on_spark("kmeans", path, tmp_path, *flags)
    assert_close(tool("kmeans-step", *flags, path), actual, tmp_path)


def test_a_list_column_is_read_by_table_cat(tmp_path):
    write(tmp_path / "in" / "day=1" / "g", id=[1, 2], friends=[[2, 3], [1]])
    flags = ["--columns", "id,friends"]
    actual = on_spark("ingest", tmp_path / "in", tmp_path, *flags)
    assert lines(actual) == lines(tool("graph-ingest", *flags, tmp_path / "in"))


def test_parts_that_differ_and_delta_tables_are_refused(tmp_path):
    links(tmp_path / "in" / "a")
    write(tmp_path / "in" / "b", target=[1], weight=[0.5])
    with pytest.raises(JobError, match="no one table"):
        on_spark("ingest", tmp_path / "in", tmp_path)
    (tmp_path / "in" / "_delta_log").mkdir()
    with pytest.raises(JobError, match="Delta Lake"):
        on_spark("ingest", tmp_path / "in", tmp_path)
