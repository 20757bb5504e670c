//! Centrality measures. All of them ignore loops. Repeated edges count once, unless weights are
//! taken as [strengths](strength).

mod betweenness;
mod cores;
mod eigenvector;
mod hits;
mod katz;
mod lanczos;
mod nearness;
mod options;
mod power;
mod sources;
mod strength;

use anyhow::{Result, ensure};
use rayon::prelude::*;

pub use self::options::{CentralityOptions, Measure};
use self::sources::SourceSample;
use super::weights_overflow;
use crate::error::ErrorKind;
use crate::graph::{Adjacency, Graph, sets, symmetry, transform};
use crate::names::{Order, Vertex};
use crate::pipeline;
use crate::spill::budget;

/// The significant digits that are kept of a score. Later digits are rounding errors, which would
/// put equally central vertices in an arbitrary order.
const DIGITS: usize = 13;

pub struct Scores {
    pub values: Vec<f64>,
    /// A warning, if the scores have not converged.
    pub shortfall: Option<String>,
}

impl From<Vec<f64>> for Scores {
    fn from(values: Vec<f64>) -> Self {
        Self { values, shortfall: None }
    }
}

/// The options must have been [checked](Self::check), and the weights must be as
/// [`weight_use`](Self::weight_use) says.
impl CentralityOptions {
    /// Returns every vertex's score.
    pub fn scores(&self, graph: &Graph) -> Result<Scores> {
        let mut scores = self.plain_scores(graph)?;
        let values = &mut scores.values;
        let whole = match self.measure {
            Measure::Core | Measure::Closeness => 1.0,
            Measure::Betweenness => others(graph, 1) * others(graph, 2),
            Measure::Hubs | Measure::Authorities => values.iter().sum::<f64>().max(1.0),
            Measure::Eigenvector | Measure::Katz => {
                values.iter().fold(0.0, |all, &it| it.hypot(all))
            }
            _ => others(graph, 1),
        };
        // An estimate from samples may exceed the largest possible score, so it is capped. Harmonic
        // and closeness scores have no such cap if some length is below 1.
        let has_short_edges = || {
            self.weighted
                && self.measure != Measure::Betweenness
                && graph.edges.least_weight() < 1.0
        };
        self.scale(values, whole, self.samples.is_some() && !has_short_edges());
        Ok(scores)
    }

    /// Returns the betweenness of each distinct edge, as `(source, target, score)`: best first, and
    /// then in natural order. An undirected edge is listed once, with the sum of both directions.
    pub fn edge_scores(&self, graph: &Graph) -> Result<Vec<(Vertex, Vertex, f64)>> {
        let links = self.links(graph)?;
        // A total and a row, and each thread's sums.
        let bytes = (32 + 16 * pipeline::slot_count()) * links.edge_count();
        budget::require(bytes, "the scores of the edges", "raise --memory, or lower --threads")?;
        let sums = betweenness::of_edges(&links, &self.sources(graph));
        let length = |weight| if self.weighted { weight } else { 1.0 };
        let is_undirected =
            symmetry::is_undirected(graph.edges().map(|(a, b, weight)| (a, b, length(weight))));
        let Order { sorted, position } = graph.names.order();
        let placed = |((source, target, _), sum)| {
            let [a, b] = [source, target].map(|end: Vertex| position[end as usize]);
            (if is_undirected { [a.min(b), a.max(b)] } else { [a, b] }, sum)
        };
        let mut rows: Vec<_> = links.all().zip(sums).map(placed).collect();
        rows.par_sort_unstable_by_key(|row| row.0);
        let (ends, mut scores): (Vec<_>, Vec<f64>) = (rows.chunk_by(|a, b| a.0 == b.0))
            .map(|same| (same[0].0, same.iter().map(|row| row.1).sum::<f64>()))
            .unzip();
        self.scale(&mut scores, others(graph, 0) * others(graph, 1), self.samples.is_some());
        let named =
            |([a, b], score): ([Vertex; 2], _)| (sorted[a as usize], sorted[b as usize], score);
        let mut rows: Vec<(_, _, f64)> = ends.into_iter().zip(scores).map(named).collect();
        rows.par_sort_by(|a, b| b.2.total_cmp(&a.2));
        Ok(rows)
    }

