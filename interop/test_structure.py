"""Order, trees, cuts and routes against NetworkX's, on graphs too large for slow versions."""

import itertools
import random
import subprocess

import networkx as nx
import pytest

from helpers import rows_of, tool


def weighted(edges, low=1):
    draw, graph = random.Random(2), nx.DiGraph()
    graph.add_weighted_edges_from((str(a), str(b), draw.randrange(low, 90) / 10) for a, b in edges)
    return graph


@pytest.fixture(scope="module")
def graph():
    """So sparse that it has many components, cut vertices and bridges."""
    return weighted(nx.gnm_random_graph(3000, 4200, seed=1, directed=True).edges)


@pytest.fixture(scope="module")
def acyclic():
    return weighted(map(sorted, nx.gnm_random_graph(2000, 9000, seed=1).edges), low=-30)


def levels(graph):
    return {
        it: level for level, all_ in enumerate(nx.topological_generations(graph)) for it in all_
    }


def test_levels_and_the_longest_path(acyclic):
    actual = {name: int(level) for name, level in rows_of(acyclic, "graph-order")}
    assert actual == levels(acyclic)
    ((length, *path),) = rows_of(acyclic, "graph-order", "--longest")
    assert float(length) == pytest.approx(nx.dag_longest_path_length(acyclic))
    assert float(length) == pytest.approx(nx.path_weight(acyclic, path, "weight"))


def test_condensed_levels_and_cycles(graph):
    condensed = nx.condensation(graph)
    by_component = levels(condensed)
    expected = {name: by_component[it] for name, it in condensed.graph["mapping"].items()}
    rows = rows_of(graph, "graph-order", "--condense")
    assert {name: int(level) for name, level in rows} == expected
    with pytest.raises(subprocess.CalledProcessError) as answer:
        rows_of(graph, "graph-order", "--cycles")
    cyclic = {frozenset(it) for it in nx.strongly_connected_components(graph) if len(it) > 1}
    assert {frozenset(it.split()) for it in answer.value.stdout.decode().splitlines()} == cyclic


def test_sides():
    graph = weighted(nx.bipartite.gnmk_random_graph(900, 700, 1800, seed=1).edges)
    sides = {name: int(side) for name, side in rows_of(graph, "graph-report", "sides")}
    other = nx.bipartite.color(nx.Graph(graph))
    for members in nx.weakly_connected_components(graph):
        assert all(sides[it] == other[it] ^ other[min(members, key=int)] for it in members)


@pytest.mark.parametrize("flags", [[], ["--maximum"]])
def test_spanning_forest(graph, flags):
    find = nx.maximum_spanning_tree if flags else nx.minimum_spanning_tree
    expected = find(nx.MultiGraph(list(graph.edges(data=True))))
    ((total,),) = rows_of(graph, "graph-tree", "--total", *flags)
    assert float(total) == pytest.approx(expected.size("weight"))
    records = "".join("\t".join(row) + "\n" for row in rows_of(graph, "graph-tree", *flags))
    forest = nx.parse_graphml(tool("graph-export", "--to", "graphml", stdin=records.encode()))
    assert nx.is_forest(forest)
    assert forest.size() == expected.size()
    assert forest.size("weight") == pytest.approx(float(total))


def test_cuts(graph):
    ties = nx.Graph(graph)
    expected = sorted(nx.articulation_points(ties), key=int)
    assert [name for (name,) in rows_of(graph, "graph-cuts")] == expected
    bridges = sorted(sorted(map(int, ends)) for ends in nx.bridges(ties))
    assert [list(map(int, row)) for row in rows_of(graph, "graph-cuts", "--bridges")] == bridges


def test_negative_weights(acyclic):
    rows = rows_of(acyclic, "sssp-step", "--negative", "--source", "1", "--converge", "--answer")
    actual = {name: float(distance) for name, distance in rows if distance != "inf"}
    assert min(actual.values()) < 0
    assert actual == pytest.approx(nx.single_source_bellman_ford_path_length(acyclic, "1"))


def test_alternatives():
    grid = weighted(
        nx.convert_node_labels_to_integers(nx.grid_2d_graph(25, 25)).to_directed().edges
    )
    ends = ["--source", "3", "--target", "600"]
    rows = rows_of(grid, "graph-route", *ends, "--alternatives", 200)
    expected = itertools.islice(nx.shortest_simple_paths(grid, "3", "600", "weight"), 200)
    costs = pytest.approx([nx.path_weight(grid, path, "weight") for path in expected])
    assert [float(row[0]) for row in rows] == costs
    assert [nx.path_weight(grid, row[1:], "weight") for row in rows] == costs
    assert len({tuple(row[1:]) for row in rows if nx.is_simple_path(grid, row[1:])}) == 200


def test_matrix(graph, tmp_path):
    names = list(graph)[:40]
    (tmp_path / "among").write_text("\n".join(names))
    rows = rows_of(graph, "graph-route", "--among", tmp_path / "among")
    header, *rows = (line.split(",") for (line,) in rows)
    assert header[1:] == [row[0] for row in rows] == names
    for source, *costs in rows:
        reached = nx.single_source_dijkstra_path_length(graph, source)
        expected = [reached.get(name, float("inf")) for name in names]
        assert list(map(float, costs)) == pytest.approx(expected)
