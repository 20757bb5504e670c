//! The `graph-triangles` tool.

superstep::main!(graph_triangles);
