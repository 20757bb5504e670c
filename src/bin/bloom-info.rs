//! The `bloom-info` tool.

superstep::main!(bloom_info);
