"""Runs the jobs in turn with their peers, and prints a Markdown table. Start it with bench/run.

The fastest of a job's peers comes first.
"""

import math
import os
import re
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass, replace
from pathlib import Path

from derived import DERIVED
from job import Job, python
from jobs import JOBS


@dataclass(frozen=True)
class Measurement:
    seconds: float
    megabytes: float
    # The part after the graph is loaded, where that is known.
    kernel: float = math.nan


def run(line: str, times_itself: bool = False) -> Measurement:
    """Runs a shell line. Its memory is the peak of its largest process."""
    start = time.perf_counter()
    process = subprocess.Popen(["bash", "-c", line], stdout=subprocess.PIPE, text=True)
    assert process.stdout
    printed = process.stdout.read()
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(f"{printed}failed: {line}")
    seconds, *kernel = map(float, printed.split()) if times_itself else [seconds]
    return Measurement(seconds, usage.ru_maxrss * 1024 / 1e6, *kernel)


def run_ours(job: Job) -> Measurement:
    if not job.times_kernel:
        return run(f"{job.command} > ours")
    whole = run(f"{job.command} --stats > ours 2> stats")
    stages = dict(re.findall(r": ([a-z ]+): at ([0-9.]+) s", Path("stats").read_text()))
    return replace(whole, kernel=float(stages["computed"]) - float(stages["graph built"]))


def provide(name: str) -> None:
    if Path(name).exists():
        return
    if name in DERIVED:
        run(f"{DERIVED[name]} > partial && mv partial {name}")
    else:
        run(f"{python('workloads.py')} {name}")


def typical(runs: list[Measurement]) -> Measurement:
    seconds = statistics.median(one.seconds for one in runs)
    kernel = statistics.median(one.kernel for one in runs)
    return Measurement(seconds, max(one.megabytes for one in runs), kernel)


def is_outclassed(own: list[Measurement], all_peers: dict[str, list[Measurement]]) -> bool:
    """Whether a peer's first run took so long that more would not make it the fastest."""
    return own[0].seconds > 5 * min(runs[0].seconds for runs in all_peers.values())


def measure(job: Job) -> None:
    for name in job.inputs:
        provide(name)
    ours: list[Measurement] = []
    theirs: dict[str, list[Measurement]] = {peer.name: [] for peer in job.peers}
    for round_number in range(job.rounds):
        # Freeing the last round's output is no part of the job.
        Path("ours").unlink(missing_ok=True)
        ours.append(run_ours(job))
        for peer in job.peers:
            if round_number and peer.times_itself and is_outclassed(theirs[peer.name], theirs):
                continue
            Path("theirs").unlink(missing_ok=True)
            theirs[peer.name].append(run(peer.command, peer.times_itself))
            if round_number == 0:
                run(peer.check)
    own = typical(ours)
    start = f"| {job.name} | {own.seconds:.3f} | {own.megabytes:.0f} |"
    peer_runs = {name: typical(runs) for name, runs in theirs.items()}
    for name, peer_run in sorted(peer_runs.items(), key=lambda peer: peer[1].seconds):
        ratios = f"{peer_run.seconds / own.seconds:.2f} | "
        ratios += f"{peer_run.kernel / own.kernel:.2f} " if job.times_kernel else ""
        print(f"{start} {name} | {peer_run.seconds:.3f} | {peer_run.megabytes:.0f} | {ratios}|")
    if not theirs:
        print(f"{start} | | | | |")
    sys.stdout.flush()


def name_the_processor() -> None:
    """The OpenBLAS in faiss's wheel does not know newer processors, and is then 4 times as slow."""
    features = Path("/proc/cpuinfo").read_text().split() if sys.platform == "linux" else []
    for feature, core in ("avx512f", "SkylakeX"), ("avx2", "Haswell"):
        if feature in features:
            os.environ.setdefault("OPENBLAS_CORETYPE", core)


def main(wanted: list[str]) -> None:
    if wanted == ["--list"]:
        print("\n".join(f"{job.name}\t{job.command}" for job in JOBS))
        return
    name_the_processor()
    os.chdir(os.environ["BENCH_DIR"])
    print("| job | s | MB | peer | its s | its MB | times as fast | the kernel alone |")
    print("|---|--:|--:|---|--:|--:|--:|--:|")
    for job in JOBS:
        if not wanted or any(name in job.name for name in wanted):
            measure(job)


if __name__ == "__main__":
    main(sys.argv[1:])
