//! k-means on points in memory.

use anyhow::{Result, ensure};

use super::{bad_argument, check_converged};
use crate::algo::kmeans::metric::Metric;
use crate::algo::kmeans::restarts::Restarts;
use crate::algo::kmeans::seeding::Init;
use crate::algo::kmeans::{self, Space};
use crate::engine::{STEP_CAP, StepLimit, Superstep};
use crate::error::Error;
use crate::points::{LARGEST, Points};

/// Lloyd's k-means, with the results of `kmeans-step --converge`.
///
/// ```
/// let points = [[0.0, 0.0], [0.0, 2.0], [9.0, 9.0]];
/// let found = superstep::KMeans::new(2).restarts(5).run(&points)?;
/// assert_eq!(found.centres[found.clusters[0]], [0.0, 1.0]);
/// assert_eq!(found.cost, 2.0);
/// # Ok::<(), superstep::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct KMeans {
    restarts: Restarts,
    centres: Option<Vec<Vec<f64>>>,
    steps: Option<usize>,
}

/// What [`KMeans`] has found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Clustering {
    /// The centres. A centre without points stays where it was.
    pub centres: Vec<Vec<f64>>,
    /// For each point, the index of its nearest centre.
    pub clusters: Vec<usize>,
    /// The sum of the points' squared distances to their centres.
    pub cost: f64,
}

impl KMeans {
    /// Starts from `k` of the points, which k-means++ chooses.
    pub fn new(k: usize) -> Self {
        let restarts = Restarts { k, init: Init::PlusPlus, seed: 0, count: 1 };
        Self { restarts, centres: None, steps: None }
    }

    /// Starts from these centres. The seed and the restarts then have no effect.
    pub fn from_centres(centres: &[impl AsRef<[f64]>]) -> Self {
        let given = centres.iter().map(|centre| centre.as_ref().to_vec()).collect();
        Self { centres: Some(given), ..Self::new(centres.len()) }
    }

    /// Seeds the choice of the first centres, as `--seed` does; 0 by default.
    pub fn seed(mut self, seed: u64) -> Self {
        self.restarts.seed = seed;
        self
    }

    /// Starts `count` times, and keeps the run with the lowest cost.
    pub fn restarts(mut self, count: usize) -> Self {
        self.restarts.count = count;
        self
    }

    /// Takes exactly this many steps, whether or not they converge.
    pub fn steps(self, steps: usize) -> Self {
        Self { steps: Some(steps), ..self }
    }

    /// Clusters the points.
    ///
    /// # Errors
    ///
    /// If points or centres differ in length, a coordinate is not finite or is beyond 1e150, there
    /// are fewer distinct points than `k`, or the centres are to converge and do not.
    pub fn run(&self, points: &[impl AsRef<[f64]>]) -> Result<Clustering, Error> {
        self.cluster(points).map_err(bad_argument)
    }

    fn cluster(&self, rows: &[impl AsRef<[f64]>]) -> Result<Clustering> {
        ensure!(self.restarts.k > 0, "there are no centres; ask for one or more");
        let dimensions = rows.first().map_or(0, |row| row.as_ref().len());
        ensure!(dimensions > 0, "there are no points, or they have no coordinates");
        let points = table("point", rows, dimensions)?.into();
        let space = Space { points: &points, metric: Metric::Euclidean, standardized: None };
        let limit = self.steps.map_or(StepLimit::Converge(STEP_CAP), StepLimit::Steps);
        let run = |centres| {
            let mut kmeans = kmeans::Lloyd::new(space, centres, 0.0);
            let progress = kmeans.run(limit);
            (kmeans, progress)
        };
        let (mut best, progress) = match &self.centres {
            Some(centres) => run(table("centre", centres, dimensions)?),
            None => self.restarts.best(space, run)?,
        };
        check_converged(limit, progress)?;
        Ok(Clustering {
            centres: best.centres.iter().map(<[f64]>::to_vec).collect(),
            clusters: best.assignments().whole().iter().map(|&cluster| cluster as usize).collect(),
            cost: best.cost(),
        })
    }
}

/// Checks and flattens `rows`. `what` is the word for one row in errors.
fn table(what: &str, rows: &[impl AsRef<[f64]>], dimensions: usize) -> Result<Points> {
    let mut values = Vec::new();
    for (index, row) in rows.iter().map(AsRef::as_ref).enumerate() {
        ensure!(
            row.len() == dimensions,
            "{what} {index} has {} coordinates, where the first point has {dimensions}",
            row.len()
        );
        ensure!(
            row.iter().all(|value| value.abs() <= LARGEST),
            "{what} {index} has a coordinate that is no number or beyond {LARGEST:e}; scale it down"
        );
        values.extend_from_slice(row);
    }
    Ok(Points::new(dimensions, values))
}
