"""The settings that a job depends on. A cluster's defaults, or the caller's, may differ."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from pyspark.sql import SparkSession

# `None` is Spark's own default.
SQL = {
    # Either would join partitions, of which each has to be one split or one reducer's keys.
    "spark.sql.adaptive.enabled": "false",
    "spark.sql.files.maxPartitionNum": None,
    # Neither may hide that some input was not read.
    "spark.sql.files.ignoreCorruptFiles": "false",
    "spark.sql.files.ignoreMissingFiles": "false",
    # A round replaces all of an earlier attempt's files, its notes included.
    "spark.sql.sources.partitionOverwriteMode": "static",
    # A reducer's lines stay in one file, and are not sorted again to part them from its notes.
    "spark.sql.files.maxRecordsPerFile": "0",
    "spark.sql.maxConcurrentOutputFileWriters": "2",
    # The driver's expressions have escapes such as \\t.
    "spark.sql.parser.escapedStringLiterals": None,
    # Parquet's columns are printed as table-cat prints them.
    "spark.sql.ansi.enabled": "true",
    "spark.sql.caseSensitive": "true",
    "spark.sql.session.timeZone": "UTC",
    "spark.sql.parquet.binaryAsString": "false",
    "spark.sql.parquet.inferTimestampNTZ.enabled": "true",
    "spark.sql.legacy.parquet.nanosAsLong": "false",
    "spark.sql.sources.partitionColumnTypeInference.enabled": "false",
}

HADOOP = {
    # Hadoop skips a longer line without failing.
    "mapreduce.input.linerecordreader.line.maxlength": str((1 << 31) - 1),
    # `edges` reads each part whole, and line by line.
    "mapreduce.input.fileinputformat.split.minsize": str(1 << 62),
    "textinputformat.record.delimiter": None,
}


@contextmanager
def pinned(caller: SparkSession) -> Iterator[SparkSession]:
    """A session of the job's own. Hadoop's settings are shared, so they are put back afterwards."""
    spark = caller.newSession()
    _set(spark.conf, SQL | HADOOP)
    context: Any = spark.sparkContext
    shared = context._jsc.hadoopConfiguration()
    before = {key: shared.getRaw(key) for key in HADOOP}
    _set(shared, HADOOP)
    try:
        yield spark
    finally:
        _set(shared, before)


def split_by(spark: SparkSession, size: int) -> None:
    """Makes each partition of the next query that is planned one split of one file."""
    # Opening a file is said to cost as much as a split, so that no two are packed together.
    for setting in ("maxPartitionBytes", "openCostInBytes"):
        spark.conf.set(f"spark.sql.files.{setting}", str(size))


def _set(settings: Any, values: Mapping[str, str | None]) -> None:
    for key, value in values.items():
        if value is not None:
            settings.set(key, value)
        # Spark warns of a deprecated setting even when that is unset.
        elif settings.get(key, None) is not None:
            settings.unset(key)
