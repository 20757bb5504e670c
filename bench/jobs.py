"""What is measured. Commands are shell lines, run in the directory of the workloads."""

import shlex

from classroom import CLASSROOM
from file_formats import FILE_FORMATS
from gap_suite import GAP_SUITE
from job import HERE, Job, Peer, command, python
from loops import LOOPS


def checked(name: str, function: str, text: str, check: str) -> Peer:
    """A peer in peers.py."""
    return Peer(name, f"{python('peers.py')} {function} {text} theirs", check)


def agrees(view: str, tolerance: float) -> str:
    """`view` makes of our output what the peer writes."""
    return f"< ours {view} | solution-diff --tolerance {tolerance} theirs -"


def library(name: str, function: str, text: str, view: str, tolerance: float) -> Peer:
    return checked(name, function, text, agrees(view, tolerance))


def analysis(name: str, tool: str, text: str, check: str, peers: dict[str, str]) -> Job:
    """A job whose kernel is timed too. `peers` are the functions of each."""
    all_peers = tuple(checked(peer, function, text, check) for peer, function in peers.items())
    return Job(name, (text,), f"{tool} {text}", all_peers, rounds=3, times_kernel=True)


def copies(records: str) -> tuple[Peer, ...]:
    """Ways to copy a search's records through user space."""
    check = "cmp <(cut -f1,7- ours) <(cut -f1,7- theirs)"
    return (
        command("dd", f"dd if={records} bs=128K status=none", check),
        command("cat to cat", f"cat {records} | cat", check),
    )


def on_disk(name: str, tool: str, text: str = "edges.txt") -> Job:
    """A command in 100 MB, beside the same without a limit."""
    limited = f"ulimit -d 150000; {tool} --memory 100M {text}"
    return Job(f"disk-{name}", (text,), limited, (command("in memory", f"{tool} {text}"),))


def tenfold_on_disk(name: str, tool: str) -> Job:
    """Ten times the edges in 1 GB, beside the same without a limit, and beside `on_disk`."""
    text, tenth = "edges_tenfold.txt", on_disk(name, tool)
    peers = (
        command("in memory", f"{tool} {text}"),
        command("a tenth, in 100 MB", tenth.command, "test $(wc -l < ours) -gt $(wc -l < theirs)"),
    )
    limited = f"ulimit -d 1048576; {tool} --memory 1G {text}"
    return Job(f"disk-tenfold-{name}", (text, *tenth.inputs), limited, peers, rounds=2)


def beside_a_search(name: str, inputs: tuple[str, ...], line: str, check: str) -> Job:
    """A job without a peer, which is timed against one search of the grid."""
    peer = command("a search", "sssp-step --converge grid.tsv", check)
    return Job(f"shape-{name}", ("grid.txt", "grid.tsv", *inputs), line, (peer,))


def routes(name: str, pairs: str, text: str, flags: str = "") -> Job:
    """The last pair's cost is checked against a whole search."""
    check = (
        f"read -r a b < <(tail -1 {pairs}); sssp-step --source $a --converge {flags} {text}"
        " | graph-report path $b | cut -f1 | cmp - <(tail -1 ours | cut -f1)"
    )
    graph = "grid.tsv" if text == "grid.txt" else text
    line = f"graph-route --pairs {pairs} {flags} {graph}"
    return beside_a_search(name, (text, "trips.txt", pairs), line, check)


def as_cheap(text: str, tolerance: float) -> str:
    """Fails unless both sets of centres leave about the same cost."""
    cost = f"kmeans-step --cost {text} --centers {{}} 2> /dev/null | head -1"
    ours, theirs = cost.format("ours"), cost.format("theirs")
    return f"solution-diff --tolerance {tolerance} <({theirs}) <({ours})"


