//! The `graph-diameter` tool.

superstep::main!(graph_diameter);
