//! The `sssp-step` tool.

superstep::main!(sssp_step);
