"""The jobs of a classroom: grading, and supersteps of another program."""

from job import Job, command

GRADE = "solution-grade --tests class/tests --to gradebook class/submissions || test $? = 1"

# One process for each answer, two at a time.
EACH_ANSWER = (
    "cd class/submissions; printf '%s\\n' */* | xargs -P2 -n50 sh -c"
    " 'for f; do solution-diff --score ../tests/$(basename $f .txt).out $f; done; true' sh"
)
SAME_PASSES = "test $(grep -cx 1 theirs) = $(awk -F, 'NR > 1 {sum += $NF} END {print sum}' ours)"


def superstep(name: str, graph: str) -> Job:
    """Every vertex gets a message along each edge, and sends one. The program only replays that."""
    program = f"cat > /dev/null; cat {graph}.replies"
    line = f"graph-step --program '{program}' {graph}.pregel"
    inputs = (f"{graph}.txt", f"{graph}.replies", f"{graph}.pregel")
    return Job(f"superstep-{name}", inputs, line)


def unrelated(absolute: str) -> Job:
    line = f"(solution-diff --absolute {absolute} points1.txt points2.txt || test $? = 1)"
    return Job(f"diff-unrelated-{absolute}", ("points1.txt", "points2.txt"), line, rounds=3)


CLASSROOM = (
    Job(
        "grade-class",
        ("class.done",),
        f"({GRADE})",
        (command("solution-diff for each answer", f"({EACH_ANSWER})", SAME_PASSES),),
        rounds=3,
    ),
    *(unrelated(absolute) for absolute in ("0.001", "0.003", "0.01")),
    superstep("grid", "grid"),
    superstep("random", "scattered"),
)
