"""NetworkX, igraph and Graphviz read our attributes, and theirs survive our conversions."""

import json
import random

import igraph
import networkx as nx
import pytest
from scipy import stats
from sklearn import metrics

from helpers import tool

NODES = {
    "=1+1": {"zone": 1, "share": 0.5, "open": True, "code": "007", "note": '<b> & "c"'},
    'say "hi" <x>': {"zone": -2, "share": 2.0, "open": False, "code": "7", "note": "two\nlines"},
    "Zoë": {"share": 1e-9, "code": "x"},
    "alone": {"zone": 3},
}
NAMES = list(NODES)
TABLE = """\
id,zone,share,open,code,note
'=1+1,1,0.5,TRUE,007,"<b> & ""c\"""
"say ""hi"" <x>",-2,2,false,7,"two
lines"
Zoë,NA,1e-9,,x,
alone,3,,,,
"""
EDGES = [
    (NAMES[0], NAMES[1], {"weight": 2.5, "line": "red & <blue>", "since": 1999}),
    (NAMES[2], NAMES[0], {"weight": 1.0, "line": "7", "since": 2004}),
    (NAMES[2], NAMES[2], {"weight": 4.0, "line": "loop", "since": 2010}),
]

READERS = {
    "graphml": nx.read_graphml,
    "gexf": nx.read_gexf,
    "json": lambda path: nx.node_link_graph(json.loads(path.read_text())),
}
WRITERS = {
    "graphml": nx.write_graphml,
    "gexf": nx.write_gexf,
    "gml": nx.write_gml,
    "json": lambda graph, path: path.write_text(json.dumps(nx.node_link_data(graph))),
}


def typed(data, keys):
    """Python takes 1, 1.0 and True for equal, so the types are compared too."""
    return {key: (type(value), value) for key, value in data.items() if key in keys}


def assert_nodes(actual, expected):
    keys = {key for data in expected.values() for key in data}
    assert {name: typed(data, keys) for name, data in actual.items()} == {
        name: typed(data, keys) for name, data in expected.items()
    }


def from_tables(directory, form, *flags):
    (directory / "nodes.csv").write_text(TABLE)
    edges = "".join(json.dumps({"from": a, "to": b, **data}) + "\n" for a, b, data in EDGES)
    nodes, ours = directory / "nodes.csv", directory / "ours"
    tool("graph-export", "--nodes", nodes, "--to", form, "-o", ours, *flags, stdin=edges.encode())
    return ours


@pytest.mark.parametrize("directed", [True, False])
@pytest.mark.parametrize("form", READERS)
def test_networkx_reads_a_node_table(tmp_path, form, directed):
    graph = READERS[form](from_tables(tmp_path, form, *([] if directed else ["--undirected"])))
    assert (graph.is_directed(), graph.number_of_edges()) == (directed, len(EDGES))
    assert_nodes(graph.nodes, NODES)
    assert all(graph.edges[a, b]["weight"] == data["weight"] for a, b, data in EDGES)


@pytest.mark.parametrize("directed", [True, False])
def test_igraph_reads_a_node_table(tmp_path, directed):
    """igraph has no reader of GEXF, and takes node-link JSON as lists of dictionaries."""
    flags = [] if directed else ["--undirected"]
    data = json.loads(from_tables(tmp_path, "json", *flags).read_text())
    for graph in (
        igraph.Graph.DictList(data["nodes"], data["edges"], data["directed"], "id"),
        igraph.Graph.Read_GraphML(str(from_tables(tmp_path, "graphml", *flags))),
    ):
        assert (graph.is_directed(), graph.vs["id"]) == (directed, NAMES)
        assert sorted(graph.es["weight"]) == [1.0, 2.5, 4.0]
        for vertex, expected in zip(graph.vs, NODES.values(), strict=True):
            assert {key: vertex[key] for key in expected} == expected


@pytest.mark.parametrize("directed", [True, False])
@pytest.mark.parametrize("target", READERS)
@pytest.mark.parametrize("source", WRITERS)
def test_attributes_survive_a_conversion(tmp_path, source, target, directed):
    graph = nx.DiGraph() if directed else nx.Graph()
    # GML has no booleans.
    kept = {"zone", "share", "code", "note", *([] if source == "gml" else ["open"])}
    nodes = {name: {key: it[key] for key in it.keys() & kept} for name, it in NODES.items()}
    graph.add_nodes_from(nodes.items())
    graph.add_edges_from(EDGES)
    WRITERS[source](graph, tmp_path / "theirs")
    tool("graph-export", "--to", target, "-o", tmp_path / "ours", tmp_path / "theirs")
    ours = READERS[target](tmp_path / "ours")
    assert (ours.is_directed(), ours.number_of_edges()) == (directed, len(EDGES))
    assert_nodes(ours.nodes, nodes)
    for a, b, data in EDGES:
        assert typed(ours.edges[a, b], ["line", "since"]) == typed(data, ["line", "since"])
        assert ours.edges[a, b]["weight"] == data["weight"]


def test_graphviz_takes_attributes_for_data(tmp_path):
    drawn = json.loads(tool("dot", "-Tjson0", from_tables(tmp_path, "dot")))["objects"]
    assert [(it["name"], it.get("zone"), it.get("code")) for it in drawn[:2]] == [
        (NAMES[0], "1", "007"),
        (NAMES[1], "-2", "7"),
    ]
    assert drawn[0]["note"] == NODES[NAMES[0]]["note"]


def test_comparisons_against_scikit_learn_and_scipy(tmp_path):
    draw = random.Random(1)
    first = [draw.randrange(40) for _ in range(5000)]
    second = [value // 2 + draw.randrange(6) for value in first]
    for name, values in ("a", first), ("b", second):
        (tmp_path / name).write_text("".join(f"v{at} {it}\n" for at, it in enumerate(values)))
    printed = b"".join(
        tool("graph-report", "compare", kind, tmp_path / "a", tmp_path / "b")
        for kind in ("--partition", "--ranking")
    )
    ours = {key: float(it) for key, it in map(str.split, printed.decode().splitlines())}
    assert [ours[key] for key in ("ari", "nmi", "spearman", "kendall")] == pytest.approx(
        [
            metrics.adjusted_rand_score(first, second),
            metrics.normalized_mutual_info_score(first, second),
            stats.spearmanr(first, second).statistic,
            stats.kendalltau(first, second).statistic,
        ]
    )
