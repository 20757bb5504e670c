//! The `solution-diff` tool.

superstep::main!(solution_diff);
