"""What Graphviz and an XML parser make of our pictures."""

import json
import math
from itertools import combinations, pairwise
from pathlib import Path
from xml.etree import ElementTree

from helpers import tool

PROJECT = Path(__file__).parent.parent
NAMES = ['say "hi"', "<b>&amp;</b>", "back\\slash\\", "\\N \\G", "a;b -> c", "Zoë", "node"]


def texts(svg):
    return {text.text for text in ElementTree.fromstring(svg).findall(".//{*}text")}


def quoted(name):
    return '"' + name.replace('"', '""') + '"'


def test_names_in_dot_stay_text():
    edges = "".join(f"{quoted(a)},{quoted(b)}\n" for a, b in pairwise(NAMES))
    for step in (["bfs-step", "--first", 1], ["pagerank", "--records"], ["semicluster-step"]):
        records = tool(*step, stdin=f"from,to\n{edges}".encode())
        dot = tool("graph-export", "--to", "dot", "--no-results", stdin=records)
        assert texts(tool("dot", "-Tsvg", stdin=dot)) == set(NAMES)


def test_results_in_dot_stay_text():
    edges = "from,to\n" + "".join(f"{n},{n}\n" for n in range(len(NAMES)))
    for value in NAMES:
        records = tool("graph-step", "--program", "true", "--initial", value, stdin=edges.encode())
        dot = tool("graph-export", "--to", "dot", stdin=records)
        assert texts(tool("dot", "-Tsvg", stdin=dot)) == {value, *map(str, range(len(NAMES)))}


def test_names_in_a_plot_stay_text(tmp_path):
    table = f"{quoted(NAMES[0])},{quoted(NAMES[1])}\n1,2\n5,3\n"
    tool("kmeans-step", "-k", 2, "--plot", tmp_path / "plot.svg", stdin=table.encode())
    assert texts((tmp_path / "plot.svg").read_bytes()) >= set(NAMES[:2])


def pairings(directory):
    """The picture of the recipes, as DOT."""
    groups = tool("graph-communities", "--undirected", PROJECT / "examples/data/pairings.csv")
    tool("graph-centrality", "--by", "betweenness", "-o", directory / "scores", stdin=groups)
    return tool("graph-export", "--to", "dot", "--scores", directory / "scores", stdin=groups)


def test_vertices_do_not_overlap(tmp_path):
    vertices = json.loads(tool("neato", "-Tjson0", stdin=pairings(tmp_path)))["objects"]
    assert len(vertices) > 40
    for a, b in combinations(vertices, 2):
        (ax, ay), (bx, by) = (map(float, it["pos"].split(",")) for it in (a, b))
        wide, high = (36 * (float(a[side]) + float(b[side])) for side in ("width", "height"))
        assert math.hypot((ax - bx) / wide, (ay - by) / high) > 1, (a["name"], b["name"])


def test_the_readmes_picture_is_current(tmp_path):
    def styles(svg):
        """What does not depend on the version of Graphviz."""
        nodes = ElementTree.fromstring(svg).findall(".//{*}g[@class='node']")
        parts = ((node.find("{*}text"), node.find("{*}ellipse")) for node in nodes)
        return {text.text: (text.get("font-size"), shape.get("fill")) for text, shape in parts}

    stored = styles((PROJECT / "docs/pairings.svg").read_bytes())
    assert stored
    assert stored == styles(tool("neato", "-Tsvg", stdin=pairings(tmp_path)))
