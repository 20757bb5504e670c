//! The `graph-cuts` tool.

superstep::main!(graph_cuts);
