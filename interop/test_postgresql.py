"""HyperLogLog sketches in both directions, against a server with the hll extension.

`psql` finds the server by the usual PG variables; `.ci/run` starts one.
"""

import pytest

from helpers import refusal, tool

# The sizes reach the empty, explicit, sparse and full forms, and both sides of their borders.
SIZES = [0, 1, 5, 159, 160, 161, 700, 760, 1280, 1281, 4000, 5200, 60_000]
KEYS = {"text": "'kéy-' || n", "integer": "n - 500", "bigint": "n * 4000000000::bigint"}


def psql(query):
    return tool("psql", "-XAtq", "-v", "ON_ERROR_STOP=1", stdin=query.encode())


@pytest.fixture(scope="module", autouse=True)
def extension():
    psql("CREATE EXTENSION IF NOT EXISTS hll")


def keys(first, last, kind="text"):
    return psql(f"SELECT {KEYS[kind]} FROM generate_series({first}, {last}) n")


def sketch_query(first, last, settings, kind="text"):
    added = f"hll_add_agg(hll_hash_{kind}({KEYS[kind]}), {settings})"
    return (
        f"SELECT coalesce({added}, hll_empty({settings})) FROM generate_series({first}, {last}) n"
    )


@pytest.mark.parametrize("kind", KEYS)
@pytest.mark.parametrize(
    ("precision", "width"), [(4, 1), (4, 5), (11, 5), (14, 5), (12, 7), (17, 3)]
)
def test_we_build_the_same_bytes(kind, precision, width):
    flags = ["--precision", precision, "--register-bits", width, "--hash", kind, "--sketch"]
    for size in SIZES:
        ours = tool("hll-count", *flags, stdin=keys(1, size, kind))
        assert ours == psql(sketch_query(1, size, f"{precision}, {width}", kind)), size


@pytest.mark.parametrize("settings", ["11, 5", "11, 5, 0, 1", "11, 5, 8, 0", "13, 6, 1024, 1"])
def test_we_unite_its_sketches_as_it_does(settings):
    for first, second in [(0, 3), (100, 100), (3, 400), (400, 500), (400, 9000), (9000, 2)]:
        queries = [sketch_query(1, first, settings), sketch_query(50, 49 + second, settings)]
        ours = tool("hll-count", "--merge", "--sketch", stdin=psql(";".join(queries)))
        assert ours == psql(f"SELECT hll_union(({queries[0]}), ({queries[1]}))"), (first, second)


def test_it_refuses_the_registers_that_we_warn_of():
    assert "regwidth" in refusal("psql", "-Xc", "SELECT hll_empty(11, 8)")


def test_it_counts_our_sketches():
    for size in SIZES:
        sketch = tool("hll-count", "--sketch", stdin=keys(1, size)).decode().strip()
        assert float(psql(f"SELECT hll_cardinality('{sketch}')")) == pytest.approx(size, rel=0.03)


@pytest.mark.parametrize(
    "export", ["{}", "COPY ({}) TO STDOUT", "COPY ({}) TO STDOUT (FORMAT csv)"]
)
def test_we_read_its_groups(export):
    sketch = "hll_add_agg(hll_hash_integer(n))"
    query = f"SELECT 'page ' || n % 3, {sketch} FROM generate_series(1, 100) n GROUP BY 1"
    counts = tool("hll-count", "--merge", stdin=psql(export.format(query)))
    assert counts == b"page 0\t33\npage 1\t34\npage 2\t33\n"
