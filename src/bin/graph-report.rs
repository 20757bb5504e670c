//! The `graph-report` tool.

superstep::main!(graph_report);
