//! The `graph-centrality` tool.

superstep::main!(graph_centrality);
