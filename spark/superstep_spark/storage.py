"""Files on whatever file system Spark is set up for: local, HDFS or an object store."""

import re
from typing import Any

from pyspark.sql import SparkSession


class Location:
    """A file or a directory."""

    def __init__(self, spark: SparkSession, path: str) -> None:
        self._spark = spark
        context: Any = spark.sparkContext
        given = context._jvm.org.apache.hadoop.fs.Path(path)
        self._system = given.getFileSystem(context._jsc.hadoopConfiguration())
        self._path = self._system.makeQualified(given)

    def __str__(self) -> str:
        return str(self._path.toString())

    def __truediv__(self, name: str) -> "Location":
        return Location(self._spark, f"{self}/{name}")

    def exists(self) -> bool:
        return bool(self._system.exists(self._path))

    def parts(self) -> list["Location"]:
        """The file itself, or a directory's files in name order, less `_*` and `.*`."""
        if not self.exists():
            return []
        if self._system.getFileStatus(self._path).isFile():
            return [self]
        names = sorted(entry.getPath().getName() for entry in self._system.listStatus(self._path))
        return [self / name for name in names if not name.startswith(("_", "."))]

    def version(self) -> str:
        """Something that changes when the file does."""
        status = self._system.getFileStatus(self._path)
        return f"{self} {status.getLen()} {status.getModificationTime()}"

    def as_pattern(self) -> str:
        """The path for Hadoop's readers, which would expand wildcards and split at commas."""
        return re.sub(r"[\\*?\[\]{}]", r"\\\g<0>", str(self)).replace(",", r"{\,}")

    def read(self) -> str:
        stream = self._system.open(self._path)
        try:
            return bytes(stream.readAllBytes()).decode()
        finally:
            stream.close()

    def write(self, text: str) -> None:
        """Writes a small file, which is whole if it exists."""
        partial = Location(self._spark, f"{self}.partial")
        stream = self._system.create(partial._path)
        stream.write(text.encode())
        stream.close()
        partial._move(self._path)

    def move_into(self, directory: "Location") -> None:
        self._move((directory / self._path.getName())._path)

    def delete(self) -> None:
        self._system.delete(self._path, True)

    def _move(self, destination: Any) -> None:
        if not self._system.rename(self._path, destination):
            raise OSError(f"cannot move {self} to {destination.toString()}")
