//! Shortest paths between pairs.
//!
//! Pairs that share a source share a search. The sources are taken in waves that double, and once the
//! work so far shows that landmarks would pay, the rest are guided by those. The routes are the same
//! either way.

pub mod guide;
mod router;

use std::ops::Range;

use anyhow::Result;

use self::guide::{Landmarks, MOST_LANDMARKS, Map};
use self::router::Router;
use crate::graph::Graph;
use crate::io::diagnostics;
use crate::names::Vertex;
use crate::pipeline;
use crate::random::Random;
use crate::spill::{Array, Spool, Window};

const FIRST_WAVE: usize = 4;

/// For so many targets, one whole search is faster than a guided one for each.
const SHARED_FROM: usize = 12;

/// The most paths that a thread holds.
const JOB: usize = 1024;

pub struct Routes {
    /// For each pair: its cost, which is infinite if there is no path, and where its vertices are.
    found: Vec<(f64, Range<usize>)>,
    vertices: Array<Vertex>,
    /// How many vertices the searches took from their queues.
    pub settled: u64,
}

impl Routes {
    pub fn cost(&self, pair: usize) -> f64 {
        self.found[pair].0
    }

    pub fn length(&self, pair: usize) -> usize {
        self.found[pair].1.len()
    }

    /// The vertices from the source to the target, or those two if there is no path.
    pub fn path(&self, pair: usize) -> Window<'_, Vertex> {
        self.vertices.window(self.found[pair].1.clone())
    }
}

pub fn route_all(graph: &Graph, map: Option<&Map>, pairs: &[[Vertex; 2]]) -> Result<Routes> {
    let mut order = Vec::from_iter(0..pairs.len());
    order.sort_by_key(|&pair| pairs[pair][0]);
    let mut groups = Vec::from_iter(order.chunk_by(|&a, &b| pairs[a][0] == pairs[b][0]));
    Random::new(0).shuffle(&mut groups);
    let mut plan =
        Plan { graph, pairs, map, landmarks: None, mean_weight: graph.edges.mean_weight() };
    let (mut found, mut vertices) = (vec![(0.0, 0..0); pairs.len()], Spool::default());
    let (mut rest, mut done, mut settled, mut widest) = (&groups[..], 0, 0, (0, 0));
    while let Some(wave) =
        rest.split_off(..done.max(FIRST_WAVE).min(rest.len())).filter(|it| !it.is_empty())
    {
        let jobs = wave.iter().flat_map(|group| group.chunks(JOB).map(|job| (job, group.len())));
        let work = |(job, shared_by), slot: &mut _| plan.route_each(job, shared_by, slot);
        pipeline::try_each(jobs, work, |Slot { router, routes, paths }| {
            for (pair, cost, Range { start, end }) in routes.iter().cloned() {
                found[pair] = (cost, vertices.len() + start..vertices.len() + end);
            }
            vertices.extend(paths);
            let work = router.as_mut().map_or(0, |router| std::mem::take(&mut router.settled));
            (settled, widest) = (settled + work, widest.max((work, paths[0])));
        })?;
        done += wave.len();
        diagnostics::progress(format_args!("routing from source {done} of {}", groups.len()));
        let open_to_guidance = rest.iter().filter(|group| group.len() < SHARED_FROM).count();
        let searches =
            settled as f64 / (done * graph.vertex_count()) as f64 * open_to_guidance as f64;
        if let (None, count @ 2..) = (&plan.landmarks, landmarks_for(searches)) {
            plan.landmarks = Landmarks::choose(&graph.edges, widest.1, count);
            plan.landmarks.iter().for_each(|_| diagnostics::stat("landmarks", count));
        }
    }
    Ok(Routes { found, vertices: vertices.finish(), settled })
}

/// The best number for the work of so many whole searches. Each takes two, and on roads a number of them
/// leaves about two fifths of the work divided by that number.
fn landmarks_for(searches: f64) -> usize {
    ((searches / 5.0).sqrt() as usize).min(MOST_LANDMARKS)
}

struct Plan<'a> {
    graph: &'a Graph,
    pairs: &'a [[Vertex; 2]],
    map: Option<&'a Map>,
    landmarks: Option<Landmarks>,
    mean_weight: f64,
}

/// A job's pairs, each with its cost and its place among the `paths`.
#[derive(Default)]
struct Slot<'a> {
    router: Option<Router<'a>>,
    routes: Vec<(usize, f64, Range<usize>)>,
    paths: Vec<Vertex>,
}

impl<'a> Plan<'a> {
    /// The `job`'s pairs have a source that is `shared_by` so many.
    fn route_each(&self, job: &[usize], shared_by: usize, slot: &mut Slot<'a>) -> Result<()> {
        let Slot { router, routes, paths } = slot;
        let router = router.get_or_insert_with(|| Router::new(self.graph, self.mean_weight));
        routes.clear();
        paths.clear();
        for &index in job {
            let (pair, start) = (self.pairs[index], paths.len());
            match (&self.landmarks, self.map) {
                (Some(landmarks), _) if shared_by < SHARED_FROM => {
                    router.search_by(landmarks, pair)
                }
                (_, Some(map)) if shared_by < SHARED_FROM => router.search_by(map, pair),
                _ => router.search(pair),
            }
            let cost = router.route(pair[1], paths)?;
            paths.extend(pair.into_iter().filter(|_| cost.is_infinite()));
            routes.push((index, cost, start..paths.len()));
        }
        Ok(())
    }
}
