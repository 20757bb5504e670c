"""The same jobs with other tools: `peers.py NAME INPUT ANSWER`.

Prints the seconds from the text file to the answer in memory. Start-up, imports and writing the
answer, which is only for checking, are left out. A peer that says when its graph is `loaded`
also prints the seconds from there.
"""

import json
import random
import sys
import time
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import duckdb
import faiss
import igraph
import networkit as nk
import networkx as nx
import numpy as np
import polars as pl
import rbloom
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse import csgraph, linalg
from sklearn.cluster import KMeans, kmeans_plusplus

# A peer returns how to make a table of its answer, which is done off the clock.
Answer = Callable[[], pl.DataFrame]


Graph = TypeVar("Graph")
STARTS: list[float] = []


def loaded(graph: Graph) -> Graph:
    """Notes that the kernel starts."""
    STARTS.append(time.perf_counter())
    return graph


def table(path: str) -> pl.DataFrame:
    return pl.read_csv(path, separator=" ", has_header=False)


def matrix(path: str) -> sparse.csr_array:
    return square(*(column.to_numpy() for column in table(path)))


def square(*columns: Any) -> sparse.csr_array:
    """Of sources, targets and perhaps weights."""
    sources, targets, *weights = columns
    size = max(sources.max(), targets.max()) + 1
    values = weights[0] if weights else np.ones(len(sources))
    return sparse.csr_array((values, (sources, targets)), shape=(size, size))


def named(edges: sparse.csr_array) -> NDArray[np.bool_]:
    """The ids that occur. The others are no vertices."""
    is_named: NDArray[np.bool_] = np.diff(edges.indptr) > 0
    is_named[edges.indices] = True
    return is_named


def by_vertex(edges: sparse.csr_array, values: NDArray[np.float64]) -> Answer:
    return lambda: pl.DataFrame([np.arange(len(values)), values]).filter(named(edges))


def ranks_of(edges: sparse.csr_array) -> NDArray[np.float64]:
    """After 20 steps."""
    totals, is_named = edges.sum(axis=1), named(edges)
    even: NDArray[np.float64] = is_named / is_named.sum()
    ranks, dangles, incoming = even, totals == 0, edges.T
    shares = 1 / np.where(dangles, 1, totals)
    for _ in range(20):
        jumping = 0.15 + 0.85 * ranks[dangles].sum()
        ranks = 0.85 * (incoming @ (ranks * shares)) + jumping * even
    return ranks


def scipy_pagerank(path: str) -> Answer:
    edges = matrix(path)
    return by_vertex(edges, ranks_of(edges))


def scipy_table(path: str) -> Answer:
    """nodes.csv with degree, PageRank and component. Its ids are 0 to n-1, so they are indices."""
    nodes = pl.read_csv("nodes.csv")
    sources, targets = (column.to_numpy() for column in table(path))
    size = len(nodes)
    edges = sparse.csr_array((np.ones(len(sources)), (sources, targets)), shape=(size, size))
    pattern = edges.astype(np.bool_)
    either_way = pattern + pattern.T
    degrees = np.diff(either_way.indptr) - either_way.diagonal()

    totals, ranks, change = edges.sum(axis=1), np.full(size, 1 / size), 1.0
    dangles, incoming = totals == 0, edges.T
    shares = 1 / np.where(dangles, 1, totals)
    while change >= 1e-9:
        jumping = (0.15 + 0.85 * ranks[dangles].sum()) / size
        ranks, earlier = 0.85 * (incoming @ (ranks * shares)) + jumping, ranks
        change = np.abs(ranks - earlier).sum()

    _, components = csgraph.connected_components(edges, directed=False)
    _, smallest = np.unique(components, return_index=True)
    ids = nodes["id"].to_numpy()
    added = {"degree": degrees, "pagerank": ranks, "component": smallest[components]}
    result = nodes.with_columns(pl.Series(name, values[ids]) for name, values in added.items())
    return lambda: result


def polars_named_pagerank(path: str) -> Answer:
    types = {"source": pl.Categorical, "target": pl.Categorical}
    rows = pl.read_csv(path, columns=["source", "target", "weight"], schema_overrides=types)
    edges = square(*(column.to_physical().to_numpy() for column in rows))
    ranks = ranks_of(edges)

    def by_name() -> pl.DataFrame:
        names = pl.concat([rows["source"], rows["target"]]).unique()
        return pl.DataFrame({"name": names, "rank": ranks[names.to_physical().to_numpy()]})

    return by_name


