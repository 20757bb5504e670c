//! `solution-diff`: compares two files with `diff`, and prints the differences and any advice.

use std::path::{Path, PathBuf};

use anyhow::Result;

use crate::cli::shared::comparison::ComparisonFlags;
use crate::cli::shell::{Answer, Manual, Run, Shell, Tool};
use crate::diff::sheet::Sheet;
use crate::diff::{KeyCache, Verdict, advice, report};
use crate::io::diagnostics;
use crate::io::number::float_text;

/// The tool.
pub const TOOL: Tool = Tool::new::<Flags>(Manual {
    name: "solution-diff",
    examples: &[
        (
            "Check an answer against a solution file",
            "bfs-step --first 10 --steps 8 --ties hadoop graph.txt | graph-report sizes |\n    \
             solution-diff solution.txt -",
        ),
        (
            "Check ranks against a solution that has a title, its columns the other way, and four places",
            "pagerank links.txt | solution-diff --skip 2 --expected-columns 2,1 --rounded ranks.txt -",
        ),
    ],
    no: Some("The files differ."),
    see_also: &["solution-grade", "bfs-step", "pagerank", "kmeans-step"],
});

/// Compare an answer with a solution file, by value
///
/// Prints nothing if the files agree. Otherwise prints the rows that differ, side by side, and
/// counts them. If some flags would make all rows agree, the report names those flags.
///
/// These do not matter: the order of rows; separators, arrows, brackets and quotes, as long as they
/// group the values alike; how a number is spelled; the types that Python and Scala print, such as
/// np.float64(0.25) and List(2, 3); and the order among equal counts in a name:count list.
///
/// Integers must be equal, and other numbers must be within the tolerance. inf
/// matches Infinity and the largest int, long, float and double. NaN matches nothing, unless it is
/// a name. A missing, extra or repeated row is a difference.
///
/// A LIST has columns by number from 1, by range as in 2-4 and 2-, or with --header by name.
#[derive(clap::Args)]
struct Flags {
    /// The solution: a file, a directory of parts, or - for stdin
    expected: PathBuf,

    /// The answer to check: a file, a directory or -
    actual: PathBuf,

    #[command(flatten)]
    comparison: ComparisonFlags,
}

impl Run for Flags {
    fn run(self, shell: &Shell) -> Result<Answer> {
        let rules = self.comparison.rules(Path::new(""))?;
        let [expected, actual] =
            [Sheet::read(&self.expected, &rules)?, Sheet::read(&self.actual, &rules)?];
        let verdict = Verdict::new([&expected, &actual], &rules, &KeyCache::default())?;
        diagnostics::stat("expected rows", verdict.row_counts()[0]);
        diagnostics::stat("actual rows", verdict.row_counts()[1]);
        verdict.doubts().into_iter().for_each(diagnostics::warn);
        let text = if self.comparison.score {
            float_text(verdict.score()) + "\n"
        } else if verdict.agree() {
            String::new()
        } else {
            let lines = advice::lines(&verdict).into_iter().chain([report::summary(&verdict)]);
            lines.fold(report::differences(&verdict, self.comparison.show), |text, line| {
                text + &line + "\n"
            })
        };
        shell.write(|output| output.write(text.as_bytes()))?;
        Ok(verdict.agree().into())
    }
}
