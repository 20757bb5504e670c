//! The classic MapReduce and Pregel algorithms, as Unix filters and as a small library.
//!
//! Most people want the tools: see the README. The library has what they are made of.
//!
//! | to | use |
//! |---|---|
//! | read a [`Graph`], from a file or any reader | [`GraphReader`], or [`Graph::from_edges`] |
//! | find distances and paths | [`Graph::hop_paths`], [`Graph::cost_paths`] |
//! | score vertices | [`PageRank`], [`Centrality`], [`Graph::triangles`], [`Graph::friends_of_friends`] |
//! | group them | [`Graph::components`], [`Graph::strong_components`], [`Communities`] |
//! | keep some of them | [`Graph::subgraph`] |
//! | cluster points | [`KMeans`] |
//! | test and count keys | [`BloomFilter`], [`HyperLogLog`] |
//! | write an algorithm of your own | a vertex [`program`], with [`Graph::run`] or [`StepTool`] |
//!
//! It prints nothing, and runs on `rayon`'s threads. Results do not depend on their number.
//!
//! ```
//! let graph = superstep::Graph::from_edges([("dee", "ali"), ("ali", "joe"), ("kia", "ali")])?;
//! let [dee, joe] = ["dee", "joe"].map(|name| graph.find(name).unwrap());
//!
//! assert_eq!(graph.hop_paths(&[dee]).path(joe).unwrap().len(), 3);
//!
//! let ranks = graph.pagerank(0.85)?;
//! assert!(ranks[joe as usize] > ranks[dee as usize]);
//! # Ok::<(), superstep::Error>(())
//! ```

mod algo;
mod api;
mod bits;
#[doc(hidden)]
pub mod cli;
mod column;
mod dataset;
mod diff;
mod engine;
mod error;
mod formats;
mod graph;
mod ingest;
mod io;
mod limits;
mod load;
mod names;
mod palette;
mod parallel;
mod pipeline;
mod points;
pub mod program;
mod random;
mod records;
mod report;
mod select;
mod short_lists;
mod sketch;
mod spill;
mod system;
mod table;
mod text;
mod warnings;

pub use algo::centrality::Measure;
pub use algo::triangles::Triangles;
pub use api::{Centrality, Clustering, Communities, GraphReader, KMeans, PageRank, Paths, Warning};
pub use cli::step_tool::StepTool;
pub use error::Error;
pub use formats::Format;
pub use graph::Graph;
pub use names::Vertex;
pub use sketch::bloom::BloomFilter;
pub use sketch::hll::HyperLogLog;
