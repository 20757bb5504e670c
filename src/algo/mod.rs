//! Algorithms that need the whole graph or all the points, and so are not vertex programs.
//!
//! Each is tested against a slow, obvious version in `tests/suite`. An algorithm that also runs as
//! map and reduce has a `phases` module.

pub mod agreement;
mod breadth_first;
pub mod centrality;
pub mod communities;
pub mod cuts;
mod cycles;
pub mod diameter;
pub mod fof;
pub mod hadoop_order;
pub mod kmeans;
pub mod late_labels;
mod lengths;
pub mod order;
pub mod route;
pub mod search_steps;
pub mod sides;
pub mod spanning_forest;
pub mod strong_components;
pub mod triangles;
pub mod union_find;
pub mod unreachable_ranks;

fn weights_overflow() -> anyhow::Error {
    crate::error::ErrorKind::Overflow
        .error("the weights overflow when they are added; scale them down")
}
