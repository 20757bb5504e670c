"""Groups and scores against those of igraph and NetworkX, on graphs too large for slow versions."""

import random

import igraph
import networkx as nx
import pytest

from helpers import tool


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
    text = "".join(f"{a} {b} {weight}\n" for a, b, weight in graph.edges.data("weight"))
    printed = tool(*command, "--from", "edges", stdin=text.encode()).decode()
    return {name: rest for name, *rest in (line.split("\t") for line in printed.splitlines())}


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
    "hubs --normalize": lambda graph: nx.hits(nx.DiGraph(graph.edges()), tol=1e-14)[0],
    "authorities --normalize": lambda graph: nx.hits(nx.DiGraph(graph.edges()), tol=1e-14)[1],
}


@pytest.mark.parametrize("flags", MEASURES)
def test_centrality(graph, flags):
    rows = ask(graph, "graph-centrality", "--by", *flags.split())
    actual = {name: float(score) for name, (score,) in rows.items()}
    assert actual == pytest.approx(MEASURES[flags](graph), rel=1e-9)


def test_communities_are_connected_and_as_modular_as_igraphs(graph):
    found = groups(ask(graph, "graph-communities", "--weighted", "--answer"))
    ties = nx.MultiGraph(list(graph.edges(data=True)))
    assert all(nx.is_connected(ties.subgraph(members)) for members in found)
    random.seed(0)
    other = igraph.Graph.from_networkx(ties).community_leiden("modularity", weights="weight")
    assert nx.community.modularity(ties, found) > other.modularity - 0.001
