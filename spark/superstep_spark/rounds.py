"""One round of map, shuffle and reduce.

Each round is written under OUTPUT/_rounds, and the next reads it from there. So lineage is never
longer than a round, and a job that is run again passes over the rounds that are done.
"""

import hashlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from pyspark.sql import DataFrame

from . import JobError, inputs, notes, say
from .checkpoint import Checkpoint
from .edges import Edges
from .pipes import BYTES, FROM_FILE, NO_EDGES, Pipes, as_stored, is_text
from .storage import Location


@dataclass(frozen=True)
class Result:
    lines: Location
    totals: dict[str, float]


class Rounds:
    def __init__(self, pipes: Pipes, checkpoint: Checkpoint, partitions: int) -> None:
        self._pipes, self._checkpoint, self.partitions = pipes, checkpoint, partitions
        self._count = 0
        self._edges: Edges | None = None
        # Where the driver may leave a file for the present round.
        self.scratch = checkpoint.directory / "mapped"

    def count(self, name: str, mapped: Callable[[], DataFrame]) -> dict[str, float]:
        """The total that the mappers print. It is kept, as the records may be gone on resuming."""
        counts = self._checkpoint.state.counts
        if name not in counts:
            lines = (row.value.encode(BYTES) for row in mapped().collect())
            indented = (b"\t" + line.lstrip(b"\t") for line in lines if line)
            counts[name] = notes.totals(indented, self._pipes).get(name, 0)
        return {name: counts[name]}

    def run(
        self,
        description: Sequence[str],
        mapped: Callable[[list[str]], DataFrame],
        reducer: Sequence[str],
        partitions: int | None = None,
        state_fields: int = 0,
    ) -> Result:
        """Shuffles and reduces what `mapped` returns, unless a round so described has been done.

        `mapped` is given any further flags for the mappers. `state_fields` is as in a plan.
        """
        checkpoint, state = self._checkpoint, self._checkpoint.state
        key = hashlib.sha256(repr(description).encode()).hexdigest()[:16]
        self._count += 1
        is_new = self._count > len(state.keys)
        if is_new:
            checkpoint.reopen()
            fields = state_fields if state.partitions and state.parts else 0
            partitions = state.partitions if fields else partitions or self.partitions
            flags = [NO_EDGES] if fields else []
            lines = self.reduced(mapped(flags), [*reducer, *flags], partitions)
            note = notes.MESSAGE_OR_TOTAL if "--totals" in reducer else notes.MESSAGE
            totals = self._write(lines, checkpoint.place(self._count), note, bool(fields))
            checkpoint.add_round(key, totals, partitions, fields)
        elif state.keys[self._count - 1] != key:
            raise checkpoint.of_another_job()
        totals = state.totals[self._count - 1]
        figures = "".join(f", {name} {value:.9g}" for name, value in totals.items())
        say(f"round {self._count} {'is done' if is_new else 'was done before'}{figures}")
        return Result(checkpoint.lines(self._count), totals)

    def map_last(self, command: Sequence[str]) -> DataFrame:
        """What the command writes of the last round's output."""
        lines = self._last_text()
        lines = lines if is_text(command) else lines.selectExpr(FROM_FILE)
        return self._pipes.through(lines, command)

    def _last_text(self) -> DataFrame:
        """The lines of the last round, with their edges if it has left those out."""
        checkpoint, state, spark = self._checkpoint, self._checkpoint.state, self._pipes.spark
        if not state.edge_round:
            self._edges = None
            return inputs.read_text(spark, checkpoint.last().parts(), inputs.LARGEST_SPLIT)
        if not self._edges:
            self._edges = Edges(spark, checkpoint.lines(state.edge_round), state.edge_start)
        return self._edges.joined_to(checkpoint.last())

    def can_take_stars(self) -> bool:
        """Whether components may use stars. A job that has begun with plain steps keeps to them."""
        state = self._checkpoint.state
        state.has_stars |= len(state.keys) <= 1
        return state.has_stars

    def reduced(
        self, mapped: DataFrame, reducer: Sequence[str], partitions: int | None = None
    ) -> DataFrame:
        """The tools' messages come first, where the wrapper looks for them. Reducers need no order
        within a key."""
        name = as_stored("substring_index(value, '\\t', 1)", is_text(reducer))
        key = f"if(startswith(value, '\\t!'), NULL, {name}) AS key"
        shuffled = mapped.selectExpr(key, "value").repartition(partitions or self.partitions, "key")
        return self._pipes.through(shuffled.sortWithinPartitions("key").select("value"), reducer)

    def finish(self, answer: Callable[[Location], DataFrame] | None) -> None:
        """Makes the last round the job's output, or else the `answer` that is made of that."""
        checkpoint, done = self._checkpoint, len(self._checkpoint.state.keys)
        if self._count < done:
            raise JobError(
                f"{checkpoint.output} has been through {done} rounds, and this job has "
                f"{self._count}; delete it, or name another"
            )
        if not answer and checkpoint.is_finished():
            say(f"{checkpoint.output} is finished already")
            return
        checkpoint.reopen()
        parts, place = checkpoint.last(), checkpoint.directory / "answer"
        if answer or checkpoint.state.edge_round:
            lines = answer(parts) if answer else self._last_text()
            self._write(lines, place, notes.MESSAGE, is_text=not answer)
            parts = place / "note=false"
        checkpoint.publish(parts, is_answer=bool(answer))

    def _write(
        self, lines: DataFrame, place: Location, note: str, is_text: bool
    ) -> dict[str, float]:
        """Writes plain text whatever the cluster's default, as the tools lack some codecs."""
        is_note = f"startswith(value, '\\t') AND value RLIKE r'{note}' AS note"
        stored = lines.selectExpr(as_stored("value", is_text) + " AS value", is_note)
        writer = stored.write.mode("overwrite").partitionBy("note")
        writer.option("mapreduce.fileoutputcommitter.marksuccessfuljobs", "false")
        writer.text(place.uri(), compression="none")
        self.scratch.delete()
        said = b"".join(part.read() for part in (place / "note=true").parts())
        return notes.totals(said.split(b"\n"), self._pipes)
