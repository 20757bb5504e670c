"""What a job has done, so that it goes on from there when it is run again.

OUTPUT/_job.json lists the rounds with their totals, and the parts of the last. Those lie under
OUTPUT/_rounds while the job runs, and in OUTPUT when it has finished. If the last round holds only
the state, an earlier round is kept beside it for its edges.
"""

import json
from contextlib import suppress
from dataclasses import asdict, dataclass, field

from . import JobError, say
from .storage import Location


@dataclass
class State:
    # These describe the input and the command line, less the limits on steps.
    input: list[str]
    job: list[str]
    # For each round, what it ran and what that added up to.
    keys: list[str] = field(default_factory=list)
    totals: list[dict[str, float]] = field(default_factory=list)
    counts: dict[str, float] = field(default_factory=dict)
    # The size of each of the last round's parts, by name.
    parts: dict[str, int] = field(default_factory=dict)
    # The number of that round's reducers, or 0 if it is not known.
    partitions: int = 0
    # The round that has the edges, or 0 if the last round has them. Then its parts, and the number
    # of fields before the neighbours in its records.
    edge_round: int = 0
    edge_parts: dict[str, int] = field(default_factory=dict)
    edge_start: int = 0
    # The rounds are those of `cc-step --stars`.
    has_stars: bool = False


class Checkpoint:
    def __init__(self, output: Location, inputs: list[str], job: list[str]) -> None:
        self.output, self.directory = output, output / "_rounds"
        self._file, self._partial = output / "_job.json", output / "_job.json.partial"
        self._is_open = False
        fresh = State(inputs, job)
        self.state = self._stored() or State([], [])
        if output.parts() and (self.state.input, self.state.job) != (inputs, job):
            raise self.of_another_job()
        if not self._has_its_parts():
            say(f"{output} has lost some of its parts, so the job starts over")
            self.state = fresh
        elif self.state.input != inputs:
            if self.state.keys:
                raise self.of_another_job()
            self.state = fresh
        # An unfinished job may have failed on a mistyped flag. The keys show which rounds hold.
        self.state.job = job

    def of_another_job(self) -> JobError:
        return JobError(f"{self.output} holds another job's files; delete it, or name another")

    def place(self, number: int) -> Location:
        return self.directory / f"{number:05}"

    def lines(self, number: int) -> Location:
        return self.place(number) / "note=false"

    def last(self) -> Location:
        return self.lines(len(self.state.keys))

    def reopen(self) -> None:
        """Takes the parts of a finished job back, for a further round to read."""
        if self._is_open:
            return
        self._is_open = True
        (self.output / "_SUCCESS").delete()
        last, wanted = self.last(), self.state.parts
        kept = last.sizes()
        for name in kept.keys() - wanted.keys():
            (last / name).delete()
        for name in self.output.sizes():
            # After an interrupted move, a part may be in both places, and whole in only one.
            if name in wanted and kept.get(name) != wanted[name]:
                (self.output / name).move_to(last / name)
            else:
                (self.output / name).delete()
        self.save()

    def add_round(self, key: str, totals: dict[str, float], partitions: int, fields: int) -> None:
        """If the round has left the edges out, they follow so many `fields` in its input."""
        state = self.state
        earlier = {len(state.keys), state.edge_round} - {0}
        if not fields:
            state.edge_round, state.edge_parts = 0, {}
        elif not state.edge_round:
            state.edge_round, state.edge_parts = len(state.keys), state.parts
            state.edge_start = fields
        state.keys.append(key)
        state.totals.append(totals)
        state.parts, state.partitions = self.last().sizes(), partitions
        self.save()
        for number in earlier - {state.edge_round}:
            self.place(number).delete()

    def is_finished(self) -> bool:
        has_parts = self.output.sizes().keys() == self.state.parts.keys()
        return (self.output / "_SUCCESS").exists() and has_parts

    def publish(self, parts: Location, is_answer: bool) -> None:
        """Makes these parts the output. Records replace the rounds, but an answer cannot."""
        sizes = parts.sizes()
        for name in sizes:
            (parts / name).move_to(self.output / name)
        if not is_answer:
            self.state.parts, self.state.edge_round, self.state.edge_parts = sizes, 0, {}
            self.save()
        (self.output / "_SUCCESS").write(b"")
        if not is_answer:
            self.directory.delete()

    def save(self) -> None:
        """Not every file system renames onto a file. One of the two is whole at any moment."""
        self._partial.write(json.dumps(asdict(self.state)).encode())
        self._partial.move_to(self._file)

    def _stored(self) -> State | None:
        for file in filter(Location.exists, (self._file, self._partial)):
            with suppress(ValueError, TypeError):
                return State(**json.loads(file.read()))
        return None

    def _has_its_parts(self) -> bool:
        state = self.state
        found = self.last().sizes().items() | self.output.sizes().items()
        edges = self.lines(state.edge_round).sizes()
        return state.parts.items() <= found and state.edge_parts.items() <= edges.items()
