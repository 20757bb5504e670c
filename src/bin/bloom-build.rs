//! The `bloom-build` tool.

superstep::main!(bloom_build);
