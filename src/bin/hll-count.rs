//! The `hll-count` tool.

superstep::main!(hll_count);
