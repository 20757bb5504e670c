"""Graphviz and we find the same nodes and edges in DOT."""

import random
from collections import Counter

import pytest

from helpers import tool

IDS = ["a", "B2", "_c", "é", "7", "-.5", '"x y"', '"q\\"r"', '"s" + "t"', '"node"', "<<i>h</i>>"]
LISTING = r"""N { printf("%s\n", $.name); }
E { printf("%s\t%s\t%s\n", $.tail.name, $.head.name, aget($, "weight")); }"""


def random_dot(draw):
    kind, arrow = draw.choice([("digraph", "->"), ("Graph", "--")])

    def weight():
        return draw.choice(["", "", f" [color=red, weight={draw.randrange(1, 9)}]"])

    def operand(depth):
        if depth < 3 and draw.random() < 0.25:
            return draw.choice(["", "subgraph ", "subgraph s ", "subgraph t "]) + body(depth + 1)
        return draw.choice(IDS) + draw.choice(["", "", ":p", ":p:ne", ", a"])

    def statement(depth):
        if draw.random() < 0.2:
            return draw.choice([f"edge [weight={draw.randrange(1, 9)}]", "k=v", "node [shape=box]"])
        operands = [operand(depth) for _ in range(draw.randint(1, 3))]
        return f" {arrow} ".join(operands) + (weight() if len(operands) > 1 else "")

    def body(depth):
        ends = [";", ";\n", "; // a -> z\n", "; /* } */"]
        statements = (statement(depth) + draw.choice(ends) for _ in range(draw.randint(1, 4)))
        return "{ " + " ".join(statements) + " }"

    return f"{draw.choice(['', 'strict '])}{kind} {body(0)}\n", arrow == "->"


@pytest.mark.parametrize("seed", range(5))
def test_random_dot_has_the_edges_that_gvpr_lists(seed, tmp_path):
    draw, path = random.Random(seed), tmp_path / "graph.dot"
    for _ in range(60):
        text, is_directed = random_dot(draw)
        path.write_text(text, encoding="utf-8")
        listed = [
            line.split("\t") for line in tool("gvpr", "-q", LISTING, path).decode().splitlines()
        ]
        edges = [(row[0], row[1], row[2] or "1") for row in listed if len(row) == 3]
        edges += [(b, a, weight) for a, b, weight in edges if a != b and not is_directed]
        records = [line.split("\t") for line in tool("graph-ingest", path).decode().splitlines()]
        items = [(row[0], *f"{item}:1".split(":")[:2]) for row in records for item in row[2:]]
        assert [row[0] for row in records] == [row[0] for row in listed if len(row) == 1], text
        assert Counter(items) == Counter(edges), text
