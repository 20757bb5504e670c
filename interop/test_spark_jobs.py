"""Every job on two executors gives what the tools give on one machine."""

import random
import shutil

import pytest

from helpers import ODD_NAME, assert_close, lines, on_spark, tool
from superstep_spark import JobError

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("spark")]


@pytest.fixture
def records(edges, tmp_path):
    tool("graph-ingest", edges, "-o", tmp_path / "records")
    return tmp_path / "records"


@pytest.mark.parametrize("flags", [[], ["--undirected", "--simple"]])
def test_ingest_keeps_the_order_of_neighbours(edges, tmp_path, flags):
    actual = on_spark("ingest", edges, tmp_path, "--from", "edges", *flags)
    assert lines(actual) == lines(tool("graph-ingest", edges, *flags))


def test_ingest_drops_only_the_header(edges, tmp_path):
    flags = ["--from", "edges", "--header"]
    (tmp_path / "titled").write_bytes(b"source\ttarget\tweight\n" + edges.read_bytes())
    actual = on_spark("ingest", tmp_path / "titled", tmp_path, *flags)
    assert lines(actual) == lines(tool("graph-ingest", edges))


@pytest.mark.parametrize(
    "command",
    [
        ["bfs-step", "--converge", "--source", ODD_NAME, "--source", "back\\slash"],
        ["bfs-step", "--steps", "0", "--source", "7"],
        ["sssp-step", "--converge", "--source", "7"],
        ["cc-step", "--converge"],
        ["lpa-step", "--steps", "3"],
        ["semicluster-step", "--steps", "3", "--max-size", "4"],
        ["fof", "--top", "5"],
        ["fof", "--directed", "--pairs"],
    ],
    ids=" ".join,
)
def test_graph_jobs_agree_exactly(records, tmp_path, command):
    actual = on_spark(command[0], records, tmp_path, *command[1:])
    assert lines(actual) == lines(tool(*command, records))


def test_edges_are_ingested_first_and_a_file_of_sources_is_shipped(edges, tmp_path):
    (tmp_path / "seeds").write_text("far\n12\n")
    flags = ["--sources", tmp_path / "seeds", "--steps", "2"]
    actual = on_spark("bfs", edges, tmp_path, "--from", "edges", *flags)
    assert lines(actual) == lines(tool("bfs-step", *flags, edges))


def test_a_tool_of_ones_own_runs_by_its_path(edges, tmp_path):
    actual = on_spark(
        shutil.which("widest-path"),
        edges,
        tmp_path,
        "--from",
        "edges",
        "--source",
        "0",
        "--steps",
        3,
    )
    assert lines(actual) == lines(tool("widest-path", "--source", "0", "--steps", "3", edges))


def test_the_tool_says_when_to_stop_and_why(tmp_path, capfd):
    (tmp_path / "pair").write_text("a\t[adj]\tb\nb\t[adj]\n")
    actual = on_spark("lpa", tmp_path / "pair", tmp_path)
    assert "swings between two states" in capfd.readouterr().err
    assert lines(actual) == lines(tool("lpa-step", "--steps", "2", tmp_path / "pair"))


@pytest.mark.parametrize("flags", [["--tolerance", "1e-4"], ["--weighted", "--steps", "3"]])
def test_pagerank(records, tmp_path, flags):
    on_spark("pagerank", records, tmp_path, *flags)
    actual = tool("pagerank", "--steps", "0", tmp_path / "out")
    assert_close(tool("pagerank", *flags, records), actual, tmp_path)


@pytest.mark.parametrize("seeding", [["-k", "3", "--init", "first"], ["--centers", "centres"]])
def test_kmeans(tmp_path, seeding, monkeypatch):
    monkeypatch.chdir(tmp_path)
    draw = random.Random(2)
    rows = [f"{draw.gauss(i % 3 * 5, 1)},{draw.gauss(i % 2, 1)}\n" for i in range(3000)]
    (tmp_path / "points").write_text("x,y\n" + "".join(rows))
    (tmp_path / "centres").write_text("0 0\n4 4\n9 0\n")
    actual = on_spark("kmeans", tmp_path / "points", tmp_path, *seeding)
    assert_close(tool("kmeans-step", "--converge", *seeding, "points"), actual, tmp_path)


def test_bloom_sections_are_shared_among_reducers(edges, tmp_path):
    on_spark("bloom", edges, tmp_path, "--items", "400000")
    assert len(list((tmp_path / "out").glob("part-*"))) > 1
    expected = tool("bloom-build", "--items", "400000", edges)
    assert tool("bloom-build", "--merge", tmp_path / "out") == expected