def duckdb_named_pagerank(path: str) -> Answer:
    duckdb.execute("CREATE TABLE paid AS SELECT source, target, weight FROM read_csv(?)", [path])
    duckdb.execute(
        "CREATE TABLE names AS SELECT source FROM paid UNION SELECT target FROM paid;"
        "SELECT a.rowid a, b.rowid b, weight FROM paid"
        " JOIN names a ON a.source = paid.source JOIN names b ON b.source = paid.target"
    )
    ranks = ranks_of(square(*duckdb.default_connection().fetchnumpy().values()))
    names = duckdb.execute("FROM names ORDER BY rowid")
    return lambda: pl.DataFrame([[name for (name,) in names.fetchall()], ranks], orient="col")


def networkit_pagerank(path: str) -> Answer:
    ranking = nk.centrality.PageRank(networkit_of_table(path, directed=True), tol=0)
    ranking.maxIterations = 20
    return networkit_answer(path, ranking.run().scores)


def igraph_pagerank(path: str) -> Answer:
    graph = igraph.Graph.Read_Ncol(path, directed=True)
    ranks = graph.pagerank()
    return lambda: pl.DataFrame([graph.vs["name"], ranks], orient="col")


def scipy_bfs(path: str) -> Answer:
    edges = matrix(path)
    with Path(path).open() as lines:
        source = int(lines.readline().split()[0])
    order, before = csgraph.breadth_first_order(edges, source)

    def hops() -> pl.DataFrame:
        distances = np.full(len(before), np.inf)
        distances[source] = 0
        for vertex in order[1:]:
            distances[vertex] = distances[before[vertex]] + 1
        return by_vertex(edges, distances)()

    return hops


def scipy_dijkstra(path: str) -> Answer:
    edges = matrix(path)
    return by_vertex(edges, csgraph.dijkstra(edges, indices=0, return_predecessors=True)[0])


def scipy_components(path: str) -> Answer:
    edges = matrix(path)
    return by_vertex(edges, csgraph.connected_components(edges, connection="weak")[1])


def scipy_scc(path: str) -> Answer:
    edges = loaded(matrix(path))
    return by_vertex(edges, csgraph.connected_components(edges, connection="strong")[1])


def networkit_graph(path: str, directed: bool = False) -> Any:
    return nk.graphio.EdgeListReader(" ", 0, directed=directed).read(path)


def networkit_of_table(path: str, directed: bool) -> Any:
    """Unlike its own reader, this keeps repeated edges."""
    sources, targets, *weights = (column.to_numpy() for column in table(path))
    size = max(sources.max(), targets.max()) + 1
    graph = nk.Graph(size, weighted=bool(weights), directed=directed)
    ends = (sources.astype(np.uint64), targets.astype(np.uint64))
    graph.addEdges((weights[0].astype(float), ends) if weights else ends)
    return graph


def networkit_answer(path: str, values: Callable[[], list[float]]) -> Answer:
    return lambda: by_vertex(matrix(path), np.array(values()))()


def networkit_components(path: str) -> Answer:
    # The algorithm does not keep its graph alive.
    graph = networkit_of_table(path, directed=False)
    found = nk.components.ConnectedComponents(graph).run()
    return networkit_answer(path, found.getPartition().getVector)


def networkit_dijkstra(path: str) -> Answer:
    found = nk.distance.Dijkstra(networkit_of_table(path, directed=True), 0, storePaths=False)
    return networkit_answer(path, found.run().getDistances)


def networkit_leiden(path: str) -> Answer:
    graph = loaded(networkit_graph(path))
    found = nk.community.ParallelLeiden(graph).run().getPartition()
    return lambda: pl.DataFrame([nk.community.Modularity().getQuality(found, graph)])


def igraph_leiden(path: str) -> Answer:
    random.seed(0)
    found = loaded(igraph.Graph.Read_Edgelist(path, directed=False)).community_leiden("modularity")
    return lambda: pl.DataFrame([found.modularity])


def networkit_plp(path: str) -> Answer:
    found = nk.community.PLP(loaded(networkit_graph(path)), maxIterations=10).run()
    return networkit_answer(path, found.getPartition().getVector)


def networkit_cores(path: str) -> Answer:
    cores = nk.centrality.CoreDecomposition(loaded(networkit_graph(path))).run()
    return networkit_answer(path, cores.scores)


