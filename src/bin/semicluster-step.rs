//! The `semicluster-step` tool.

superstep::main!(semicluster_step);