@pytest.mark.parametrize("flags", [["--sketch"], ["--group-by", "1", "--field", "2"]])
def test_hll(edges, tmp_path, flags):
    actual = on_spark("hll", edges, tmp_path, *flags)
    assert lines(actual) == lines(tool("hll-count", *flags, edges))


def test_hll_groups_of_several_fields(tmp_path):
    visits = tmp_path / "visits"
    visits.write_text("page,day,user\n/,mon,a\n/,mon,b\n/,tue,a\n,mon,c\n")
    flags = ["--delimiter", ",", "--header", "--group-by=page,day", "--field", "user"]
    actual = on_spark("hll", visits, tmp_path, *flags)
    assert lines(actual) == lines(b"/\tmon\t2\n/\ttue\t1\n\tmon\t1\n")


def test_an_empty_graph_has_an_empty_answer(tmp_path):
    (tmp_path / "empty").touch()
    assert on_spark("cc", tmp_path / "empty", tmp_path) == b""


def test_a_failed_job_gives_the_tools_message_and_may_be_mended(records, tmp_path):
    # Two reducers notice, and either may be the first.
    with pytest.raises(JobError, match=r"^bfs-step: .*(no vertex 'nobody'|'nobody' has no record)"):
        on_spark("bfs", records, tmp_path, "--source", "nobody")
    assert not (tmp_path / "out" / "_SUCCESS").exists()
    assert on_spark("bfs", records, tmp_path, "--source", "7", "--steps", "1")
    with pytest.raises(JobError, match="another job's files"):
        on_spark("cc", records, tmp_path)


def test_the_best_ranks_and_then_more_of_them(edges, tmp_path, capfd):
    for top in (3, 20):
        flags = ["--steps", "2", "--top", top]
        actual, expected = (
            on_spark("pagerank", edges, tmp_path, *flags),
            tool("pagerank", *flags, edges),
        )
        assert_close(expected, actual, tmp_path)
        assert actual.split(b"\t")[0] == expected.split(b"\t")[0]
    assert "round 4 was done before" in capfd.readouterr().err


def test_only_the_answer(edges, tmp_path):
    flags = ["--source", "7", "--steps", "2", "--answer"]
    assert lines(on_spark("sssp", edges, tmp_path, *flags)) == lines(
        tool("sssp-step", *flags, edges)
    )


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("pagerank --trace", "--trace needs all of the input in one process"),
        ("cc --graph packed", "--graph needs all of the input in one process"),
        ("cc --repeats sum", "--repeats need the whole input"),
        ("bfs --source 1 --nodes people.csv --label name", "apply them first, with graph-ingest"),
        ("kmeans -k 2 --assign --cost", "--assign|--cost"),
        ("bfs --source 1 --target 2", "--target needs all"),
        ("bfs --first 2", "name them with --sources"),
        ("cc -o elsewhere", "drop -o"),
        ("cc --mistyped", "unexpected argument '--mistyped'"),
    ],
)
def test_what_no_job_can_do_is_refused_in_the_users_words(edges, tmp_path, command, message):
    job, *flags = command.split()
    with pytest.raises(JobError, match=message) as raised:
        on_spark(job, edges, tmp_path, *flags)
    assert "--phase" not in str(raised.value)


def test_a_finished_job_goes_on_for_more_steps(tmp_path, capfd):
    path = tmp_path / "path"
    path.write_text("a b\nb c\nc d\n")
    on_spark("bfs", path, tmp_path, "--source", "a", "--max-steps", "2")
    assert "raise --max-steps" in capfd.readouterr().err
    actual = on_spark("bfs", path, tmp_path, "--source", "a", "--max-steps", "9")
    assert "round 3 was done before" in capfd.readouterr().err
    assert lines(actual) == lines(tool("bfs-step", "--source", "a", "--converge", path))
    with pytest.raises(JobError, match="has been through 5 rounds"):
        on_spark("bfs", path, tmp_path, "--source", "a", "--steps", "1")


def test_a_finished_job_is_run_again_only_if_it_has_lost_a_part(edges, tmp_path, capfd):
    expected = on_spark("ingest", edges, tmp_path)
    assert on_spark("ingest", edges, tmp_path) == expected
    assert "is finished already" in capfd.readouterr().err
    for count in (1, 3):
        for part in sorted((tmp_path / "out").glob("part-*"))[:count]:
            part.unlink()
        assert on_spark("ingest", edges, tmp_path) == expected
        assert "starts over" in capfd.readouterr().err


