"""Keeps the edges out of the shuffle: the Schimmy pattern (Lin and Schatz, 2010).

A job's first round leaves whole records, and later rounds only each vertex's state. The same
reducers write both, each in the order of its keys. So line n of a part of the state belongs to line
n of the same part of the records, and the two are joined by reading them side by side.
"""

from typing import Any

from pyspark.sql import DataFrame, SparkSession

from .storage import Location


class Edges:
    def __init__(self, spark: SparkSession, records: Location, fields: int) -> None:
        """The neighbours follow so many `fields` in the `records`."""
        self._spark, self._fields = spark, fields
        self._records = self._lines(records)
        jvm: Any = spark.sparkContext._jvm
        encoders = jvm.org.apache.spark.sql.Encoders
        self._pairs = encoders.tuple(encoders.STRING(), encoders.STRING())

    def joined_to(self, state: Location) -> DataFrame:
        """Whole records with this state."""
        zipped = self._lines(state).zip(self._records).rdd()
        pairs = self._spark._jsparkSession.createDataset(zipped, self._pairs).toDF()
        head = f"substring_index(_2, '\\t', {self._fields})"
        record = f"concat(_1, string(substring(binary(_2), 1 + octet_length({head}))))"
        agree = "substring_index(_1, '\\t', 1) = substring_index(_2, '\\t', 1)"
        fault = "raise_error('the state does not match the edges; delete the output, and rerun')"
        return DataFrame(pairs, self._spark).selectExpr(f"if({agree}, {record}, {fault}) AS value")

    def _lines(self, directory: Location) -> Any:
        """A partition for each part, in name order. Spark SQL would order them by size."""
        context: Any = self._spark.sparkContext
        pattern = directory.as_pattern().replace(",", "{\\,}")
        return context._jsc.textFile(f"{pattern}/part-*", 1)
