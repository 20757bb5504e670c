"""`table_cat.py [SECONDS]`: runs the `table-cat` on the PATH on damaged copies of the samples.

Its decoders are in its binary, where libFuzzer does not reach. A finding is a run that hangs, dies
of a signal or has an internal error. Findings land in fuzz/artifacts.
"""

import io
import random
import resource
import subprocess
import sys
import time
import zipfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
SAMPLES = sorted((HERE.parent / "testdata" / "tables").iterdir())
FLAGS = {
    "friends.parquet": ["--explode", "2"],
    "points.parquet": ["--spread", "3"],
    "weights.parquet": ["--explode", "3,4", "--needed", "1,3"],
}
MEMORY_BYTES = 1 << 31


def damaged(data: bytes, draw: random.Random) -> bytes:
    """A zip archive stays whole around a damaged file, or its checksums would catch everything."""
    if data.startswith(b"PK"):
        old, copy = zipfile.ZipFile(io.BytesIO(data)), io.BytesIO()
        victim = draw.choice([it for it in old.namelist() if "sheet" in it or "content" in it])
        with zipfile.ZipFile(copy, "w") as new:
            for name in old.namelist():
                content = old.read(name)
                new.writestr(name, damaged(content, draw) if name == victim else content)
        return copy.getvalue()
    changed = bytearray(data)
    for _ in range(draw.randint(1, 4)):
        changed[draw.randrange(len(data))] = draw.choice([draw.randrange(256), *b"\0\1\xff19"])
    return bytes(changed)


def is_finding(data: bytes, flags: list[str]) -> bool:
    try:
        run = subprocess.run(["table-cat", *flags], input=data, capture_output=True, timeout=10)
    except subprocess.TimeoutExpired:
        return True
    return run.returncode not in (0, 2) or b"internal error" in run.stderr


def main(seconds: float) -> bool:
    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_BYTES, MEMORY_BYTES))
    draw, end, runs, findings = random.Random(), time.monotonic() + seconds, 0, 0
    while time.monotonic() < end:
        sample, runs = draw.choice(SAMPLES), runs + 1
        data = damaged(sample.read_bytes(), draw)
        if is_finding(data, FLAGS.get(sample.name, [])):
            findings += 1
            (HERE / "artifacts").mkdir(exist_ok=True)
            (HERE / "artifacts" / f"{findings}-{sample.name}").write_bytes(data)
    print(f"{runs} runs, {findings} findings")
    return findings > 0


if __name__ == "__main__":
    sys.exit(main(float(sys.argv[1]) if sys.argv[1:] else 120))
