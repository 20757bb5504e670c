//! `solution-grade`: finds the tests and the students, grades them with `grade`, and writes the
//! report and any feedback.

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, ensure};
use clap::{Args, Command, FromArgMatches};

use crate::cli::shared::answers::Formulas;
use crate::cli::shared::comparison::ComparisonFlags;
use crate::cli::shared::values;
use crate::cli::shell::{Answer, Manual, Run, Shell, Tool};
use crate::diff::GradingRules;
use crate::grade::reports::{ReportFormat, feedback};
use crate::grade::run::Runner;
use crate::grade::students::Submissions;
use crate::grade::{Class, test};
use crate::io::diagnostics;
use crate::spill::budget;
use crate::system;

/// The tool.
pub const TOOL: Tool = Tool::new::<Flags>(Manual {
    name: "solution-grade",
    examples: &[
        (
            "A gradebook with partial credit, and a file of feedback for each student",
            "solution-grade --tests class/tests --roster class/roster.csv --partial --to gradebook \\\n    \
             --feedback feedback class/submissions || test $? = 1",
        ),
        (
            "Run one student's program, as on Gradescope",
            "solution-grade --tests class/program-tests --run 'sh main.sh' --one-student \\\n    \
             --to gradescope class/programs/ann",
        ),
    ],
    no: Some("Some test was not passed."),
    see_also: &["solution-diff"],
});

/// Grade a class against solution files
///
/// A test NAME is a key NAME.out or NAME.ans in DIR. Beside the key may be NAME.in for a program's
/// stdin, NAME.points, which is 1 by default, and NAME.flags with flags of solution-diff, whose paths
/// are relative to DIR. SUBMISSIONS has a folder for each student. The answer is the file or folder in
/// it that is called NAME, with any extension. A link that leads out of the folder is no answer.
///
/// Prints CSV: student, test, result, score and detail. A result is pass, fail, missing, timeout, or
/// crashed for a signal or an exit status other than 0. A fault in the tests, such as an empty key, is
/// an error, and nobody is graded.
///
/// --run is no sandbox. The students' programs run as you: they can read the keys, change your files
/// and use the network. Wrap COMMAND in bubblewrap, as examples/sandbox in the source does, or grade in
/// a virtual machine.
#[derive(Args)]
struct Flags {
    /// A folder with a folder for each student
    submissions: PathBuf,

    /// The folder of keys, each NAME.out or NAME.ans
    #[arg(long, value_name = "DIR")]
    tests: PathBuf,

    /// Grade what COMMAND prints; this is no sandbox
    ///
    /// sh runs COMMAND once for each test, in a fresh copy of the student's folder, with NAME.in on
    /// stdin. When sh exits, all that it has started is ended. As many run at once as there are threads.
    #[arg(long, value_name = "COMMAND")]
    run: Option<String>,

    /// End a program after this long
    #[arg(long, value_name = "SECONDS", default_value_t = 10.0, requires = "run")]
    #[arg(value_parser = values::within(0.001..=1e9))]
    timeout: f64,

    /// Fail an answer that is larger, and end its program
    #[arg(long, value_name = "SIZE", default_value = "64M", value_parser = budget::parse_size)]
    #[arg(hide_short_help = true)]
    max_output: usize,

    /// The students, in the first column
    ///
    /// A student without a folder is missing. A folder that is not on the roster is graded, with a
    /// warning.
    #[arg(long, value_name = "FILE")]
    roster: Option<PathBuf>,

    /// SUBMISSIONS is one student's own folder
    ///
    /// With --to junit or gradescope and no --roster, this is assumed unless SUBMISSIONS looks like a
    /// class: it has answers only in its folders, or with --run, nothing but folders.
    #[arg(long, conflicts_with = "roster", hide_short_help = true)]
    one_student: bool,

    /// A failed test scores the share of rows that agree
    #[arg(long)]
    partial: bool,

    /// Write the rows that differ to DIR/STUDENT.txt
    ///
    /// These files show rows of the keys.
    #[arg(long, value_name = "DIR")]
    feedback: Option<PathBuf>,

    /// Write a gradebook, json, junit or gradescope
    ///
    /// gradebook is CSV, with a row for each student: student, each test's score, and total. json has an
    /// object for each student. junit is XML, with a test suite for each student. gradescope is that
    /// service's results.json.
    #[arg(long, value_name = "FORMAT", default_value = "csv")]
    #[arg(hide_possible_values = true, hide_default_value = true)]
    to: ReportFormat,

    #[command(flatten)]
    formulas: Formulas,
}

impl Run for Flags {
    fn run(self, shell: &Shell) -> Result<Answer> {
        let (format, raw) = (self.to, self.formulas.raw);
        let is_csv = matches!(format, ReportFormat::Csv | ReportFormat::Gradebook);
        ensure!(is_csv || !raw, "--raw is for CSV; drop it");
        system::keep_freed_memory();
        let has_programs = self.run.is_some();
        let tests =
            test::read_all(&self.tests, has_programs, &|words| rules_of(words, &self.tests))?;
        let submissions = Submissions {
            folder: &self.submissions,
            tests: &self.tests,
            roster: self.roster.as_deref(),
            ignored: self.feedback.as_deref().into_iter().chain(shell.output()).collect(),
        };
        let may_be_one = matches!(format, ReportFormat::Junit | ReportFormat::Gradescope);
        let is_one = self.one_student
            || (may_be_one && submissions.are_of_one_student(&tests, has_programs)?);
        let students =
            if is_one { submissions.as_one_student()? } else { submissions.students()? };
        diagnostics::stat("students", students.len());
        diagnostics::stat("tests", tests.len());
        self.feedback.as_deref().map_or(Ok(()), feedback::prepare)?;
        let runner =
            self.run.map(|command| Runner::new(command, self.timeout, &self.tests, &tests));
        let class = Class { tests, students, max_output: self.max_output, partial: self.partial };
        let grades = class.grade(runner.as_ref())?;
        self.feedback.as_deref().map_or(Ok(()), |folder| feedback::write(&grades, folder))?;
        let report = grades.report(format, raw)?;
        shell.write(|output| output.write(&report))?;
        Ok(grades.all_pass().into())
    }
}

/// Parses the words of a test's `.flags` file.
fn rules_of(words: Vec<String>, tests: &Path) -> Result<(GradingRules, usize)> {
    let command = Command::new("solution-diff").no_binary_name(true).disable_help_flag(true);
    let command = ComparisonFlags::augment_args(command).args_override_self(true);
    let matches = command.try_get_matches_from(words).map_err(|error| {
        let text = error.to_string();
        let problem = text.trim_start_matches("error: ").split("\n\n").next().unwrap_or_default();
        let problem = Vec::from_iter(problem.split_whitespace()).join(" ");
        anyhow!("{problem}; give only flags of solution-diff that say how to compare")
    })?;
    let flags = ComparisonFlags::from_arg_matches(&matches)?;
    Ok((flags.rules(tests)?, flags.show))
}
