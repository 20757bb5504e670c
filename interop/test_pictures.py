"""Graphviz and an XML parser see a user's names as the text that they are."""

from itertools import pairwise
from xml.etree import ElementTree

from helpers import tool

NAMES = ['say "hi"', "<b>&amp;</b>", "back\\slash\\", "\\N \\G", "a;b -> c", "Zoë", "node"]


def texts(svg):
    return {text.text for text in ElementTree.fromstring(svg).findall(".//{*}text")}


def quoted(name):
    return '"' + name.replace('"', '""') + '"'


def test_names_in_dot_stay_text():
    edges = "".join(f"{quoted(a)},{quoted(b)}\n" for a, b in pairwise(NAMES))
    for step in (["bfs-step", "--first", 1], ["pagerank", "--records"], ["semicluster-step"]):
        records = tool(*step, stdin=f"from,to\n{edges}".encode())
        dot = tool("graph-export", "--to", "dot", stdin=records)
        assert texts(tool("dot", "-Tsvg", stdin=dot)) == set(NAMES)


def test_names_in_a_plot_stay_text(tmp_path):
    table = f"{quoted(NAMES[0])},{quoted(NAMES[1])}\n1,2\n5,3\n"
    tool("kmeans-step", "-k", 2, "--plot", tmp_path / "plot.svg", stdin=table.encode())
    assert texts((tmp_path / "plot.svg").read_bytes()) >= set(NAMES[:2])