def networkit_clustering(path: str) -> Answer:
    graph = loaded(networkit_graph(path))
    graph.removeSelfLoops()
    found = nk.centrality.LocalClusteringCoefficient(graph, turbo=True).run()
    return networkit_answer(path, found.scores)


def networkit_betweenness(path: str) -> Answer:
    found = nk.centrality.Betweenness(loaded(networkit_graph(path, directed=True))).run()
    return networkit_answer(path, found.scores)


def igraph_betweenness(path: str) -> Answer:
    graph = loaded(igraph.Graph.Read_Ncol(path, directed=True))
    scores = graph.betweenness()
    return lambda: pl.DataFrame([graph.vs["name"], scores], orient="col")


def scipy_tree(path: str) -> Answer:
    total = csgraph.minimum_spanning_tree(loaded(matrix(path)), overwrite=True).sum()
    return lambda: pl.DataFrame([total])


def igraph_tree(path: str) -> Answer:
    rows = table(path)
    graph, weights = igraph.Graph(edges=rows[:, :2].to_numpy(order="c")), rows[:, 2].to_numpy()
    total = weights[loaded(graph).spanning_tree(weights.tolist(), return_tree=False)].sum()
    return lambda: pl.DataFrame([total])


def networkit_tree(path: str) -> Answer:
    graph = loaded(networkit_of_table(path, directed=False))
    forest = nk.graph.KruskalMSF(graph)
    forest.run()
    total = forest.getTotalWeight()
    return lambda: pl.DataFrame([total])


def levels_along(path: str, order: Any) -> Answer:
    """The levels that one pass in `order` finds. They are right only if that order is."""

    def levels() -> pl.DataFrame:
        edges = matrix(path)
        found = np.zeros(edges.shape[0])
        for vertex in order:
            targets = edges.indices[edges.indptr[vertex] : edges.indptr[vertex + 1]]
            found[targets] = np.maximum(found[targets], found[vertex] + 1)
        return by_vertex(edges, found)()

    return levels


def scipy_order(path: str) -> Answer:
    """SciPy has no topological sort, but numbers the strong components in the reverse of one."""
    _, labels = csgraph.connected_components(loaded(matrix(path)), connection="strong")
    return levels_along(path, np.argsort(-labels))


def igraph_order(path: str) -> Answer:
    return levels_along(path, loaded(igraph.Graph.Read_Edgelist(path)).topological_sorting())


def networkit_order(path: str) -> Answer:
    graph = loaded(networkit_of_table(path, directed=True))
    return levels_along(path, nk.graphtools.topologicalSort(graph))


def igraph_cuts(path: str) -> Answer:
    cuts = loaded(igraph.Graph.Read_Edgelist(path, directed=False)).articulation_points()
    return lambda: pl.DataFrame([sorted(cuts)], orient="col")


def networkit_cuts(path: str) -> Answer:
    """A cut vertex is one in several blocks. Picking those out is off the clock."""
    graph = loaded(networkit_graph(path))
    blocks = nk.components.BiconnectedComponents(graph).run()
    return lambda: pl.DataFrame(
        np.flatnonzero(np.bincount(np.concatenate(blocks.getComponents())) > 1)
    )


def scipy_eigenvector(path: str) -> Answer:
    sources, targets = (column.to_numpy() for column in table(path))
    edges = loaded(square(sources, targets, (sources != targets).astype(float)))
    np.minimum(edges.data, 1, out=edges.data)
    _, vectors = linalg.eigs(edges.T, k=1, which="LR", v0=np.ones(edges.shape[0]))
    scores = np.abs(vectors[:, 0])
    return by_vertex(edges, scores / scores.max())


def igraph_eigenvector(path: str) -> Answer:
    warnings.filterwarnings("ignore", "Some eigenvector centralities are nearly zero")
    scores = loaded(igraph.Graph.Read_Edgelist(path)).simplify().eigenvector_centrality()
    return networkit_answer(path, lambda: scores)


def networkit_eigenvector(path: str) -> Answer:
    graph = loaded(networkit_graph(path, directed=True))
    graph.removeSelfLoops()
    scores = np.array(nk.centrality.EigenvectorCentrality(graph).run().scores())
    return networkit_answer(path, (scores / scores.max()).tolist)


