"""The manual's Python programs, Python's own printing, other readers of grades, and bubblewrap."""

import csv
import io
import json
import os
import shlex
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest
from pyspark.sql import Row

from helpers import ODD_NAME, lines, tool

EXAMPLES = Path(__file__).parent.parent / "examples"
NAMES = [ODD_NAME, 'it\'s "so"', "a, b: [c]", "back\\slash", "tab\there", "😀", "7"]


def grade(*flags):
    done = subprocess.run(["solution-grade", *map(str, flags)], stdout=subprocess.PIPE)
    assert done.returncode in (0, 1)
    return done.stdout


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(text.encode())


def test_shortest_paths_in_python_are_those_of_networkx(tmp_path):
    graph = nx.gnm_random_graph(60, 150, seed=1, directed=True)
    nx.set_edge_attributes(graph, {(a, b): (a * b % 9 + 1) / 4 for a, b in graph.edges}, "weight")
    nx.write_weighted_edgelist(graph, tmp_path / "g")
    program = shlex.join([sys.executable, str(EXAMPLES / "pregel/shortest.py"), "0"])
    flags = ["--from", "edges", "--initial", "inf", "--converge", "--answer"]
    rows = map(bytes.split, lines(tool("graph-step", "--program", program, *flags, tmp_path / "g")))
    reached = {int(name): float(value) for name, value in rows if value != b"inf"}
    assert reached == nx.single_source_dijkstra_path_length(graph, 0)


def test_a_students_mapper_and_reducer_mix_with_ours():
    records = tool("bfs-step", "--source", "dee", "--steps", 0, EXAMPLES / "data/friends.csv")
    mappers = (
        [sys.executable, EXAMPLES / "mapreduce/bfs_map.py"],
        ["bfs-step", "--phase", "map", "--no-combine"],
    )
    reducers = (
        [sys.executable, EXAMPLES / "mapreduce/bfs_reduce.py"],
        ["bfs-step", "--phase", "reduce"],
    )
    for _ in range(5):
        theirs, ours = (lines(tool(*mapper, stdin=records)) for mapper in mappers)
        assert theirs == ours
        records = tool("bfs-step", stdin=records)
        for reducer in reducers:
            assert lines(tool(*reducer, stdin=b"\n".join([*ours, b""]))) == lines(records)


@pytest.mark.parametrize("spell", [repr, ascii, json.dumps])
@pytest.mark.parametrize("shape", [dict, list])
def test_stripes_are_read_as_python_prints_them(spell, shape):
    stripes = {name: [(to, len(to) / 8) for to in NAMES[:at]] for at, name in enumerate(NAMES)}
    text = "".join(f"{spell(name)}\t{spell(shape(edges))}\n" for name, edges in stripes.items())
    graph = json.loads(tool("graph-export", "--to", "json", stdin=text.encode()))
    assert [node["id"] for node in graph["nodes"]] == NAMES
    edges = [(edge["source"], edge["target"], edge["weight"]) for edge in graph["edges"]]
    assert edges == [(name, *edge) for name, edges in stripes.items() for edge in edges]


def test_wrappers_are_read_as_numpy_and_spark_print_them(tmp_path):
    write(tmp_path / "key", "a\t0.25\t3\n")
    for row in (
        (np.str_("a"), np.float32(0.25), np.uint8(3)),
        ("a", np.array([0.25, 3])),
        Row(name="a", rank=0.25, hops=3),
    ):
        tool("solution-diff", tmp_path / "key", "-", stdin=repr(row).encode())


def test_other_programs_read_the_grades(tmp_path):
    name = '=1+1,"<b>&amp;'
    write(tmp_path / "t/q.out", "a 1\nb 2\n")
    write(tmp_path / "s" / name / "q", "a 1\nb ]]></failure>\x1b\uffff\n")
    flags = ["--tests", tmp_path / "t", "--partial", tmp_path / "s", "--to"]

    [row] = csv.DictReader(io.StringIO(grade(*flags, "csv").decode()))
    assert (row["student"], row["result"], row["score"]) == ("'" + name, "fail", "0.5")
    [student] = json.loads(grade(*flags, "json"))
    assert (student["student"], student["total"]) == (name, 0.5)

    results = json.loads(grade(*flags, "gradescope"))
    [test] = results["tests"]
    assert (results["score"], test["score"], test["max_score"]) == (0.5, 0.5, 1)
    assert (test["name"], test["status"]) == ("q", "failed")

    [suite] = ElementTree.fromstring(grade(*flags, "junit"))
    assert suite.attrib == {"name": name, "tests": "1", "failures": "1", "errors": "0"}
    assert "b ]]></failure>" in suite.find("testcase/failure").text


def test_the_sandbox_hides_the_key_and_protects_the_submissions(tmp_path):
    if subprocess.run([EXAMPLES / "sandbox", "true"], cwd=tmp_path).returncode:
        pytest.skip("this system does not allow bubblewrap's namespaces")
    write(tmp_path / "t/q.in", "2\n")
    write(tmp_path / "t/q.out", "4\n")
    programs = {
        "hangs": "setsid sleep 99 & sleep 99",
        "honest": "read n; echo $((n * 2)) > out; cat out",
        "peeks": f"cat {tmp_path}/t/q.out",
        "signals": f"kill -0 {os.getpid()} && echo 4",
        "writes": f"touch {tmp_path}/s/honest/note && echo 4",
    }
    for name, program in programs.items():
        write(tmp_path / "s" / name / "main", program)

    def results(command):
        book = grade("--tests", tmp_path / "t", "--run", command, "--timeout", 3, tmp_path / "s")
        return [row["result"] for row in csv.DictReader(io.StringIO(book.decode()))]

    wrapped = shlex.join([str(EXAMPLES / "sandbox"), "sh", "main"])
    assert results(wrapped) == ["timeout", "pass", "crashed", "crashed", "crashed"]
    assert results("sh main") == ["timeout", "pass", "pass", "pass", "pass"]
