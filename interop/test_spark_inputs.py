"""On Spark, each kind of file is read as one process reads it, however it is cut."""

import bz2
import gzip
import lzma
import re
from pathlib import Path

import pytest

from helpers import assert_close, lines, on_spark, tool
from superstep_spark import JobError, inputs, options

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("spark")]


@pytest.fixture(autouse=True)
def _small_splits(monkeypatch):
    monkeypatch.setattr(inputs, "SMALLEST_SPLIT", 200)


def text(top, row, end="", count=300):
    fields = (
        {"n": n, "a": 1 + n * 7 % 31, "b": 1 + n * 5 % 37, "w": 1 + n % 9} for n in range(count)
    )
    return (top + "".join(row.format(**it) + "\n" for it in fields) + end).encode()


REVERSED = text("target,source\n", "{a},{b}")
EDGE = '<edge source="{a}" target="{b}"/>'
RING = "".join(f"{(it + 298) % 300 + 1} {it % 300 + 1}\n" for it in range(1, 301))

CUT = {
    "reversed.csv": REVERSED,
    "excel.csv": text("\ufeffRoutes\r\n\r\nid;to;from;km\r\n", "{n};é{a};é{b};{w},5\r"),
    "gephi.csv": text("Source,Target,Type\n", '"{a}, x","{b}, x",Undirected'),
    "konect": text("% sym weighted\n", "{a} {b} {w} 1700000000"),
    "lists": text("", "{n}\t{a},{b}"),
    "triples.nt": text("", "<urn:{a}> <urn:p> <urn:{b}> ."),
    "edges.jsonl": text("", '{{"to": {a}, "from": {b}}}'),
    "giraph": text("", "[{n},0,[[{a},{w}]]]"),
    "records": text("", "{n}\t[adj]\t{a}\t{b}"),
    "replacement character": text("", "\ufffd{a}\t\u0085{b}"),
    "windows-1252": text("", "{a} {b}") + b"K\xf6ln Bonn\n",
}
NOT_CUT = {
    "two lines.csv": text("source,target\n", '{a},"{b}\nx,y"'),
    "late two lines.csv": REVERSED + b'a,"b\n' + b"c,d\n" * 500 + b'"\n',
    "g.mtx": text("%%MatrixMarket matrix coordinate pattern general\n37 37 300\n", "{a} {b}"),
    "g.gr": text("p sp 37 300\n", "a {a} {b} {w}"),
    "g.graph": f"300 300\n{RING}".encode(),
    "g.net": text("*Vertices 37\n*Arcs\n", "{a} {b}"),
    "g.tntp": text("<NUMBER OF NODES> 37\n<NUMBER OF LINKS> 300\n", "{a} {b} 9 9 {w} ;"),
    "g.gml": text("graph [\n", "edge [ source {a} target {b} ]", "]"),
    "g.graphml": text('<graphml><graph edgedefault="directed">', EDGE, "</graph></graphml>"),
    "g.gexf": text("<gexf><graph><edges>", EDGE, "</edges></graph></gexf>"),
    "g.json": text('{"nodes":[],"links":[', '{{"source":"{a}","target":"{b}"}},', '["a","b"]]}'),
    "drawn": text("| to | from |\n|---|---|\n", "| {a} | {b} |"),
    "g.csv.gz": gzip.compress(REVERSED),
    "g.csv.bz2": bz2.compress(REVERSED),
    "g.csv.xz": lzma.compress(REVERSED),
    "packed without an ending": gzip.compress(REVERSED),
    "utf-16": REVERSED.decode().encode("utf-16"),
    "old mac": REVERSED.replace(b"\n", b"\r"),
    "_hidden": REVERSED,
}


@pytest.mark.parametrize(
    ("name", "partitions"), [(it, n) for it in CUT for n in (2, 5)] + [(it, 3) for it in NOT_CUT]
)
def test_a_file_of_each_format(tmp_path, monkeypatch, name, partitions):
    (tmp_path / name).write_bytes((CUT | NOT_CUT)[name])
    mapped, map_splits = [], inputs._map
    monkeypatch.setattr(inputs, "_map", lambda *it: mapped.append(map_splits(*it)) or mapped[-1])
    actual = on_spark("ingest", tmp_path / name, tmp_path, "--partitions", partitions)
    assert lines(actual) == lines(tool("graph-ingest", tmp_path / name))
    if name in CUT:
        assert [it.rdd.getNumPartitions() for it in mapped] == [partitions]


def test_each_file_of_a_directory_has_its_own_header_and_keeps_its_place(tmp_path):
    directory = tmp_path / "in"
    directory.mkdir()
    (directory / "a").write_bytes(text("source,target\n", "{a},{b}", count=20))
    (directory / "b, [x] %20").write_bytes(text("target,source\n", "{a},{b}", count=2000))
    (directory / "c").touch()
    (directory / "d.xz").write_bytes(lzma.compress(REVERSED))
    (directory / "e").write_bytes(text("", "{b} {a}", count=20))
    assert lines(on_spark("ingest", directory, tmp_path)) == lines(tool("graph-ingest", directory))


def test_a_part_that_java_cannot_spell_is_not_left_out(tmp_path):
    (tmp_path / "in").mkdir()
    for name in ("a", "é"):
        (tmp_path / "in" / name).write_bytes(REVERSED)
    with pytest.raises(JobError, match="in/é: Spark does not see it"):
        on_spark("ingest", tmp_path / "in", tmp_path)


