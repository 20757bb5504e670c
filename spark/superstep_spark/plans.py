"""Asks a tool, with `--phase plan`, what its job's next round is."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from .pipes import Pipes
from .rounds import say


@dataclass(frozen=True)
class Plan:
    # If given, there is no round: the records are to be counted, as the total of this name.
    count: str | None
    # For both phases.
    flags: list[str]
    # If given, map reads the job's input again, and the last round's output behind this flag.
    previous: str | None


class Planner:
    def __init__(self, pipes: Pipes, command: Sequence[str]) -> None:
        self._pipes, self._command = pipes, [*command, "--phase", "plan"]
        self._last = ""

    def next(self, totals: Mapping[str, float]) -> Plan | None:
        """What follows the last plan, which led to `totals`; nothing if the job is done."""
        history = self._last + "".join(f"{key}\t{value!r}\n" for key, value in totals.items())
        answer = self._pipes.call(self._command, history.encode())
        for warning in answer.stderr.decode().splitlines():
            if ": warning: " in warning:
                say(warning)
        self._last = answer.stdout.decode()
        rows = [line.split("\t", 1) for line in self._last.splitlines()]
        flags = [value for key, value in rows if key == "flag"]
        facts = dict(rows)
        return Plan(facts.get("count"), flags, facts.get("previous")) if rows else None
