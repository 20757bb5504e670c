//! The classic MapReduce and Pregel algorithms, as Unix filters and as a small library.
//!
//! Most people want the tools: see the README. The library has their [`Graph`], with its reader
//! and main algorithms, and their two sketches, [`BloomFilter`] and [`HyperLogLog`].
//!
//! ```
//! let graph = superstep::Graph::from_edges([("dee", "ali"), ("ali", "joe"), ("kia", "ali")])?;
//! let [dee, joe] = ["dee", "joe"].map(|name| graph.find(name).unwrap());
//!
//! assert_eq!(graph.hops(&[dee])[joe as usize], 2.0);
//!
//! let ranks = graph.pagerank(0.85)?;
//! assert!(ranks[joe as usize] > ranks[dee as usize]);
//! # Ok::<(), superstep::Error>(())
//! ```
//!
//! # The crate
//!
//! Data flows one way: bytes → fields → graph or points → algorithm → records.
//!
//! | module | its job |
//! |---|---|
//! | `io` | inputs, decoding, lines, numbers, atomic output, stderr |
//! | `table` | rows and columns, for every reader of delimited text |
//! | `graph` | names, the compact graph, records, and a file for each format |
//! | `points` | tables of points, and their plot |
//! | `algo` | a file an algorithm; none knows files, flags or text |
//! | `phase` | the same rules as streaming map and reduce |
//! | `sketch` | Bloom filters and HyperLogLog |
//! | `diff` | comparing an answer with a solution file |
//! | `cli` | what all tools share, and a file a tool |

mod algo;
mod api;
mod bits;
#[doc(hidden)]
pub mod cli;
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
mod pipeline;
mod points;
mod program;
mod random;
mod records;
mod report;
mod sketch;
mod system;
mod table;

pub use error::Error;
pub use graph::Graph;
pub use names::Vertex;
pub use sketch::bloom::BloomFilter;
pub use sketch::hll::HyperLogLog;
