"""Seeded inputs: `workloads.py NAME` writes the file NAME in the current directory."""

import json
import sys
from collections.abc import Callable
from pathlib import Path

import networkx as nx
import numpy as np
import polars as pl
from numpy.typing import NDArray

Integers = NDArray[np.int64]


def rmat(scale: int, count: int, random: np.random.Generator) -> tuple[Integers, Integers]:
    """Graph500's R-MAT (0.57, 0.19, 0.19, 0.05), with shuffled ids, in random order."""
    sources, targets = np.zeros(count, np.int32), np.zeros(count, np.int32)
    for _ in range(scale):
        lot = random.random(count, np.float32)
        sources = sources << 1 | (lot >= 0.76)
        targets = targets << 1 | ((lot >= 0.95) | ((lot >= 0.57) & (lot < 0.76)))
    ids = random.permutation(1 << scale)
    return ids[sources], ids[targets]


def edges(random: np.random.Generator) -> pl.DataFrame:
    return pl.DataFrame(list(rmat(20, 16_000_000, random)))


def ordered(random: np.random.Generator) -> pl.DataFrame:
    """The graph of `edges`, each from its smaller to its larger id. A loop has neither."""
    a, b = rmat(20, 16_000_000, random)
    return pl.DataFrame([np.minimum(a, b), np.maximum(a, b)]).filter(a != b)


def edges_tenfold(random: np.random.Generator) -> pl.DataFrame:
    return pl.DataFrame(list(rmat(23, 160_000_000, random)))


def named(ends: tuple[Integers, Integers], name: Callable[[pl.Expr], pl.Expr]) -> pl.DataFrame:
    return pl.DataFrame(list(ends), schema=["a", "b"]).select(
        a=name(pl.col("a")), b=name(pl.col("b"))
    )


def url(page: pl.Expr) -> pl.Expr:
    return pl.format("https://s{}.org/p/{}", page % 9973, page)


def urls(random: np.random.Generator) -> pl.DataFrame:
    return named(rmat(19, 4_000_000, random), url)


def url_edges(random: np.random.Generator) -> pl.DataFrame:
    """The graph of `edges`, between URLs."""
    return named(rmat(20, 16_000_000, random), url)


def user_edges(random: np.random.Generator) -> pl.DataFrame:
    """The graph of `edges`, between names such as u123."""
    return named(rmat(20, 16_000_000, random), lambda number: pl.format("u{}", number))


def links(random: np.random.Generator) -> pl.DataFrame:
    """A million distinct weighted edges, between names such as u123."""
    ends = named(rmat(20, 1_100_000, random), lambda number: pl.format("u{}", number))
    weights = pl.Series(random.integers(1, 100_000, 1_000_000) / 100)
    return ends.unique(maintain_order=True).head(len(weights)).with_columns(weight=weights)


def grid(random: np.random.Generator) -> pl.DataFrame:
    cells = np.arange(1_000_000).reshape(1000, 1000)
    near = np.concatenate([cells[:, :-1].ravel(), cells[:-1].ravel()])
    far = np.concatenate([cells[:, 1:].ravel(), cells[1:].ravel()])
    weights = np.tile(random.integers(1, 256, len(near)), 2)
    both = {"a": np.concatenate([near, far]), "b": np.concatenate([far, near]), "w": weights}
    return pl.DataFrame(both)[random.permutation(len(weights))]


