//! The `graph-tree` tool.

superstep::main!(graph_tree);
