import subprocess

from superstep_spark.cli import run

MASTER = "local-cluster[2,1,1024]"
ODD_NAME = "Zoë $(touch x) 'a' `b` %s"


def tool(*command, stdin=None):
    """What a tool on the PATH prints."""
    words = [str(word) for word in command]
    return subprocess.run(words, input=stdin, stdout=subprocess.PIPE, check=True).stdout


def rows_of(graph, *command):
    """The fields of each line that a tool prints, given a weighted graph of NetworkX's."""
    text = "".join(f"{a} {b} {weight}\n" for a, b, weight in graph.edges.data("weight"))
    printed = tool(*command, "--from", "edges", stdin=text.encode()).decode()
    return [line.split("\t") for line in printed.splitlines()]


def refusal(*command, stdin=None):
    """What a tool that fails says."""
    done = subprocess.run([str(word) for word in command], input=stdin, capture_output=True)
    assert done.returncode != 0
    return done.stderr.decode()


def lines(text):
    return sorted(text.splitlines())


def parts(directory):
    assert (directory / "_SUCCESS").exists()
    return b"".join(part.read_bytes() for part in sorted(directory.glob("part-*")))


def assert_close(expected, actual, directory):
    (directory / "expected").write_bytes(expected)
    assert expected
    tool("solution-diff", "--tolerance", "1e-9", directory / "expected", "-", stdin=actual)


def on_spark(job, source, directory, *flags):
    output = directory / "out"
    run([job, str(source), str(output), "--partitions", "3", *map(str, flags)])
    return parts(output)
