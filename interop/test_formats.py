"""The files that NetworkX and igraph write, and their reading of ours."""

import json
import random
from collections import Counter

import igraph
import networkx as nx
import pytest

from helpers import tool

NAMES = ["Zoë", "R&D <x>", 'say "hi"', "New York", "7", "a:1", "[b]", "#c", "東京", "alone"]


def random_edges(seed):
    draw = random.Random(seed)
    return [(*draw.choices(NAMES[:-1], k=2), draw.randrange(1, 99) / 4) for _ in range(40)]


def stored(edges, directed):
    back = [] if directed else [(b, a, weight) for a, b, weight in edges if a != b]
    return NAMES, Counter(edges + back)


def ingested(path):
    rows = [line.split("\t") for line in tool("graph-ingest", path).decode().splitlines()]
    items = [(row[0], *item.rsplit(":", 1)) for row in rows for item in row[2:]]
    return [row[0] for row in rows], Counter((a, b, float(weight)) for a, b, weight in items)


def write_json(data):
    return lambda graph, path: path.write_text(json.dumps(data(graph), indent=1))


WRITERS = {
    "graphml": nx.write_graphml,
    "gexf": nx.write_gexf,
    "gml": nx.write_gml,
    "node-link": write_json(nx.node_link_data),
    "cytoscape": write_json(nx.cytoscape_data),
}


@pytest.mark.parametrize("directed", [True, False])
@pytest.mark.parametrize("form", WRITERS)
def test_what_networkx_writes(tmp_path, form, directed):
    graph, edges = nx.MultiDiGraph() if directed else nx.MultiGraph(), random_edges(1)
    graph.add_nodes_from(NAMES, size=3)
    graph.add_weighted_edges_from(edges, year=1999)
    WRITERS[form](graph, tmp_path / "g")
    assert ingested(tmp_path / "g") == stored(edges, directed)


@pytest.mark.parametrize("directed", [True, False])
@pytest.mark.parametrize("form", ["graphml", "graphmlz", "gml"])
def test_what_igraph_writes(tmp_path, form, directed):
    graph, edges = igraph.Graph(directed=directed), random_edges(2)
    graph.add_vertices(NAMES)
    graph.add_edges([edge[:2] for edge in edges], {"weight": [edge[2] for edge in edges]})
    graph.write(str(tmp_path / "g"), format=form)
    assert ingested(tmp_path / "g") == stored(edges, directed)


def test_both_read_our_graphml_with_its_state(tmp_path):
    graph = nx.MultiDiGraph()
    graph.add_nodes_from(NAMES)
    graph.add_weighted_edges_from(random_edges(3))
    nx.write_graphml(graph, tmp_path / "g")
    records = tool("sssp-step", "--source", "Zoë", "--converge", tmp_path / "g")
    tool("graph-export", "--to", "graphml", "-o", tmp_path / "ours", stdin=records)
    ours = nx.read_graphml(tmp_path / "ours")
    assert Counter(ours.edges(data="weight")) == Counter(graph.edges(data="weight"))
    distances = {name: it for name, it in ours.nodes(data="distance") if it is not None}
    assert distances == nx.single_source_dijkstra_path_length(graph, "Zoë")
    theirs = igraph.Graph.Read_GraphML(str(tmp_path / "ours"))
    assert (theirs.vcount(), sorted(theirs.es["weight"])) == (
        len(NAMES),
        sorted(weight for *_, weight in graph.edges(data="weight")),
    )


def test_the_karate_club_comes_back_undirected(tmp_path):
    graph = nx.karate_club_graph()
    graph.add_edge(0, 0, weight=2)
    nx.write_graphml(graph, tmp_path / "g")
    records = tool("graph-communities", "--weighted", tmp_path / "g")
    tool("graph-export", "--to", "graphml", "-o", tmp_path / "ours", stdin=records)
    ours = nx.read_graphml(tmp_path / "ours", node_type=int)
    assert not ours.is_directed()
    assert nx.utils.edges_equal(ours.edges(data="weight"), graph.edges(data="weight"))
    groups = nx.utils.groups(dict(ours.nodes(data="group"))).values()
    modularity = float(tool("graph-report", "modularity", "--weighted", stdin=records))
    assert modularity == pytest.approx(nx.community.modularity(graph, groups))