def searches(name: str, tool: str, text: str, peers: dict[str, str]) -> tuple[Job, ...]:
    """A search that writes its records, and one that writes its answer."""

    def job(suffix: str, flag: str, view: str) -> Job:
        all_peers = tuple(library(peer, it, text, view, 0) for peer, it in peers.items())
        return Job(name + suffix, (text,), f"{tool} --converge{flag} {text}", all_peers)

    return job("", "", "cut -f1,3"), job("-answer", " --answer", "cat")


def components(name: str, flags: str, view: str) -> Job:
    check = f"< ours {view} | solution-diff --partition theirs -"
    functions = {"Polars + SciPy": "scipy_components", "NetworKit": "networkit_components"}
    peers = tuple(checked(peer, it, "edges.txt", check) for peer, it in functions.items())
    return Job(name, ("edges.txt",), f"cc-step {flags} edges.txt", peers, rounds=3)


def beside_a_plain_read(name: str, flags: str) -> Job:
    """A read of the CSV export with flags that must leave some of its edges, but not all."""
    read = "graph-report summary export.csv"
    counts = "; ".join(f"{it}=$(grep ^edges {it} | cut -f2)" for it in ("ours", "theirs"))
    peer = command("the plain read", read, f"{counts}; ((0 < ours && ours < theirs))")
    return Job(f"table-{name}", ("export.csv",), f"{read} {flags}", (peer,))


LINK = "graph-table --link email,city --add component"
SEMI_JOIN = shlex.quote(str(HERE.parent / "examples" / "semi-join.sh"))
RANK = "pagerank --steps 20"
EIGENVECTOR = "graph-centrality --by eigenvector"
HITS = "graph-centrality --by hubs --undirected medium_path.txt"
FINDS_THE_RING = (
    "sssp-step --negative --source 1 --converge --from edges ring.txt 2>&1 | grep 'negative cycle'"
)

PAST_MEMORY = {
    "ingest": "graph-ingest",
    "pagerank": RANK,
    "bfs": "bfs-step --first 1 --converge",
    "cc": "cc-step --converge",
}
# The crate works in f32, updates in place and loses dangling rank, so only the leaders compare.
LEADERS = "sort -k2,2gr {} | head -10 | cut -f1 | sort"
SAME_LEADERS = f"cmp <({LEADERS.format('ours')}) <({LEADERS.format('theirs')})"
BEST_COUNT = "awk -F'[\\t:,]' '{print $1, $3 + 0}'"
# Two estimates of one count, which solution-diff would compare exactly if they were integers.
ESTIMATE = "awk '{print $NF + 0.5}'"
SAME_ESTIMATE = f"solution-diff --tolerance 0.04 <({ESTIMATE} theirs) <({ESTIMATE} ours)"
WIDE = "wide_blobs.txt"
FAR_CORNER = "cmp <(graph-report path 999999 ours) <(graph-report path 999999 theirs)"
AS_MODULAR = (
    "graph-report modularity ours | paste - theirs | awk '{ exit_status = $1 < $2 - 0.001;"
    ' print "modularity: ours " $1 ", theirs " $2 > "/dev/stderr"; exit exit_status }\''
)
# The peer changes labels in place and stops when few change, so it has other ones.
SAME_VERTICES = "cmp <(cut -f1 ours | sort) <(cut -f1 theirs | sort)"

