"""Sorts a job's flags by where they go: to the tool, to its plan, or to a round of graph-ingest."""

import argparse
import hashlib
import itertools
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from . import JobError
from .pipes import Pipes

# The flags under the "Reading" headings in a graph tool's help. Each of these has a value,
READING_OPTIONS = (
    "--from",
    "--vertices",
    "--columns",
    "--weight",
    "--where",
    "--repeats",
    "--link",
    "--nodes",
    "--id",
    "--label",
    "--where-node",
    "--missing",
    "--delimiter",
    "--decimal",
    "--encoding",
    "--sheet",
    "--inline-weights",
    "--comments",
)
# and these have none.
READING_SWITCHES = (
    "--undirected",
    "--reverse",
    "--simple",
    "--bipartite",
    "--skip-bad-rows",
    "--header",
    "--no-header",
    "--ignore-counts",
)

# These name a file on the driver's machine, which is shipped.
FILE_OPTIONS = ("--sources", "--vertices", "--personalize")

# The driver sees to these.
OWN_FLAGS = ("-o", "--output", "--exit-code", "--phase", "--totals", "--part", "--opening")


class Flags(list[str]):
    """Words of a command line."""

    def has(self, flag: str) -> bool:
        return any(given.partition("=")[0] == flag for given in self)

    def value(self, flag: str) -> str | None:
        """That of the flag's last use."""
        found = None
        for given, following in itertools.pairwise([*self, None]):
            if given == flag:
                found = following
            elif given and given.startswith(f"{flag}="):
                found = given.removeprefix(f"{flag}=")
        return found

    def parted(
        self, options: Sequence[str], switches: Sequence[str] = ()
    ) -> tuple["Flags", "Flags"]:
        """The uses of these flags, each as one word, and the other words."""
        taken, others, words = Flags(), Flags(), iter(self)
        for word in words:
            if word in options:
                value = next(words, None)
                if value is None:
                    raise JobError(f"{word} needs a value; give one")
                taken.append(f"{word}={value}")
            elif word in switches or word.partition("=")[0] in options:
                taken.append(word)
            else:
                others.append(word)
        return taken, others


@dataclass(frozen=True)
class Options:
    """What the driver needs to know of the command line."""

    # These go to the tool.
    flags: Flags
    # These say when to stop, and go only to the tool's plan.
    limit_flags: list[str]
    # The first centres, or the flags that choose them.
    centres: bytes | None
    seeding_flags: list[str]
    # Only each name and its result are wanted.
    answer: bool

    @staticmethod
    def of(given: argparse.Namespace, others: list[str], pipes: Pipes) -> "Options":
        files, flags = Flags(word for word in others if word != "--").parted(FILE_OPTIONS)
        for flag in filter(flags.has, OWN_FLAGS):
            raise JobError(f"the driver runs the rounds and writes OUTPUT; drop {flag}")
        for flag, _, path in (word.partition("=") for word in files):
            flags.append(f"{flag}={pipes.ship(Path(path).read_bytes(), path)}")
        return Options(
            flags=flags,
            limit_flags=_spelled(
                ("--steps", given.steps), ("--max-steps", given.max_steps or None)
            ),
            centres=given.centers.read_bytes() if given.centers else None,
            seeding_flags=_spelled(("-k", given.k), ("--init", given.init)),
            answer=given.answer,
        )

    def description(self) -> list[str]:
        """What sets the rounds apart from another job's. More steps only add rounds."""
        centres = [hashlib.sha256(self.centres).hexdigest()] if self.centres else []
        return [*self.flags, *self.seeding_flags, *centres]


def _spelled(*pairs: tuple[str, object]) -> list[str]:
    return [f"{flag}={value}" for flag, value in pairs if value is not None]
