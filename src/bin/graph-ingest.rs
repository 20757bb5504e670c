//! The `graph-ingest` tool.

superstep::main!(graph_ingest);
