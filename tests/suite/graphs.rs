//! Random graphs for the property tests, held in the plainest way.

use std::cmp::Ordering;

use proptest::prelude::*;
use proptest::sample::subsequence;

use crate::harness::Sandbox;

/// In natural order, so that comparing indices compares names. None needs quoting in a shell.
const NAMES: &[&str] = &[
    "-3",
    "0",
    "2",
    "7",
    "10",
    "31",
    "100",
    "9000000000",
    "123456789012345678901",
    "007",
    "B",
    "a",
    "a:1",
    "abcdefgh1",
    "abcdefgh2",
    "b",
    "é",
];

#[derive(Clone, Debug)]
pub struct Model {
    /// In natural order. A vertex is an index into them.
    pub names: Vec<&'static str>,
    /// The vertices in the order of their records.
    pub order: Vec<usize>,
    pub edges: Vec<(usize, usize, f64)>,
    pub weighted: bool,
}

/// Small graphs with loops, repeats and many ties. Sums of the weights are exact.
pub fn graphs() -> impl Strategy<Value = Model> {
    (subsequence(NAMES, 2..=NAMES.len()), any::<bool>()).prop_flat_map(|(names, weighted)| {
        let count = names.len();
        let weight =
            (0..6).prop_map(move |halves| if weighted { f64::from(halves) / 2.0 } else { 1.0 });
        let edges = prop::collection::vec((0..count, 0..count, weight), 0..3 * count);
        (Just((0..count).collect::<Vec<_>>()).prop_shuffle(), edges)
            .prop_map(move |(order, edges)| Model { names: names.clone(), order, edges, weighted })
    })
}

/// As [`graphs`], but half of them are undirected.
pub fn graphs_of_both_kinds() -> impl Strategy<Value = Model> {
    prop_oneof![graphs(), graphs().prop_map(Model::both_ways)]
}

impl Model {
    pub fn count(&self) -> usize {
        self.names.len()
    }

    pub fn vertex(&self, name: &str) -> usize {
        self.names.iter().position(|known| *known == name).unwrap()
    }

    pub fn edges_from(&self, vertex: usize) -> impl Iterator<Item = (usize, f64)> {
        self.edges.iter().filter(move |edge| edge.0 == vertex).map(|edge| (edge.1, edge.2))
    }

    /// Whether an edge leads from a vertex to another.
    pub fn links(&self, from: usize, to: usize) -> bool {
        from != to && self.edges_from(from).any(|edge| edge.0 == to)
    }

    /// The other vertices that an edge joins one to, either way.
    pub fn neighbours(&self, own: usize) -> Vec<usize> {
        (0..self.count()).filter(|&it| self.links(own, it) || self.links(it, own)).collect()
    }

    /// The graph with each edge both ways, and each loop once.
    pub fn both_ways(mut self) -> Self {
        let others = self.edges.iter().filter(|edge| edge.0 != edge.1);
        let reverses: Vec<_> = others.map(|&(from, to, weight)| (to, from, weight)).collect();
        self.edges.extend(reverses);
        self
    }

    /// The graph with any weights less `amount`, so that some may be negative.
    pub fn lowered(mut self, amount: f64) -> Self {
        self.edges.iter_mut().filter(|_| self.weighted).for_each(|edge| edge.2 -= amount);
        self
    }

    /// The weight of a path by its lightest edges, which is infinite if one is missing.
    pub fn cost(&self, path: &[usize]) -> f64 {
        let parallel = |hop: &[usize]| {
            let weights = self.edges_from(hop[0]).filter(|edge| edge.0 == hop[1]);
            weights.fold(f64::INFINITY, |least, edge| least.min(edge.1))
        };
        path.windows(2).map(parallel).fold(0.0, |cost, weight| cost + weight)
    }

    /// The names of some vertices, with tabs between them.
    pub fn line(&self, vertices: &[usize]) -> String {
        Vec::from_iter(vertices.iter().map(|&vertex| self.names[vertex])).join("\t")
    }

    /// The cycle that a message shows, with its first vertex again at the end and no other twice.
    pub fn cycle_in(&self, message: &str) -> Vec<usize> {
        let round = message.split_once("cycle: ").unwrap().1.split([';', '\n']).next().unwrap();
        let cycle: Vec<_> = round.split(" -> ").map(|name| self.vertex(name)).collect();
        let has_repeat = (1..cycle.len()).any(|at| cycle[at + 1..].contains(&cycle[at]));
        assert!(cycle.len() > 1 && cycle.first() == cycle.last() && !has_repeat, "{message}");
        cycle
    }

    /// Whether every edge has its reverse, as many times and with the same weight.
    pub fn is_undirected(&self) -> bool {
        let times = |edge| self.edges.iter().filter(|&&it| it == edge).count();
        self.edges.iter().all(|&(a, b, weight)| times((a, b, weight)) == times((b, a, weight)))
    }

    /// What keeps a tool that needs weights from warning that there are none.
    pub fn accept_no_weights(&self) -> &'static str {
        if self.weighted { "" } else { "--weight none" }
    }

    /// The weights of the edges between two vertices, either way.
    pub fn between(&self, a: usize, b: usize) -> impl Iterator<Item = f64> {
        self.edges
            .iter()
            .filter(move |edge| [(a, b), (b, a)].contains(&(edge.0, edge.1)))
            .map(|edge| edge.2)
    }

    /// Records of a `kind`, with the columns that `state` gives, each behind a tab.
    pub fn records(&self, kind: &str, state: impl Fn(usize) -> String) -> String {
        let neighbour = |(to, weight): (usize, f64)| match self.weighted {
            true => format!("\t{}:{weight}", self.names[to]),
            false => format!("\t{}", self.names[to]),
        };
        let mark = if self.weighted { ":w" } else { "" };
        let record = |&own: &usize| {
            let list: String = self.edges_from(own).map(neighbour).collect();
            format!("{}\t[{kind}{mark}]{}{list}\n", self.names[own], state(own))
        };
        self.order.iter().map(record).collect()
    }

    /// A sandbox with the graph in the file `g`.
    pub fn sandbox(&self) -> Sandbox {
        Sandbox::with("g", self.records("adj", |_| String::new()))
    }

    /// Every pair's distance, by Floyd and Warshall.
    pub fn distances(&self, length: impl Fn(f64) -> f64) -> Vec<Vec<f64>> {
        let all = || 0..self.count();
        let mut distances = vec![vec![f64::INFINITY; self.count()]; self.count()];
        all().for_each(|own| distances[own][own] = 0.0);
        for &(from, to, weight) in &self.edges {
            distances[from][to] = distances[from][to].min(length(weight));
        }
        for (via, from, to) in
            all().flat_map(|via| all().flat_map(move |from| all().map(move |to| (via, from, to))))
        {
            distances[from][to] =
                distances[from][to].min(distances[from][via] + distances[via][to]);
        }
        distances
    }
}

pub fn order<T: PartialOrd>(a: &T, b: &T) -> Ordering {
    a.partial_cmp(b).unwrap()
}

/// A command that prints `count` weighted edges among `vertices`, enough to fill many blocks.
pub fn large(vertices: usize, count: usize) -> String {
    let draw = "(x = x * 48271 % 2147483647)";
    format!(
        "awk 'BEGIN {{ x = 1; while (n++ < {count}) print {draw} % {vertices}, {draw} % {vertices}, {draw} % 99 / 10 }}'"
    )
}
