//! The `graph-route` tool.

superstep::main!(graph_route);
