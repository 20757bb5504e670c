"""Files on whatever file system Spark is set up for: local, HDFS or an object store."""

import copy
import os
import re
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from pyspark.sql import SparkSession

from . import JobError

# A directory's files with such a start are no parts of it.
HIDDEN = ("_", ".")


class Location:
    """A file or a directory."""

    def __init__(self, spark: SparkSession, path: str) -> None:
        context: Any = spark.sparkContext
        self._jvm, self._settings = context._jvm, context._jsc.hadoopConfiguration()
        self._new_path = self._class("org.apache.hadoop.fs.Path")
        given = self._new_path(path)
        self._system = given.getFileSystem(self._settings)
        self._path = self._system.makeQualified(given)

    def __str__(self) -> str:
        return self.uri().removeprefix("file:")

    def __truediv__(self, name: str) -> "Location":
        return self._at(self._path.suffix(f"/{name}"))

    def uri(self) -> str:
        return str(self._path.toString())

    def name(self) -> str:
        return str(self._path.getName())

    def path_in_uri(self) -> str:
        return str(self._path.toUri().getRawPath())

    def exists(self) -> bool:
        return bool(self._system.exists(self._path))

    def is_directory(self) -> bool:
        return bool(self._system.getFileStatus(self._path).isDirectory())

    def size(self) -> int:
        return int(self._system.getFileStatus(self._path).getLen())

    def parts(self) -> list["Location"]:
        """The file itself, or a directory's files in name order, less `_*` and `.*`."""
        if not self.exists():
            return []
        if not self.is_directory():
            return [self]
        entries = (self._at(entry.getPath()) for entry in self._system.listStatus(self._path))
        named = sorted((entry.name(), entry) for entry in entries)
        return [entry for name, entry in named if not name.startswith(HIDDEN)]

    def files(self) -> list["Location"]:
        """The parts, with those of `key=value` subfolders in their place."""
        found = []
        for part in self.parts():
            if not part.is_directory():
                found.append(part)
            elif "=" in part.name():
                found += part.files()
            else:
                raise JobError(f"{part} is a folder in the input; name it alone, or move it out")
        return found

    def sizes(self) -> dict[str, int]:
        """The size of each file in a directory that a job has written, by name."""
        entries = self._system.globStatus(self._new_path(f"{self.as_pattern()}/part-*")) or []
        return {str(entry.getPath().getName()): int(entry.getLen()) for entry in entries}

    def unlisted(self) -> list[str]:
        """The parts of a local directory that Hadoop passes over, as Java cannot spell them."""
        if self._system.getScheme() != "file" or not os.path.isdir(str(self)):
            return []
        names = {name for name in os.listdir(str(self)) if not name.startswith(HIDDEN)}
        parts = self.parts()
        below = [f"{part.name()}/{name}" for part in parts for name in part.unlisted()]
        return sorted(names - {part.name() for part in parts}) + below

    def version(self) -> str:
        """Something that changes when the file does."""
        status = self._system.getFileStatus(self._path)
        return f"{self} {status.getLen()} {status.getModificationTime()}"

    def as_pattern(self) -> str:
        """The path for Spark's readers, which would expand wildcards."""
        return re.sub(r"[\\*?\[\]{}]", r"\\\g<0>", self.uri())

    def has_codec(self) -> bool:
        """Whether Hadoop takes it to be compressed, as it does by the name."""
        return self._codec() is not None

    def start(self, count: int) -> bytes:
        """The first bytes as Spark sees them, which is after Hadoop's codec."""
        codec = self._codec()
        with closing(self._system.open(self._path)) as stored:
            stream = codec.createInputStream(stored) if codec else stored
            bounded = self._class("org.apache.commons.io.input.BoundedInputStream")(stream, count)
            return self._rest(bounded)

    def parquet_columns(self) -> list[str]:
        """The names and types of a Parquet file's columns, sorted."""
        file = self._class("org.apache.parquet.hadoop.util.HadoopInputFile")
        reader = self._class("org.apache.parquet.hadoop.ParquetFileReader")
        with closing(reader.open(file.fromPath(self._path, self._settings))) as opened:
            return sorted(it.toString() for it in opened.getFileMetaData().getSchema().getFields())

    def ends_a_line(self) -> bool:
        with closing(self._system.open(self._path)) as stream:
            stream.seek(self.size() - 1)
            return stream.read() in b"\r\n"

    def read(self) -> bytes:
        with closing(self._system.open(self._path)) as stream:
            return self._rest(stream)

    def write(self, content: bytes) -> None:
        with closing(self._system.create(self._path)) as stream:
            stream.write(content)

    @contextmanager
    def on_this_machine(self) -> Iterator[Path]:
        """The file itself if it is local, and else a copy of the same name."""
        if self._system.getScheme() == "file":
            yield Path(str(self))
            return
        with tempfile.TemporaryDirectory() as directory:
            local = Path(directory, self.name())
            self._system.copyToLocalFile(False, self._path, self._new_path(f"file:{local}"), True)
            yield local

    def copy_from(self, local: Path) -> None:
        self._system.copyFromLocalFile(self._new_path(f"file:{local}"), self._path)

    def move_to(self, destination: "Location") -> None:
        """An object store copies and then deletes, so an earlier move may have left a copy."""
        destination.delete()
        self._system.mkdirs(destination._path.getParent())
        if not self._system.rename(self._path, destination._path):
            raise OSError(f"cannot move {self} to {destination}")

    def delete(self) -> None:
        self._system.delete(self._path, True)

    def _at(self, path: Any) -> "Location":
        other = copy.copy(self)
        other._path = path
        return other

    def _class(self, name: str) -> Any:
        return getattr(self._jvm, name)

    def _codec(self) -> Any:
        codecs = self._class("org.apache.hadoop.io.compress.CompressionCodecFactory")
        return codecs(self._settings).getCodec(self._path)

    def _rest(self, stream: Any) -> bytes:
        return bytes(self._class("org.apache.commons.io.IOUtils").toByteArray(stream))