def sklearn_kmeans(path: str) -> Answer:
    points = table(path).to_numpy(order="c")
    model = KMeans(64, init=points[:64], n_init=1, max_iter=50, tol=0).fit(points)
    return lambda: pl.DataFrame(model.cluster_centers_)


def sklearn_seeding(path: str) -> Answer:
    centres, _ = kmeans_plusplus(table(path).to_numpy(order="c"), 1024, random_state=0)
    return lambda: pl.DataFrame(centres)


def faiss_steps(path: str, k: int, steps: int) -> Answer:
    points = table(path).cast(pl.Float32).to_numpy(order="c")
    model = faiss.Kmeans(points.shape[1], k, niter=steps, max_points_per_centroid=len(points))
    model.train(points, init_centroids=points[:k])
    return lambda: pl.DataFrame(model.centroids)


def faiss_kmeans(path: str) -> Answer:
    return faiss_steps(path, 64, 50)


def faiss_wide_kmeans(path: str) -> Answer:
    return faiss_steps(path, 1024, 10)


def scipy_fof(path: str) -> Answer:
    edges = matrix(path).astype(np.int32)
    common = edges @ edges

    def best_counts() -> pl.DataFrame:
        strangers = common - common * (edges + sparse.eye_array(edges.shape[0], dtype=np.int32))
        return by_vertex(edges, strangers.max(axis=1).toarray())()

    return best_counts


def polars_distinct(path: str) -> Answer:
    count = pl.scan_csv(path, has_header=False).select(pl.first().approx_n_unique()).collect()
    return lambda: count


def duckdb_distinct(path: str) -> Answer:
    query = "SELECT approx_count_distinct(column0) FROM read_csv(?, header = false)"
    count = duckdb.execute(query, [path]).fetchall()
    return lambda: pl.DataFrame(count, orient="row")


def duckdb_exact_distinct(path: str) -> Answer:
    query = "SELECT count(DISTINCT column0) FROM read_csv(?, header = false)"
    count = duckdb.execute(query, [path]).fetchall()
    return lambda: pl.DataFrame(count, orient="row")


def duckdb_table(query: str, path: str) -> Answer:
    duckdb.execute(f"CREATE TABLE answer AS {query}", [path])
    return lambda: pl.DataFrame(duckdb.execute("FROM answer").fetchall(), orient="row")


def duckdb_degrees(path: str) -> Answer:
    """The number of other vertices that each has an edge to, unless that is 0."""
    edges = "read_csv(?, header = false, delim = ' ', names = [a, b])"
    return duckdb_table(f"SELECT a, count(DISTINCT b) FROM {edges} WHERE a != b GROUP BY a", path)


def duckdb_semi_join(path: str) -> Answer:
    keys, wanted = (f"read_csv({it}, header = false)" for it in ("?", "'wanted.txt'"))
    return duckdb_table(f"FROM {keys} a SEMI JOIN {wanted} b USING (column0)", path)


def rbloom_build(path: str) -> Answer:
    bloom = rbloom.Bloom(10_000_000, 0.01)
    with Path(path).open("rb") as lines:
        bloom.update(lines)
    return lambda: pl.DataFrame([bloom.approx_items])


def igraph_graphml(path: str) -> Answer:
    graph = igraph.Graph.Read_GraphML(path)
    return lambda: pl.DataFrame([graph.vcount(), graph.ecount()])


def igraph_json(path: str) -> Answer:
    """igraph has no reader of JSON. `TupleList` is faster than `DictList`."""
    links = json.loads(Path(path).read_bytes())["edges"]
    rows = ((link["source"], link["target"], link["weight"]) for link in links)
    graph = igraph.Graph.TupleList(rows, directed=True, weights=True)
    return lambda: pl.DataFrame([graph.vcount(), graph.ecount()])


def networkx_graphml(path: str) -> Answer:
    graph = nx.read_graphml(path)
    return lambda: pl.DataFrame([len(graph), graph.size()])


def networkx_json(path: str) -> Answer:
    graph = nx.node_link_graph(json.loads(Path(path).read_bytes()))
    return lambda: pl.DataFrame([len(graph), graph.size()])


if __name__ == "__main__":
    name, text, answer = sys.argv[1:]
    peer: Callable[[str], Answer] = globals()[name]
    STARTS.append(time.perf_counter())
    result = peer(text)
    end = time.perf_counter()
    print(*(end - start for start in STARTS))
    result().write_csv(answer, separator="\t", include_header=False)