def export(random: np.random.Generator) -> pl.DataFrame:
    """A table of payments as a database writes it."""

    def person(number: pl.Expr) -> pl.Expr:
        return pl.format("Family{}, Given{}", number // 997, number % 997)

    count = 4_000_000
    rows = pl.DataFrame(list(rmat(19, count, random)), schema=["a", "b"])
    seconds = pl.Series(random.integers(1_600_000_000, 1_700_000_000, count))
    return rows.select(
        id=pl.int_range(count),
        source=person(pl.col("a")),
        target=person(pl.col("b")),
        weight=pl.Series(random.integers(1, 100_000, count) / 100),
        time=pl.from_epoch(seconds).dt.strftime("%Y-%m-%d %H:%M:%S"),
    )


def nodes(random: np.random.Generator) -> pl.DataFrame:
    """A row for every id that `edges` may have, in random order."""
    count = 1 << 20
    return pl.DataFrame({"id": random.permutation(count)}).with_columns(
        title=pl.format("Station {}, platform {}", pl.col("id") // 7, pl.col("id") % 7),
        zone=pl.Series(random.integers(1, 10, count)),
        visits=pl.Series(random.integers(0, 10_000_000, count) / 100),
    )


def scattered(count: int, dimensions: int, k: int, random: np.random.Generator) -> pl.DataFrame:
    centres = random.normal(0, 1, (k, dimensions))[random.integers(0, k, count)]
    return pl.DataFrame((centres + random.normal(0, 1.5, centres.shape)).round(5))


def blobs(random: np.random.Generator) -> pl.DataFrame:
    return scattered(500_000, 32, 64, random)


def wide_blobs(random: np.random.Generator) -> pl.DataFrame:
    return scattered(100_000, 256, 1024, random)


def simple(a: Integers, b: Integers) -> pl.DataFrame:
    """The edges without loops and repeats."""
    ends = pl.DataFrame({"a": a, "b": b})
    return ends.filter(pl.col("a") != pl.col("b")).unique(maintain_order=True)


def symmetric(scale: int, random: np.random.Generator) -> pl.DataFrame:
    a, b = rmat(scale, 8 << scale, random)
    return simple(np.concatenate([a, b]), np.concatenate([b, a]))


def friends(random: np.random.Generator) -> pl.DataFrame:
    return symmetric(16, random)


def few_friends(random: np.random.Generator) -> pl.DataFrame:
    return symmetric(13, random)


def planted(random: np.random.Generator) -> pl.DataFrame:
    """Groups of 20 to 2,000, even on a log scale. 30% of the edges go anywhere."""
    count, edge_count = 500_000, 5_000_000
    ends = np.cumsum((20 * 100 ** random.random(count // 20)).astype(np.int64))
    bounds = np.concatenate([[0], ends[ends <= count - 20], [count]])
    a = random.integers(0, count, edge_count)
    group = np.searchsorted(bounds, a, side="right")
    near = random.integers(bounds[group - 1], bounds[group])
    b = np.where(random.random(edge_count) < 0.3, random.integers(0, count, edge_count), near)
    ids = random.permutation(count)
    return simple(np.minimum(ids[a], ids[b]), np.maximum(ids[a], ids[b]))


def keys(random: np.random.Generator) -> pl.DataFrame:
    ids = pl.DataFrame({"id": random.integers(0, 10_000_000, 20_000_000) * 97 + 10**9})
    return ids.select(pl.format("user-{}", "id"))


GRAPHS = (edges, ordered, edges_tenfold, export, grid, friends, few_friends, planted)
NAMED_GRAPHS = (urls, url_edges, user_edges, links)
WORKLOADS: dict[str, Callable[[np.random.Generator], pl.DataFrame]] = {
    make.__name__: make for make in (*GRAPHS, *NAMED_GRAPHS, nodes, blobs, wide_blobs, keys)
}

if __name__ == "__main__":
    path = Path(sys.argv[1])
    partial, table = path.with_suffix(".partial"), WORKLOADS[path.stem](np.random.default_rng(0))
    if path.suffix == ".csv":
        table.write_csv(partial, quote_style="non_numeric")
    elif path.suffix == ".parquet":
        table.rename(dict(zip(table.columns, ["source", "target"], strict=True))).write_parquet(
            partial
        )
    elif path.suffix in (".graphml", ".json"):
        graph = nx.DiGraph()
        graph.add_weighted_edges_from(table.iter_rows())
        if path.suffix == ".json":
            partial.write_text(json.dumps(nx.node_link_data(graph)))
        else:
            nx.write_graphml(graph, partial)
    else:
        table.write_csv(partial, separator=" ", include_header=False)
    partial.rename(path)
