"""Writes the folder `class`: 10 tests of 10,000 rows, and the answers of 300 students.

Each student has one of four styles, and the rows in an order of their own. A tenth of the answers
are wrong in most rows, and a fifth in ten.
"""

import random
from pathlib import Path

STYLES = ("{}\t{!r}\n", "{},{:.12g}\n", "({!r}, {!r})\n", "{} {!r}\r\n")

draw = random.Random(0)
for test in range(10):
    names = [f"page{row}" if test % 2 else row for row in range(10_000)]
    values = [draw.random() / 1000 if test % 4 < 2 else draw.randrange(50) for _ in names]
    rows = list(zip(names, values, strict=True))
    right = [[style.format(*row) for row in rows] for style in STYLES]
    wrong = [[style.format(name, 2 * value + 1) for name, value in rows] for style in STYLES]
    Path("class/tests").mkdir(parents=True, exist_ok=True)
    Path(f"class/tests/t{test}.out").write_text("".join(right[0]))
    for student in range(300):
        faults = draw.choices((0, 10, 9000), weights=(7, 2, 1))[0]
        lines = wrong[student % 4][:faults] + right[student % 4][faults:]
        draw.shuffle(lines)
        folder = Path(f"class/submissions/s{student}")
        folder.mkdir(parents=True, exist_ok=True)
        (folder / f"t{test}.txt").write_text("".join(lines))
