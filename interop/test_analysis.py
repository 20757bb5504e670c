"""Groups and scores against those of igraph and NetworkX, on graphs too large for slow versions."""

import random

import igraph
import networkx as nx
import pytest

from helpers import rows_of


@pytest.fixture(scope="module")
def graph():
    """Directed and simple, with hubs, triangles, mutual pairs and weights in tenths."""
    draw, ties = random.Random(1), nx.powerlaw_cluster_graph(1500, 4, 0.5, seed=1).edges
    graph = nx.DiGraph()
    for a, b in ties:
        for ends in draw.choice([[(a, b)], [(b, a)], [(a, b), (b, a)]]):
            graph.add_edge(*map(str, ends), weight=draw.randrange(1, 30) / 10)
    return graph


def ask(graph, *command):
    """The rows that a tool prints, by name."""
    return {name: rest for name, *rest in rows_of(graph, *command)}


def groups(rows):
    members = {}
    for name, (label,) in rows.items():
        members.setdefault(label, set()).add(name)
    return sorted(members.values(), key=min)


def test_strong_components(graph):
    expected = sorted(nx.strongly_connected_components(graph), key=min)
    assert groups(ask(graph, "graph-scc", "--answer")) == expected


def test_triangles(graph):
    counts, shares = nx.triangles(nx.Graph(graph)), nx.clustering(nx.Graph(graph))
    actual = {name: tuple(map(float, row)) for name, row in ask(graph, "graph-triangles").items()}
    assert actual == {name: (counts[name], shares[name]) for name in graph}


def by_name(graph, measure, **options):
    other = igraph.Graph.from_networkx(graph)
    return dict(zip(other.vs["_nx_name"], getattr(other, measure)(**options), strict=True))


MEASURES = {
    "core": lambda graph: nx.core_number(nx.Graph(graph)),
    "betweenness --normalize": nx.betweenness_centrality,
    "betweenness --weighted": lambda graph: by_name(graph, "betweenness", weights="weight"),
    "harmonic": nx.harmonic_centrality,
    "harmonic --weighted --normalize": lambda graph: by_name(
        graph, "harmonic_centrality", mode="in", weights="weight"
    ),
    "closeness": nx.closeness_centrality,
    "closeness --weighted": lambda graph: nx.closeness_centrality(graph, distance="weight"),
    "eigenvector": lambda graph: by_name(graph, "eigenvector_centrality"),
    "eigenvector --weighted --normalize": lambda graph: nx.eigenvector_centrality(
        graph, weight="weight", tol=1e-16, max_iter=10_000
    ),
    "katz --alpha 0.03": lambda graph: nx.katz_centrality_numpy(graph, 0.03, normalized=False),
    "katz --alpha 0.02 --weighted --normalize": lambda graph: nx.katz_centrality_numpy(
        graph, 0.02, weight="weight"
    ),
    "degree --weighted": lambda graph: dict(graph.degree(weight="weight")),
    "in-degree --weighted": lambda graph: dict(graph.in_degree(weight="weight")),
    "hubs --normalize": lambda graph: nx.hits(nx.DiGraph(graph.edges()), tol=1e-14)[0],
    "authorities --normalize": lambda graph: nx.hits(nx.DiGraph(graph.edges()), tol=1e-14)[1],
}


@pytest.mark.filterwarnings("ignore:Some eigenvector centralities are nearly zero")
@pytest.mark.parametrize("flags", MEASURES)
def test_centrality(graph, flags):
    rows = ask(graph, "graph-centrality", "--by", *flags.split())
    actual = {name: float(score) for name, (score,) in rows.items()}
    assert actual == pytest.approx(MEASURES[flags](graph), rel=1e-9)


@pytest.mark.parametrize("direction", [[], ["--undirected"]])
def test_edge_betweenness(graph, direction):
    graph = nx.Graph(graph) if direction else graph
    rows = rows_of(graph, "graph-centrality", "--by", "edge-betweenness", *direction)
    other = igraph.Graph.from_networkx(graph)
    names, scores = other.vs["_nx_name"], other.edge_betweenness()
    ends, times = (frozenset, 2) if direction else (tuple, 1)
    expected = {
        ends(names[it] for it in edge.tuple): times * scores[edge.index] for edge in other.es
    }
    assert len(rows) == len(expected)
    assert {ends(row[:2]): float(row[2]) for row in rows} == pytest.approx(expected, rel=1e-9)


def cosine(ties, pairs):
    for a, b in pairs:
        yield a, b, len(nx.common_neighbors(ties, a, b)) / (ties.degree(a) * ties.degree(b)) ** 0.5


SIMILARITIES = {
    "jaccard": nx.jaccard_coefficient,
    "adamic-adar": nx.adamic_adar_index,
    "cosine": cosine,
}


@pytest.mark.parametrize("by", SIMILARITIES)
def test_similarity(graph, by):
    ties, rows = nx.Graph(graph), rows_of(graph, "fof", "--by", by, "--pairs", "--for", "7")
    scores = SIMILARITIES[by](ties, [("7", other) for other in nx.non_neighbors(ties, "7")])
    expected = {other: score for _, other, score in scores if score}
    assert {other: float(score) for _, other, score in rows} == pytest.approx(expected, rel=1e-9)


def test_communities_are_connected_and_as_modular_as_igraphs(graph):
    found = groups(ask(graph, "graph-communities", "--weighted", "--answer"))
    ties = nx.MultiGraph(list(graph.edges(data=True)))
    assert all(nx.is_connected(ties.subgraph(members)) for members in found)
    random.seed(0)
    other = igraph.Graph.from_networkx(ties).community_leiden("modularity", weights="weight")
    assert nx.community.modularity(ties, found) > other.modularity - 0.001