JOBS = (
    Job(
        "pagerank",
        ("edges.txt",),
        f"{RANK} edges.txt",
        (
            Peer("graph crate", "graph-peer edges.txt theirs", SAME_LEADERS),
            library("Polars + SciPy", "scipy_pagerank", "edges.txt", "cat", 1e-9),
            checked("NetworKit", "networkit_pagerank", "edges.txt", SAME_LEADERS),
        ),
    ),
    Job(
        "pagerank-csv",
        ("export.csv",),
        f"{RANK} --weighted export.csv",
        (
            library("Polars + SciPy", "polars_named_pagerank", "export.csv", "cat", 1e-9),
            library("DuckDB + SciPy", "duckdb_named_pagerank", "export.csv", "cat", 1e-9),
        ),
    ),
    Job(
        "pagerank-urls",
        ("urls.txt",),
        "pagerank urls.txt",
        (library("igraph", "igraph_pagerank", "urls.txt", "cat", 1e-5),),
    ),
    *searches("bfs", "bfs-step --first 1", "edges.txt", {"Polars + SciPy": "scipy_bfs"}),
    Job(
        "bfs-one-step",
        ("edges.txt", "search.tsv"),
        "bfs-step search.tsv",
        copies("search.tsv"),
    ),
    Job(
        "bfs-one-wide-step",
        ("edges.txt", "frontier.tsv"),
        "bfs-step frontier.tsv",
        copies("frontier.tsv"),
    ),
    components("components", "--converge", "cut -f1,3"),
    components("components-answer", "--converge --answer", "cat"),
    *searches(
        "sssp",
        "sssp-step --source 0",
        "grid.txt",
        {"Polars + SciPy": "scipy_dijkstra", "NetworKit": "networkit_dijkstra"},
    ),
    Job(
        "sssp-sorted",
        ("grid.txt", "sorted_grid.txt"),
        "sssp-step --source 0 --converge sorted_grid.txt",
        (library("Polars + SciPy", "scipy_dijkstra", "sorted_grid.txt", "cut -f1,3", 0),),
    ),
    analysis(
        "communities",
        "graph-communities",
        "planted.txt",
        AS_MODULAR,
        {"NetworKit": "networkit_leiden", "igraph": "igraph_leiden"},
    ),
    analysis(
        "lpa", "lpa-step --steps 10", "planted.txt", SAME_VERTICES, {"NetworKit": "networkit_plp"}
    ),
    analysis(
        "cores",
        "graph-centrality --by core",
        "planted.txt",
        agrees("cat", 0),
        {"NetworKit": "networkit_cores"},
    ),
    analysis(
        "triangles",
        "graph-triangles",
        "edges.txt",
        agrees("cut -f1,3", 1e-12),
        {"NetworKit": "networkit_clustering"},
    ),
    analysis(
        "scc",
        "graph-scc --answer",
        "edges.txt",
        "solution-diff --partition theirs ours",
        {"Polars + SciPy": "scipy_scc"},
    ),
    analysis(
        "betweenness",
        "graph-centrality --by betweenness",
        "few_friends.txt",
        agrees("cat", 1e-9),
        {"igraph": "igraph_betweenness", "NetworKit": "networkit_betweenness"},
    ),
    analysis(
        "tree",
        "graph-tree --total",
        "grid.txt",
        agrees("cat", 0),
        {"Polars + SciPy": "scipy_tree", "igraph": "igraph_tree", "NetworKit": "networkit_tree"},
    ),
    analysis(
        "order",
        "graph-order",
        "ordered.txt",
        agrees("cat", 0),
        {"Polars + SciPy": "scipy_order", "igraph": "igraph_order", "NetworKit": "networkit_order"},
    ),
    analysis(
        "cuts",
        "graph-cuts",
        "planted.txt",
        "cmp ours theirs",
        {"igraph": "igraph_cuts", "NetworKit": "networkit_cuts"},
    ),
    analysis(
        "eigenvector",
        EIGENVECTOR,
        "edges.txt",
        "solution-diff --absolute 1e-9 theirs ours",
        {
            "Polars + SciPy": "scipy_eigenvector",
            "igraph": "igraph_eigenvector",
            "NetworKit": "networkit_eigenvector",
        },
    ),
    Job(
        "kmeans",
        ("blobs.txt",),
        "kmeans-step -k 64 --init first --steps 50 blobs.txt",
        (
            library("Polars + scikit-learn", "sklearn_kmeans", "blobs.txt", "cat", 1e-8),
            checked("Polars + faiss", "faiss_kmeans", "blobs.txt", as_cheap("blobs.txt", 0.01)),
        ),
    ),
    Job(
        "kmeans-wide",
        (WIDE,),
        f"kmeans-step -k 1024 --init first --steps 10 {WIDE}",
        (checked("Polars + faiss", "faiss_wide_kmeans", WIDE, as_cheap(WIDE, 0.01)),),
        rounds=3,
    ),
    Job(
        "kmeans-seeding",
        (WIDE,),
        f"kmeans-step -k 1024 --steps 0 {WIDE}",
        (checked("Polars + scikit-learn", "sklearn_seeding", WIDE, as_cheap(WIDE, 0.02)),),
        rounds=2,
    ),
    Job(
        "fof",
        ("friends.txt",),
        "fof --top 10 friends.txt",
        (library("SciPy, counts only", "scipy_fof", "friends.txt", BEST_COUNT, 0),),
    ),
    Job(
        "fof-jaccard",
        ("friends.txt",),
        "fof --by jaccard --top 10 friends.txt",
        (command("by count", "fof --top 10 friends.txt", SAME_VERTICES),),
    ),
    Job(
        "hll",
        ("keys.txt",),
        "hll-count keys.txt",
        (
            library("Polars", "polars_distinct", "keys.txt", ESTIMATE, 0.04),
            # DuckDB's sketch has only 64 registers.
            library("DuckDB", "duckdb_distinct", "keys.txt", ESTIMATE, 0.4),
            library("DuckDB, exact", "duckdb_exact_distinct", "keys.txt", ESTIMATE, 0.04),
            command("cuniq", "cuniq --no-stdin --mode estimate keys.txt", SAME_ESTIMATE),
        ),
    ),
    Job(
        "bloom",
        ("keys.txt",),
        "bloom-build --items 10000000 keys.txt",
        (
            library(
                "rbloom",
                "rbloom_build",
                "keys.txt",
                f"bloom-info | grep estimated-items | {ESTIMATE}",
                0.01,
            ),
        ),
    ),
    Job(
        "degrees",
        ("edges.txt",),
        "graph-centrality --by out-degree edges.txt",
        (library("DuckDB", "duckdb_degrees", "edges.txt", "awk '$2'", 0),),
    ),
    Job(
        "semi-join",
        ("keys.txt", "wanted.txt"),
        f"{SEMI_JOIN} wanted.txt 1 keys.txt",
        (checked("DuckDB", "duckdb_semi_join", "keys.txt", "cmp <(sort ours) <(sort theirs)"),),
    ),
    beside_a_plain_read("where-number", "--where 'weight>1'"),
    beside_a_plain_read("where-date", "--where 'time>=2020-10-01'"),
    beside_a_plain_read("repeats", "--repeats sum"),
    Job(
        "table-columns",
        ("edges.txt", "nodes.csv"),
        "graph-table --nodes nodes.csv --add degree,pagerank,component edges.txt",
        (library("Polars + SciPy", "scipy_table", "edges.txt", "tail -n +2", 1e-6),),
        rounds=3,
    ),
    Job(
        "table-link",
        ("one_city.csv", "small_city.csv"),
        f"{LINK} one_city.csv",
        (command("a tenth", f"{LINK} small_city.csv", "head -100001 ours | cmp - theirs"),),
    ),
    Job(
        "pipe-pagerank",
        ("edges.txt",),
        f"cat edges.txt | {RANK}",
        (command("from the file", f"{RANK} edges.txt"),),
    ),
    Job(
        "pipe-hll",
        ("keys.txt",),
        "cat keys.txt | hll-count",
        (command("from the file", "hll-count keys.txt"),),
    ),
    Job(
        "pipe-ingest",
        ("edges.txt",),
        f"graph-ingest edges.txt | {RANK}",
        (command("one process", f"{RANK} edges.txt"),),
    ),
    *FILE_FORMATS,
    *LOOPS,
    *GAP_SUITE,
    *CLASSROOM,
    Job(
        "start-up-100",
        ("tiny.txt",),
        "for _ in {1..100}; do bfs-step --source a tiny.txt; done",
        (command("cat", "for _ in {1..100}; do cat tiny.txt; done", "test -s ours"),),
    ),
    Job("tenfold", ("edges_tenfold.txt",), f"{RANK} edges_tenfold.txt", rounds=2),
    *(on_disk(name, tool) for name, tool in PAST_MEMORY.items()),
    on_disk("kmeans", "kmeans-step -k 64 --init first --steps 50", "blobs.txt"),
    *(tenfold_on_disk(name, tool) for name, tool in PAST_MEMORY.items()),
    Job("shape-path-bfs", ("path.txt",), "bfs-step --source 1 --converge path.txt"),
    Job("shape-path-sssp", ("path.txt",), "sssp-step --source 1 --converge path.txt"),
    Job("shape-path-cc", ("path.txt",), "cc-step --converge path.txt"),
    Job("shape-path-order", ("path.txt",), "graph-order path.txt"),
    Job("shape-path-cuts", ("path.txt",), "graph-cuts path.txt"),
    Job("shape-path-eigenvector", ("path.txt",), f"{EIGENVECTOR} --undirected path.txt", rounds=2),
    Job(
        "shape-path-hadoop", ("path.txt",), "bfs-step --source 1 --converge --ties hadoop path.txt"
    ),
    Job(
        "shape-path-lpa", ("shuffled_path.txt",), "lpa-step --converge shuffled_path.txt", rounds=2
    ),
    Job("shape-path-lpa-sorted", ("path.txt",), "lpa-step --converge path.txt", rounds=1),
    Job("shape-path-diameter-long", ("path.txt",), "graph-diameter path.txt", rounds=2),
    Job("shape-path-hits", ("path.txt", "medium_path.txt"), HITS, rounds=2),
    Job("shape-hubs-fof", ("hubs.txt",), "fof --top 3 hubs.txt", rounds=2),
    Job("shape-ring-negative", ("ring.txt",), FINDS_THE_RING),
    Job("shape-star-eigenvector", ("star.txt",), f"{EIGENVECTOR} --undirected star.txt"),
    Job("shape-star-pagerank", ("star.txt",), "pagerank star.txt"),
    Job("shape-star-cc", ("star.txt",), "cc-step --converge star.txt"),
    Job("shape-groups", ("groups.txt",), "hll-count --group-by 1 --field 2 groups.txt"),
    Job("shape-suffixes", ("suffixes.txt",), "cc-step --converge suffixes.txt"),
    Job("shape-sparse-ids", ("sparse.txt",), "cc-step --converge sparse.txt"),
    beside_a_search("target", (), "sssp-step --converge --target 999999 grid.tsv", FAR_CORNER),
    beside_a_search("negative", (), "sssp-step --converge --negative grid.tsv", "cmp ours theirs"),
    beside_a_search(
        "alternatives",
        (),
        "graph-route --source 0 --target 999999 --alternatives 100 grid.tsv",
        "cmp <(head -1 ours | cut -f1) <(graph-report path 999999 theirs | cut -f1)",
    ),
    routes("routes", "trips.txt", "grid.txt"),
    routes("routes-from-one", "errands.txt", "grid.txt"),
    routes("routes-close-knit", "introductions.txt", "planted.txt", "--undirected --weight none"),
    beside_a_search(
        "star-fof",
        ("small_star.txt",),
        "fof --top 3 small_star.txt",
        "tail -1 ours | grep -qx '100000.1:1,2:1,3:1'",
    ),
    beside_a_search(
        "keyless-diff",
        ("near.txt", "rounded.txt"),
        "solution-diff --tolerance 0.005 near.txt rounded.txt",
        "test ! -s ours",
    ),
    Job(
        "shape-path-diameter",
        ("short_path.txt",),
        "graph-diameter short_path.txt",
        (command("--exact", "graph-diameter --exact short_path.txt"),),
    ),
    Job("semicluster", ("random.txt",), "semicluster-step --steps 10 random.txt", rounds=2),
)
