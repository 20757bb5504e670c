//! The `graph-step` tool.

superstep::main!(graph_step);
