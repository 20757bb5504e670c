//! The `graph-communities` tool.

superstep::main!(graph_communities);
