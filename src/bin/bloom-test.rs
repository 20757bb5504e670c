//! The `bloom-test` tool.

superstep::main!(bloom_test);
