//! The `graph-scc` tool.

superstep::main!(graph_scc);
