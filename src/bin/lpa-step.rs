//! The `lpa-step` tool.

superstep::main!(lpa_step);
