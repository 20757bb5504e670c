//! The `graph-order` tool.

superstep::main!(graph_order);
