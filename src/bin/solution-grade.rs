//! The `solution-grade` tool.

superstep::main!(solution_grade);
