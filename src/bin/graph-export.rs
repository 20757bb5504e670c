//! The `graph-export` tool.

superstep::main!(graph_export);
