//! The library's interface to the algorithms. Every public item here must stay in later releases.

mod algorithms;
mod attributes;
mod building;
mod centrality;
mod communities;
mod kmeans;
mod pagerank;
mod paths;
mod reading;
mod structure;
mod table;
mod writing;

use anyhow::{Result, ensure};

pub use self::attributes::Attribute;
pub use self::centrality::Centrality;
pub use self::communities::Communities;
pub use self::kmeans::{Clustering, KMeans};
pub use self::pagerank::PageRank;
pub use self::paths::Paths;
pub use self::reading::GraphReader;
pub use self::table::{Computed, VertexTable};
pub use self::writing::GraphWriter;
use crate::engine::{Progress, StepLimit};
use crate::error::{Error, ErrorKind};
use crate::graph::Graph;
use crate::program::Outcome;

/// Fails if a run to convergence has not converged. A tool only warns of that.
fn check_converged(limit: StepLimit, progress: Progress) -> Result<()> {
    let steps = progress.steps;
    match (limit, progress.outcome) {
        (StepLimit::Converge(_), Outcome::Changed) => Err(ErrorKind::NotConverged.error(
            format_args!("this does not converge in {steps} steps; ask for a number of steps"),
        )),
        (StepLimit::Converge(_), Outcome::Oscillating) => Err(ErrorKind::NotConverged
            .error("this does not converge, but swings; ask for a number of steps")),
        _ => Ok(()),
    }
}

fn bad_argument(error: anyhow::Error) -> Error {
    ErrorKind::Argument.wrap(error)
}

fn check_not_negative(graph: &Graph) -> Result<()> {
    ensure!(
        !graph.edges.has_negative_weight(),
        ErrorKind::Argument.error("a weight is negative; this needs weights of 0 or more")
    );
    Ok(())
}
