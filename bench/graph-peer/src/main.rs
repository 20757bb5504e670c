//! Twenty iterations of the `graph` crate's PageRank: `graph-peer EDGES ANSWER`.
//!
//! Prints the seconds until the ranks were in memory, and then writes them.

use std::error::Error;
use std::fmt::Write;
use std::time::Instant;

use graph::prelude::*;

fn main() -> Result<(), Box<dyn Error>> {
    let [_, edges, answer] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: graph-peer EDGES ANSWER".into());
    };
    let start = Instant::now();
    let graph: DirectedCsrGraph<u32> =
        GraphBuilder::new().file_format(EdgeListInput::default()).path(edges).build()?;
    let (ranks, ..) = page_rank(&graph, PageRankConfig::new(20, 0.0, 0.85));
    println!("{}", start.elapsed().as_secs_f64());
    let mut text = String::new();
    ranks.iter().enumerate().try_for_each(|(vertex, rank)| writeln!(text, "{vertex}\t{rank}"))?;
    Ok(std::fs::write(answer, text)?)
}
