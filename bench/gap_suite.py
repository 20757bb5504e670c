"""The jobs on a packed graph, beside the GAP suite's reference code on its own binary files.

They run only if $GAP_DIR is a folder with that code's binaries. It prints no answer, so each check
runs it again and compares a figure from its analysis.
"""

import os

from job import Job, Peer

FIRST = "$(head -1 edges.txt | cut -d' ' -f1)"


def gap(line: str, figure: str, ours: str, name: str = "GAP") -> Peer:
    """`figure` takes from the analysis what the command `ours` prints."""
    check = f'cmp <("$GAP_DIR"/{line} -n1 -a | {figure}) <({ours})'
    return Peer(name, f'"$GAP_DIR"/{line} -n1 > theirs', check, times_itself=False)


REACHED = ("grep -oP '[0-9]+(?= nodes)' | tail -1", "grep -vc inf ours")
LEADER = ("grep -m1 -oP '^[0-9]+(?=:)'", "head -1 ours | cut -f1")
LARGEST = (
    "grep -m1 -oP '^[0-9]+:\\K.*'",
    "cut -f2 ours | sort | uniq -c | sort -nr | awk 'NR == 1 {print $1}'",
)


def on_edges(name: str, tool: str, peer: Peer) -> Job:
    inputs = ("edges.txt", "edges.pack", "edges.sg")
    return Job(f"gap-{name}", inputs, f"{tool} edges.pack", (peer,), rounds=9)


def on_grid(name: str, graph: str) -> Job:
    """GAP's default width of a bucket is 1. Widths from 100 to 1,000 are the fastest here."""
    flags = ("-d1", "-d1000")
    peers = tuple(gap(f"sssp -f grid.wsg -r0 {it}", *REACHED, f"GAP {it}") for it in flags)
    inputs = ("grid.txt", f"{graph}.txt", f"{graph}.pack", "grid.wsg")
    line = f"sssp-step --source 0 --converge --answer {graph}.pack"
    return Job(f"gap-{name}", inputs, line, peers, rounds=9)


ALL = (
    on_edges("pagerank", "pagerank --steps 20", gap("pr_spmv -f edges.sg -i20 -t0", *LEADER)),
    on_edges(
        "bfs",
        f"bfs-step --source {FIRST} --converge --answer",
        gap(f"bfs -f edges.sg -r {FIRST}", *REACHED),
    ),
    on_edges("components", "cc-step --converge --answer", gap("cc -f edges.sg", *LARGEST)),
    on_grid("sssp", "grid"),
    on_grid("sssp-sorted", "sorted_grid"),
)
GAP_SUITE = ALL if "GAP_DIR" in os.environ else ()