    fn plain_scores(&self, graph: &Graph) -> Result<Scores> {
        let (edges, senders) = (&graph.edges, || strength::senders(graph, self.weighted));
        let values = match self.measure {
            Measure::InDegree if self.weighted => strength::degrees(edges, false, true),
            Measure::OutDegree if self.weighted => strength::degrees(edges, true, false),
            Measure::Degree if self.weighted => {
                strength::degrees(edges, true, !edges.is_undirected())
            }
            Measure::InDegree => sets::sizes([&graph.transposed(false)]),
            Measure::OutDegree => sets::sizes([edges]),
            Measure::Degree => sets::sizes([edges, &graph.transposed(false)]),
            Measure::Core => cores::numbers(&sets::either_way(edges)),
            Measure::Betweenness => {
                betweenness::of_vertices(&self.links(graph)?, &self.sources(graph))
            }
            Measure::Harmonic => nearness::harmonic(&self.links(graph)?, &self.sources(graph))?,
            Measure::Closeness => nearness::closeness(&self.links(graph)?, &self.sources(graph))?,
            Measure::Hubs | Measure::Authorities => {
                let [hubs, authorities] = hits::iterate(&sets::outgoing(edges), self.max_steps);
                return Ok(if self.measure == Measure::Hubs { hubs } else { authorities });
            }
            Measure::Eigenvector if graph.vertex_count() == 0 => Vec::new(),
            Measure::Eigenvector => {
                let found = eigenvector::find(&senders(), self.max_steps)?;
                return found.map(|it| it.scores).ok_or_else(no_cycle);
            }
            Measure::Katz => {
                let alpha = self.alpha.unwrap_or(katz::DEFAULT_ALPHA);
                return katz::scores(&senders(), alpha, self.max_steps);
            }
        };
        ensure!(values.iter().all(|value| value.is_finite()), weights_overflow());
        Ok(values.into())
    }

    /// Returns the edges that shortest paths follow.
    fn links(&self, Graph { edges, .. }: &Graph) -> Result<Adjacency> {
        let links = match self.weighted && edges.is_weighted() {
            true => transform::simple(edges),
            false => sets::outgoing(edges),
        };
        ensure!(links.total_weight().is_finite(), weights_overflow());
        Ok(links)
    }

    fn sources(&self, graph: &Graph) -> SourceSample {
        SourceSample::new(&graph.names, self.samples, self.seed)
    }

    /// Caps the scores at `whole` if `is_capped`, normalizes them by it if asked to, and rounds them.
    fn scale(&self, scores: &mut [f64], whole: f64, is_capped: bool) {
        let most = if is_capped { whole } else { f64::INFINITY };
        let divisor = if self.normalize { whole } else { 1.0 };
        let rounded =
            |score: f64| if score.fract() == 0.0 { score } else { significant(score, DIGITS) };
        scores.par_iter_mut().for_each(|score| *score = rounded(score.min(most) / divisor));
    }
}

/// Returns the number of vertices less `but`, or 1 if none are left.
fn others(graph: &Graph, but: usize) -> f64 {
    graph.vertex_count().saturating_sub(but).max(1) as f64
}

fn significant(number: f64, digits: usize) -> f64 {
    format!("{number:.*e}", digits - 1).parse().unwrap_or(number)
}

fn no_cycle() -> anyhow::Error {
    ErrorKind::Argument.error(
        "the graph has no cycle, so every eigenvector score would be 0; \
         use katz, or give --undirected if each tie is listed once",
    )
}
