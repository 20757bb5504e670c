"""The jobs that read Parquet, GraphML and JSON."""

from job import Job, Peer, command, python

COUNTS = "grep -E '^(vertices|edges)' ours | cut -f2 | cmp - theirs"


def reading(extension: str) -> Job:
    """Only reads the graph, and counts it."""
    path = f"links.{extension}"
    peers = tuple(
        Peer(name, f"{python('peers.py')} {name.lower()}_{extension} {path} theirs", COUNTS)
        for name in ("igraph", "NetworkX")
    )
    return Job(f"read-{extension}", (path,), f"graph-report summary {path}", peers)


FILE_FORMATS = (
    Job(
        "read-parquet",
        ("edges.txt", "edges.parquet"),
        "pagerank --steps 20 edges.parquet",
        (command("from text", "pagerank --steps 20 edges.txt"),),
    ),
    reading("graphml"),
    reading("json"),
)
