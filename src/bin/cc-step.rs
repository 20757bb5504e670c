//! The `cc-step` tool.

superstep::main!(cc_step);
