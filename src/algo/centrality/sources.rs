//! Sums over searches from all vertices, or from a sample of them (Brandes and Pich, 2007).
//!
//! The sources are cut into runs, which are searched in parallel and added up in order. The sources
//! are shuffled even if all are used, so that the first runs predict the time of the rest.

use std::time::Instant;

use crate::io::diagnostics;
use crate::names::{Names, Vertex};
use crate::pipeline;
use crate::random::Random;

/// In seconds: the time to run before forecasting, and the least forecast that is worth printing.
const TRIAL: f64 = 0.3;
const LONG: f64 = 10.0;

pub struct SourceSample {
    vertices: Vec<Vertex>,
    vertex_count: usize,
}

/// What a run of sources adds to each total, such as that of a vertex or an edge. Clearing it costs
/// only the totals that were touched.
#[derive(Default)]
pub struct Sums {
    values: Vec<f64>,
    touched: Vec<usize>,
}

impl Sums {
    #[inline]
    pub fn add(&mut self, total: usize, amount: f64) {
        let sum = &mut self.values[total];
        if *sum == 0.0 && amount > 0.0 {
            self.touched.push(total);
        }
        *sum += amount;
    }
}

impl SourceSample {
    /// The same seed draws the same names, whatever their order in the file.
    pub fn new(names: &Names, samples: Option<usize>, seed: u64) -> Self {
        let mut vertices = names.order().sorted.clone();
        let samples = samples.filter(|&count| count < vertices.len());
        Random::new(samples.map_or(0, |_| seed)).shuffle(&mut vertices);
        vertices.truncate(samples.unwrap_or(usize::MAX));
        Self { vertices, vertex_count: names.len() }
    }

    pub fn vertices(&self) -> &[Vertex] {
        &self.vertices
    }

    /// Like [`SourceSample::sum`], scaled up to all vertices.
    pub fn estimate<S: Default + Send>(
        &self,
        length: usize,
        run: usize,
        search: impl Fn(&[Vertex], &mut S, &mut Sums) + Sync,
    ) -> Vec<f64> {
        let scale = self.vertex_count as f64 / self.vertices.len() as f64;
        self.sum(length, run, search).into_iter().map(|total| total * scale).collect()
    }

    /// Returns `length` totals of what `search` adds, over runs of `run` sources. `search` gets a
    /// reusable scratch value.
    pub fn sum<S: Default + Send>(
        &self,
        length: usize,
        run: usize,
        search: impl Fn(&[Vertex], &mut S, &mut Sums) + Sync,
    ) -> Vec<f64> {
        let (mut totals, count) = (vec![0.0; length], self.vertices.len());
        let (started, mut done, mut has_forecast) = (Instant::now(), 0, false);
        let work = |sources: &[Vertex], (scratch, sums): &mut (S, Sums)| {
            sums.values.resize(length, 0.0);
            search(sources, scratch, sums);
        };
        pipeline::each(self.vertices.chunks(run), work, |(_, Sums { values, touched })| {
            touched.drain(..).for_each(|at| totals[at] += std::mem::take(&mut values[at]));
            done = count.min(done + run);
            diagnostics::progress(format_args!("searched from {done} of {count} vertices"));
            // Until every thread has finished a run, the elapsed time includes unfinished runs.
            if !has_forecast && done > run * (rayon::current_num_threads() + 2) {
                let seconds = started.elapsed().as_secs_f64();
                has_forecast = seconds > TRIAL && self.forecast(seconds / done as f64);
            }
        });
        totals
    }

    /// Prints a forecast if the job is long, at `each` seconds for a source. Returns whether it
    /// printed one.
    fn forecast(&self, each: f64) -> bool {
        let (count, seconds) = (self.vertices.len(), each * self.vertices.len() as f64);
        if seconds > LONG {
            let fewer = 10_usize.pow((count / 10).clamp(1, 1000).ilog10());
            diagnostics::say(format_args!(
                "searching from {count} vertices will take about {}; \
                 --samples {fewer} would estimate the scores in about {}",
                duration(seconds),
                duration(each * fewer as f64)
            ));
        }
        seconds > LONG
    }
}

fn duration(seconds: f64) -> String {
    let units = [(86_400.0, "days"), (3600.0, "hours"), (60.0, "minutes")];
    let (size, unit) = units.into_iter().find(|it| seconds >= 2.0 * it.0).unwrap_or((1.0, "s"));
    format!("{:.0} {unit}", (seconds / size).max(1.0))
}
