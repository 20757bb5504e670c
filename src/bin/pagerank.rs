//! The `pagerank` tool.

superstep::main!(pagerank);
