"""Bloom filters, codecs and the order of ties, against Hadoop's own jars, which pyspark ships."""

import random
from pathlib import Path

import pyspark
import pytest

from helpers import refusal, tool

HERE = Path(__file__).parent
JARS = Path(pyspark.__file__).parent / "jars" / "*"


@pytest.fixture(scope="module")
def hadoop(tmp_path_factory):
    classes = tmp_path_factory.mktemp("classes")
    tool("javac", "-proc:none", "-cp", JARS, "-d", classes, HERE / "HadoopPeer.java")
    java = ["java", "-cp", f"{classes}:{JARS}", "HadoopPeer"]
    return lambda *arguments, stdin=None: tool(*java, *arguments, stdin=stdin)


def write_keys(path, seed):
    """Keys of every length modulo 4, with bytes over 127 in every place."""
    draw = random.Random(seed)
    keys = ["".join(draw.choices("abz09 é世😀", k=draw.randint(1, 12))) for _ in range(2000)]
    assert {len(key.encode()) % 4 for key in keys} == {0, 1, 2, 3}
    path.write_text("\n".join(keys) + "\n", encoding="utf-8")
    return path


@pytest.mark.parametrize(("bits", "hashes"), [(20_001, 5), (16_384, 1), (3_000_007, 13)])
def test_filters_are_the_same_bytes_and_give_the_same_answers(hadoop, tmp_path, bits, hashes):
    keys, others = write_keys(tmp_path / "keys", 1), write_keys(tmp_path / "others", 2)
    theirs = hadoop("build", keys, bits, hashes)
    ours = tool("bloom-build", "--format", "hadoop", "--bits", bits, "--hashes", hashes, keys)
    assert ours == theirs
    assert tool("bloom-test", "-c", "-", others, stdin=theirs) == hadoop("test", others, stdin=ours)


def test_hadoop_reads_our_union_of_its_filters(hadoop, tmp_path):
    for seed in (1, 2):
        keys = write_keys(tmp_path / f"keys{seed}", seed)
        (tmp_path / f"filter{seed}").write_bytes(hadoop("build", keys, 100_000, 7))
    union = tool("bloom-build", "--merge", tmp_path / "filter1", tmp_path / "filter2")
    assert [hadoop("test", tmp_path / f"keys{seed}", stdin=union) for seed in (1, 2)] == [
        b"2000\n"
    ] * 2


@pytest.mark.parametrize("count", [0, 100_000])
@pytest.mark.parametrize("codec", ["default", "bzip2"])
def test_its_default_codec_and_bzip2_are_read(hadoop, tmp_path, codec, count):
    text = "".join(f"{key}\n" for key in range(count)).encode()
    hadoop("compress", codec, tmp_path / "part", stdin=text)
    [part] = tmp_path.iterdir()
    assert tool("hll-count", part) == tool("hll-count", stdin=text)


@pytest.mark.parametrize("codec", ["Snappy", "LZ4"])
def test_its_other_codecs_are_refused_by_name(hadoop, tmp_path, codec):
    hadoop("compress", codec, tmp_path / "part", stdin=b"key\n" * 100_000)
    [part] = tmp_path.iterdir()
    for message in refusal("hll-count", part), refusal("hll-count", stdin=part.read_bytes()):
        assert codec in message.partition("compressed with")[2]


def random_graph(vertices):
    draw = random.Random(vertices)
    names = draw.sample(range(10 * vertices), vertices)
    return "".join(",".join(map(str, [it, *draw.choices(names, k=3)])) + "\n" for it in names)


@pytest.mark.slow
@pytest.mark.parametrize(
    "graph",
    [(HERE.parent / "examples/data/graph.txt").read_text(), *map(random_graph, (900, 30_000))],
    ids=["example", "small", "large"],
)
def test_ties_fall_as_in_a_local_job(hadoop, tmp_path, graph):
    rows = [line.split(",") for line in graph.splitlines()]
    states = {int(row[0]): [row[0] if at < 10 else "-1", *row[1:]] for at, row in enumerate(rows)}
    (tmp_path / "0").write_text("".join(f"{it}\t{','.join(states[it])}\n" for it in sorted(states)))
    hadoop("partition", tmp_path, 8)
    theirs = (tmp_path / "8" / "part-r-00000").read_text().splitlines()
    expected = dict(line.split(",")[0].split("\t") for line in theirs)

    def centroids(ties):
        records = tool("graph-ingest", "--from", "adjacency", stdin=graph.encode())
        records = tool("bfs-step", "--first", 10, "--steps", 8, "--ties", ties, stdin=records)
        fields = (line.split("\t") for line in records.decode().splitlines())
        return {row[0]: "-1" if row[3] == "-" else row[3] for row in fields}

    assert centroids("hadoop") == expected
    assert centroids("smallest") != expected
