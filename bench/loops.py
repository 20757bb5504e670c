"""The jobs that run one process a step, and those on packed graphs."""

from job import Job, Peer, command

# The same 16M edges, with three kinds of names.
GRAPHS = {"integers": "edges", "users": "user_edges", "urls": "url_edges"}

STEP = "pagerank --records --steps 1"


def on_records(names: str) -> Job:
    """Twenty steps on whole records, beside one process and beside twenty copies."""
    records = f"{GRAPHS[names]}.ranks"

    def twenty(line: str) -> str:
        return f"cp {records} r; for _ in {{1..20}}; do {line}; done; cksum < r"

    def copy(name: str, line: str) -> Peer:
        return command(name, twenty(line), f"cksum < {records} | cmp - theirs")

    peers = (
        command("one process", f"cp {records} r; pagerank --steps 20 --records r -o r; cksum < r"),
        command("with a sync after each step", twenty(f"{STEP} r -o r; sync r")),
        copy("dd and mv", "dd if=r of=copy bs=128K status=none; mv copy r"),
        copy("cp", "cp r copy"),
    )
    inputs = (f"{GRAPHS[names]}.txt", records)
    return Job(f"loop-records-{names}", inputs, twenty(f"{STEP} r -o r"), peers, rounds=3)


def route(graph: str, file: str) -> str:
    """A route between two vertices that are two edges apart."""
    return f"read -r a b < {graph}.pair; graph-route --weight none --source $a --target $b {file}"


def on_a_packed_graph(names: str) -> tuple[Job, ...]:
    """Each job is beside one process that reads the text."""
    graph = GRAPHS[names]
    text, packed = f"{graph}.txt", f"{graph}.pack"

    def job(name: str, line: str, on_text: str, check: str = "cmp ours theirs") -> Job:
        inputs = (text, packed, f"{graph}.pair")
        return Job(f"packed-{name}-{names}", inputs, line, (command("on text", on_text, check),))

    step, search = f"{STEP} --graph {packed}", f"bfs-step --graph {packed}"
    ranks = (
        f"{step} --start -o s; for _ in {{2..19}}; do {step} s -o s; done;"
        f" pagerank --graph {packed} --steps 1 s"
    )
    hops = f"{search} --start --first 1 -o s; while {search} --exit-code s -o s; do :; done; cat s"
    return (
        job("pagerank", ranks, f"pagerank --steps 20 {text}"),
        job(
            "bfs",
            hops,
            f"bfs-step --first 1 --converge {text}",
            "cmp <(cut -f1,3- ours) <(cut -f1,3-6 theirs)",
        ),
        job("route", route(graph, packed), route(graph, text)),
        job(
            "packing",
            f"graph-ingest --pack {text}",
            f"graph-ingest {text}",
            "graph-ingest ours | cmp - theirs",
        ),
    )


LOOPS = (
    *(on_records(names) for names in GRAPHS),
    *on_a_packed_graph("integers"),
    *on_a_packed_graph("urls"),
    Job(
        "packed-route-long-path",
        ("long_path.txt", "long_path.pack", "long_path.pair"),
        route("long_path", "long_path.pack"),
        (command("on text", route("long_path", "long_path.txt")),),
    ),
)
