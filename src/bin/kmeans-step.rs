//! The `kmeans-step` tool.

superstep::main!(kmeans_step);
