//! The `bfs-step` tool.

superstep::main!(bfs_step);