def test_a_mended_flag_keeps_the_round_of_ingest(edges, tmp_path, capfd):
    with pytest.raises(JobError, match="nobody"):
        on_spark("bfs", edges, tmp_path, "--source", "nobody")
    assert on_spark("bfs", edges, tmp_path, "--source", "7", "--steps", "1")
    assert "round 1 was done before" in capfd.readouterr().err


def test_a_cluster_that_compresses_its_output(spark, edges, tmp_path):
    settings = spark.sparkContext._jsc.hadoopConfiguration()
    settings.set("mapreduce.output.fileoutputformat.compress", "true")
    try:
        actual = on_spark("cc", edges, tmp_path, "--steps", "1")
    finally:
        settings.unset("mapreduce.output.fileoutputformat.compress")
    assert lines(actual) == lines(tool("cc-step", edges))


def test_personalised_ranks(edges, tmp_path):
    (tmp_path / "jumps").write_text(f"7\t2\n{ODD_NAME}\t1\n", encoding="utf-8")
    flags = ["--personalize", tmp_path / "jumps", "--steps", "2"]
    on_spark("pagerank", edges, tmp_path, *flags)
    actual = tool("pagerank", "--steps", "0", tmp_path / "out")
    assert_close(tool("pagerank", *flags, edges), actual, tmp_path)


def test_a_long_path_takes_few_rounds(tmp_path, capfd):
    (tmp_path / "path").write_text("".join(f"{it} {it + 1}\n" for it in range(1, 100_000)))
    actual = on_spark("cc", tmp_path / "path", tmp_path)
    assert lines(actual) == lines(tool("cc-step", "--converge", tmp_path / "path"))
    assert 20 < capfd.readouterr().err.count(" is done") < 40


def test_components_go_on_by_steps_from_steps(tmp_path):
    (tmp_path / "path").write_text("".join(f"{it} {it + 1}\n" for it in range(1, 8)))
    on_spark("cc", tmp_path / "path", tmp_path, "--steps", "6")
    actual = on_spark("cc", tmp_path / "path", tmp_path)
    assert lines(actual) == lines(tool("cc-step", "--converge", tmp_path / "path"))


def test_later_rounds_keep_the_edges_apart_whatever_the_paths_and_partitions(edges, tmp_path):
    directory = tmp_path / "a, {b} [c]*"
    for steps, partitions in [(2, 3), (3, 5)]:
        flags = ["--source", "7", "--steps", steps, "--answer"]
        actual = on_spark("sssp", edges, directory, *flags, "--partitions", partitions)
        assert lines(actual) == lines(tool("sssp-step", *flags, edges))
    state = b"".join(it.read_bytes() for it in directory.glob("out/_rounds/00004/note=false/part*"))
    assert {line.count(b"\t") for line in state.splitlines()} == {5}


def test_a_move_that_has_copied_but_not_deleted_blocks_no_rerun(edges, tmp_path, capfd):
    expected, output = on_spark("ingest", edges, tmp_path), tmp_path / "out"
    last = output / "_rounds" / "00001" / "note=false"
    last.mkdir(parents=True)
    first, second, _ = sorted(output.glob("part-*"))
    for part in (first, second):
        shutil.copy(part, last)
    second.write_bytes(second.read_bytes()[:9])
    shutil.copy(output / "_job.json", output / "_job.json.partial")
    (output / "_SUCCESS").unlink()
    assert on_spark("ingest", edges, tmp_path) == expected
    assert "round 1 was done before" in capfd.readouterr().err


def test_a_clusters_settings_change_no_job(spark, edges, tmp_path):
    context, longest = spark.sparkContext, "mapreduce.input.linerecordreader.line.maxlength"
    odd = {
        "spark.sql.sources.partitionOverwriteMode": "dynamic",
        "spark.sql.parser.escapedStringLiterals": "true",
        "spark.sql.files.maxRecordsPerFile": "7",
        longest: "30",
    }
    settings, hadoop = context._jsc.sc().conf(), context._jsc.hadoopConfiguration()
    for key, value in odd.items():
        settings.set(key, value)
    hadoop.set(longest, "30")
    try:
        with pytest.raises(JobError, match="nobody"):
            on_spark("bfs", edges, tmp_path, "--source", "nobody")
        actual = on_spark("bfs", edges, tmp_path, "--source", "7", "--steps", "3")
        assert hadoop.get(longest) == "30"
    finally:
        for key in odd:
            settings.remove(key)
        hadoop.unset(longest)
    assert lines(actual) == lines(tool("bfs-step", "--source", "7", "--steps", "3", edges))