def test_a_graph_job_takes_the_reading_flags(tmp_path):
    (tmp_path / "g").write_bytes(text("p|q|r\n", "x{b}|y{n}|x{a}"))
    flags = ["--header", "--columns", "r,p", "--missing", "x2", "--source", "x1", "--steps", "2"]
    actual = on_spark("bfs", tmp_path / "g", tmp_path, *flags)
    assert lines(actual) == lines(tool("bfs-step", *flags, tmp_path / "g"))


@pytest.mark.parametrize(
    ("name", "flags"), [("roads.parquet", []), ("transit.xlsx", ["--sheet", "Connections"])]
)
def test_parquet_and_a_sheet_are_read(tmp_path, name, flags):
    path = Path(__file__).parent.parent / "examples" / "data" / name
    actual = on_spark("ingest", path, tmp_path, *flags)
    assert lines(actual) == lines(tool("graph-ingest", *flags, path))


@pytest.mark.parametrize("flags", [["--where", "w>3", "--where", "n!=7"], ["--bipartite"]])
def test_the_flags_that_need_only_a_row(tmp_path, flags):
    (tmp_path / "g").write_bytes(text("source,target,w,n\n", "{a},{b},{w},{n}"))
    actual = on_spark("ingest", tmp_path / "g", tmp_path, *flags)
    assert lines(actual) == lines(tool("graph-ingest", *flags, tmp_path / "g"))


def test_a_damaged_bzip2_file_is_refused(tmp_path):
    packed = bz2.compress(text("", "{n} {a}", count=40_000), compresslevel=1)
    (tmp_path / "g.bz2").write_bytes(packed[:4] + b"\0" + packed[5:])
    (tmp_path / "cut.bz2").write_bytes(packed[:-10])
    for name in ("g.bz2", "cut.bz2"):
        with pytest.raises(JobError, match=name):
            on_spark("ingest", tmp_path / name, tmp_path / name[0])


def test_text_in_subfolders_is_refused(tmp_path):
    (tmp_path / "in" / "day=1").mkdir(parents=True)
    (tmp_path / "in" / "day=1" / "g").write_bytes(REVERSED)
    with pytest.raises(JobError, match="day=1: only Parquet is read from subfolders"):
        on_spark("cc", tmp_path / "in", tmp_path)


def test_they_count_as_done_on_records_of_its_own(tmp_path):
    flags = ["--undirected", "--source", "1", "--steps", "1"]
    tool("bfs-step", *flags, "-o", tmp_path / "hops", stdin=REVERSED)
    actual = on_spark("bfs", tmp_path / "hops", tmp_path, *flags)
    assert lines(actual) == lines(tool("bfs-step", *flags, tmp_path / "hops"))


def test_the_driver_knows_every_reading_flag():
    section = tool("cc-step", "--help").decode().partition("\nReading edges:")[2]
    found = re.findall(r"^ {6}(--[a-z-]+)( <)?", section.partition("\nRunning:")[0], re.MULTILINE)
    assert {flag for flag, value in found if value} == set(options.READING_OPTIONS)
    assert {flag for flag, value in found if not value} == set(options.READING_SWITCHES)


def test_points_by_the_names_of_their_columns(tmp_path):
    (tmp_path / "p").write_bytes(text("id;y;name;x\n", "{n};{a},5;shop {n};{b}"))
    flags = ["--columns", "x,y", "-k", "3", "--steps", "2"]
    actual = on_spark("kmeans", tmp_path / "p", tmp_path, *flags)
    assert_close(tool("kmeans-step", *flags, tmp_path / "p"), actual, tmp_path)


@pytest.mark.parametrize(
    ("content", "flags"),
    [
        (text("", "{n}") + b"\xff\n\xfe\na\rb\n", []),
        (text("", '{n},"{a}\n{b}"'), ["--delimiter", ",", "--field", "2"]),
    ],
    ids=["bytes", "two lines"],
)
def test_keys_arrive_unharmed(tmp_path, content, flags):
    (tmp_path / "keys").write_bytes(content)
    actual = on_spark("hll", tmp_path / "keys", tmp_path, "--sketch", *flags)
    assert actual == tool("hll-count", "--sketch", *flags, tmp_path / "keys")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"a b 1\nb c x\n" + b"c d 1.5\n" * 300, r"/g:2: .*'x' is not a finite number"),
        (text("", "{a} {b} 1.5", "b c x\n"), r"/g \(from byte \d+\):\d+: .*'x' is not"),
        (text("", "{n}\t[adj]\t{a}")[:-1], "the last record is cut off"),
    ],
    ids=["first split", "later split", "cut off"],
)
def test_an_error_names_the_file(tmp_path, content, message):
    (tmp_path / "g").write_bytes(content)
    with pytest.raises(JobError, match=message):
        on_spark("cc", tmp_path / "g", tmp_path)


def test_a_mappers_warning_reaches_the_user(tmp_path, capfd):
    (tmp_path / "edges").write_text("a b\n#c d\n" + "b c\n" * 9)
    assert on_spark("ingest", tmp_path / "edges", tmp_path, "--from", "edges")
    assert "skipped as comments" in capfd.readouterr().err
