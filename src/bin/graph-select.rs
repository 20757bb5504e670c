//! The `graph-select` tool.

superstep::main!(graph_select);
