"""Asks a tool, with `--phase plan`, what its job's next round is."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from . import JobError, say
from .pipes import NO_EDGES, Pipes


@dataclass(frozen=True)
class Plan:
    # If given, there is no round: the records are to be counted, as the total of this name.
    count: str | None = None
    # For both phases.
    flags: Sequence[str] = ()
    # If given, map reads the job's input again, and the last round's output behind this flag.
    previous: str | None = None
    # If not 0, the round can run without edges, which follow so many fields in its input.
    state_fields: int = 0


class Planner:
    def __init__(self, pipes: Pipes, command: Sequence[str]) -> None:
        self._pipes, self._command = pipes, [*command, "--phase", "plan"]
        self._last = ""
        # A tool that was built with an older library does not have this flag.
        if not pipes.attempt([*self._command, NO_EDGES], b"").returncode:
            self._command.append(NO_EDGES)

    def next(self, totals: Mapping[str, float]) -> Plan | None:
        """What follows the last plan, which led to `totals`; nothing if the job is done."""
        history = self._last + "".join(f"{key}\t{value!r}\n" for key, value in totals.items())
        try:
            answer = self._pipes.call(self._command, history.encode())
        except JobError as error:
            raise self._reworded(error) from None
        for warning in answer.stderr.decode().splitlines():
            if ": warning: " in warning:
                say(warning)
        self._last = answer.stdout.decode()
        rows = [line.split("\t", 1) for line in self._last.splitlines()]
        flags = [value for key, value in rows if key == "flag"]
        facts = dict(rows)
        fields = int(facts.get("state_fields", 0))
        return Plan(facts.get("count"), flags, facts.get("previous"), fields) if rows else None

    def _reworded(self, error: JobError) -> JobError:
        """The user has given no --phase, and should not hear of it."""
        said = str(error).partition("\n\nUsage:")[0]
        flags = re.findall(r"(?<![\w-])--?\w[\w-]*", said)
        if "cannot be used with" not in said or "--phase" not in flags:
            return JobError(said)
        flag = next(flag for flag in flags if flag != "--phase")
        return JobError(
            f"{flag} needs all of the input in one process; drop it, or run {self._command[0]} "
            "without Spark, which keeps what does not fit in memory on disk"
        )
