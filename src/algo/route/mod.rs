//! Shortest paths between pairs of vertices.
//!
//! Pairs with the same source share one search. Sources are taken in random order and in waves that
//! double, and each wave tells the [`plan`] how much work is left. The routes do not depend on the
//! plan.

pub mod alternatives;
pub mod heuristic;
pub mod matrix;
mod plan;
mod router;
mod search;

use std::ops::Range;

use anyhow::Result;

use self::heuristic::Coordinates;
use self::plan::{RoutePlan, SHARED_FROM};
use self::router::Router;
use self::search::Work;
use crate::graph::Graph;
use crate::io::diagnostics;
use crate::names::Vertex;
use crate::pipeline;
use crate::random::Random;
use crate::spill::{Array, Spool, Window};

const FIRST_WAVE: usize = 4;

/// The most pairs in one thread's job.
const JOB: usize = 1024;

pub struct Routes {
    /// For each pair: its cost, which is infinite if there is no path, and its range in `vertices`.
    found: Vec<(f64, Range<usize>)>,
    vertices: Array<Vertex>,
    /// How many vertices the searches took from their queues.
    pub settled: u64,
}

impl Routes {
    pub fn count(&self) -> usize {
        self.found.len()
    }

    pub fn cost(&self, pair: usize) -> f64 {
        self.found[pair].0
    }

    pub fn length(&self, pair: usize) -> usize {
        self.found[pair].1.len()
    }

    /// Returns the vertices from the source to the target, or only those two if there is no path.
    pub fn path(&self, pair: usize) -> Window<'_, Vertex> {
        self.vertices.window(self.found[pair].1.clone())
    }
}

pub fn route_all(
    graph: &Graph,
    map: Option<&Coordinates>,
    pairs: &[[Vertex; 2]],
) -> Result<Routes> {
    let mut order = Vec::from_iter(0..pairs.len());
    order.sort_by_key(|&pair| pairs[pair][0]);
    let groups = order.chunk_by(|&a, &b| pairs[a][0] == pairs[b][0]);
    let (shared, mut others): (Vec<_>, Vec<_>) = groups.partition(|it| it.len() >= SHARED_FROM);
    Random::new(0).shuffle(&mut others);
    let (found, vertices, settled) = (vec![(0.0, 0..0); pairs.len()], Spool::default(), 0);
    let (mut log, mut plan) =
        (Log { pairs, found, vertices, settled }, RoutePlan::new(graph, map, others.len()));
    log.route(&plan, &shared)?;
    let (mut rest, mut done, mut work) = (&others[..], 0, 0);
    while !rest.is_empty() && !plan.is_final() {
        let wave;
        (wave, rest) = rest.split_at(done.max(FIRST_WAVE).min(rest.len()));
        let (more, widest) = log.route(&plan, wave)?;
        (done, work) = (done + wave.len(), work + more);
        plan.improve(work as f64 / done as f64 * rest.len() as f64, widest);
    }
    log.route(&plan, rest)?;
    Ok(Routes { found: log.found, vertices: log.vertices.finish(), settled: log.settled })
}

/// The [`Routes`] so far.
struct Log<'a> {
    pairs: &'a [[Vertex; 2]],
    found: Vec<(f64, Range<usize>)>,
    vertices: Spool<Vertex>,
    settled: u64,
}

/// One job's results: each pair's index, its cost, and its range in `paths`.
#[derive(Default)]
struct Slot<'a> {
    router: Option<Router<'a>>,
    routes: Vec<(usize, f64, Range<usize>)>,
    paths: Vec<Vertex>,
    work: Work,
}

impl Log<'_> {
    /// Routes groups of pairs that share a source. Returns the total work, and the source that took
    /// the most.
    fn route<'p>(&mut self, plan: &'p RoutePlan, groups: &[&[usize]]) -> Result<(u64, Vertex)> {
        let (pairs, mut total, mut widest) = (self.pairs, 0, (0, 0));
        let jobs = groups.iter().flat_map(|group| group.chunks(JOB).map(|job| (job, group.len())));
        let route_each = |(job, shared_by): (&[usize], _), slot: &mut Slot<'p>| {
            let Slot { router, routes, paths, work } = slot;
            let router = router.get_or_insert_with(|| plan.router());
            routes.clear();
            paths.clear();
            for &index in job {
                let (pair, start) = (pairs[index], paths.len());
                plan.search(router, pair, shared_by);
                let cost = router.route(pair[1], paths)?;
                paths.extend(pair.into_iter().filter(|_| cost.is_infinite()));
                routes.push((index, cost, start..paths.len()));
            }
            *work = router.take_work();
            Ok(())
        };
        pipeline::try_each(jobs, route_each, |Slot { routes, paths, work, .. }| {
            let base = self.vertices.len();
            for (pair, cost, Range { start, end }) in routes.iter().cloned() {
                self.found[pair] = (cost, base + start..base + end);
            }
            self.vertices.extend(paths);
            self.settled += work.settled;
            (total, widest) = (total + work.total(), widest.max((work.total(), paths[0])));
            diagnostics::progress(format_args!("routing, {} vertices settled", self.settled));
        })?;
        Ok((total, widest.1))
    }
}
