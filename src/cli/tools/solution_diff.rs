//! `solution-diff`.

use std::path::PathBuf;

use anyhow::Result;

use crate::cli::shared::values;
use crate::cli::shell::{Answer, Manual, Run, Shell, Tool};
use crate::diff::rows::{Rows, Spelling};
use crate::diff::{pairing, report};
use crate::graph::names::Names;
use crate::io::diagnostics;
use crate::io::number::Decimal;
use crate::io::output::is_closed_pipe;

/// The tool.
pub static TOOL: Tool = Tool::new::<Flags>(Manual {
    name: "solution-diff",
    examples: &[(
        "Check an answer against a solution file",
        "bfs-step --first 10 --steps 8 --ties hadoop graph.txt | graph-report sizes |\n    \
         solution-diff solution.txt -",
    )],
    no: Some("The files differ."),
    see_also: &["bfs-step", "pagerank", "kmeans-step"],
});

/// Compare an answer with a solution file, by value
///
/// Prints nothing if they agree, and else the rows that differ, side by side, and a count.
///
/// These do not matter: the order of rows, separators, brackets, quotes, how a number is spelled,
/// and the order among equal counts in a name:count list. Integers must be equal, and other numbers
/// within the tolerance. inf matches Infinity, 2147483647 and 9223372036854775807; NaN matches
/// nothing. A missing, extra or repeated row differs.
#[derive(clap::Args)]
struct Flags {
    /// The solution: a file, a directory of parts, or - for stdin
    expected: PathBuf,

    /// The answer, likewise
    actual: PathBuf,

    /// The rows must be in the same order
    #[arg(long)]
    ordered: bool,

    /// The relative difference allowed
    #[arg(long, value_name = "X", default_value = "1e-9", value_parser = values::within(0.0..=1.0))]
    tolerance: f64,

    /// Pass over the rows above the first that ends in a number
    #[arg(long)]
    header: bool,

    /// The decimal mark; by default, 2,5 is one number only between semicolons
    #[arg(long, value_name = "MARK", hide_short_help = true)]
    decimal: Option<Decimal>,

    /// Show at most N differences
    #[arg(long, value_name = "N", default_value_t = 10, value_parser = values::whole)]
    show: usize,
}

impl Run for Flags {
    fn run(self, shell: &Shell) -> Result<Answer> {
        let (spelling, mut words) =
            (Spelling { header: self.header, decimal: self.decimal }, Names::default());
        let expected = Rows::read(&self.expected, spelling, &mut words)?;
        let actual = Rows::read(&self.actual, spelling, &mut words)?;
        diagnostics::stat("expected rows", expected.len());
        diagnostics::stat("actual rows", actual.len());
        let pair = if self.ordered { pairing::in_order } else { pairing::in_any_order };
        let unpaired = pair(&expected, &actual, self.tolerance);
        let agree = unpaired.expected.is_empty() && unpaired.actual.is_empty();
        let text = match agree {
            true => String::new(),
            false => report::text(&expected, &actual, &unpaired, self.ordered, self.show),
        };
        // A reader that has seen enough must not turn a wrong answer into a pass.
        match shell.write(|output| output.write(text.as_bytes())) {
            Err(error) if !is_closed_pipe(&error) => Err(error),
            _ => Ok(agree.into()),
        }
    }
}
