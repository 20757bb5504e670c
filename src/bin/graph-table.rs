//! The `graph-table` tool.

superstep::main!(graph_table);
