//! The `fof` tool.

superstep::main!(fof);
