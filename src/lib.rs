//! The classic MapReduce and Pregel algorithms, as Unix filters and as a small library.
//!
//! Most people want the tools: see the README. The library has what they are made of.
//!
//! | to | use |
//! |---|---|
//! | read a [`Graph`] from a file or any reader | [`Graph::read`] and [`Graph::warnings`], or [`GraphReader`] |
//! | build one in memory | [`Graph::from_edges`] for names, [`Graph::from_pairs`] for numbers |
//! | walk it | [`Graph::neighbours`], [`Graph::in_neighbours`], [`Graph::edges`] |
//! | find distances and paths | [`Graph::hop_paths`], [`Graph::cost_paths`], [`Graph::signed_cost_paths`], [`Graph::alternative_routes`], [`Graph::cost_matrix`] |
//! | sort it, or find its cycles | [`Graph::levels`], [`Graph::longest_path`], [`Graph::cyclic_components`], [`Graph::sides`] |
//! | find what holds it together | [`Graph::minimum_spanning_forest`], [`Graph::cut_vertices`], [`Graph::bridges`] |
//! | score vertices | [`PageRank`], [`Centrality`], [`Graph::triangles`], [`Graph::friends_of_friends`] |
//! | group them | [`Graph::components`], [`Graph::strong_components`], [`Communities`] |
//! | keep some of them | [`Graph::subgraph`] |
//! | write a graph, with scores and groups | [`GraphWriter`] |
//! | read and write tables of vertices | [`GraphReader::nodes`], [`Graph::attribute`], [`VertexTable`] |
//! | cluster points | [`KMeans`] |
//! | test and count keys | [`BloomFilter`], [`HyperLogLog`] |
//! | write an algorithm of your own | a vertex [`program`], with [`Graph::run`] or `StepTool` |
//!
//! The library prints nothing, and runs on `rayon`'s threads. Results do not depend on their number.
//! The default feature `cli` adds the tools and `StepTool`, and with them `clap` and `indicatif`.
//! The default feature `table-cat` adds that tool's crates, which no library code needs.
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

// Only the tools reach much of the code.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod algo;
mod api;
mod bits;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod column;
mod dataset;
mod diff;
mod engine;
mod error;
mod formats;
mod grade;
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
pub use algo::fof::Similarity;
pub use algo::triangles::Triangles;
pub use api::{
    Attribute, Centrality, Clustering, Communities, Computed, GraphReader, GraphWriter, KMeans,
    PageRank, Paths, VertexTable,
};
#[cfg(feature = "cli")]
pub use cli::step_tool::Flag;
#[cfg(feature = "cli")]
pub use cli::step_tool::FlagValues;
#[cfg(feature = "cli")]
pub use cli::step_tool::StepTool;
pub use column::typed::Value;
pub use error::{Error, ErrorKind};
pub use formats::Format;
pub use formats::export::OutputFormat;
pub use graph::Graph;
pub use graph::repeats::Repeats;
pub use names::Vertex;
pub use sketch::bloom::BloomFilter;
pub use sketch::hll::HyperLogLog;
pub use warnings::Warning;
