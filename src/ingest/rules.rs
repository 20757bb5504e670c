//! The rules that a tool sets for every edge, and the faults that those rules tolerate.

use crate::io::diagnostics;

/// How a tool uses weights. Later variants check the weights more strictly.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
pub enum WeightUse {
    /// The tool ignores weights.
    None,
    /// The tool only reports whether there are weights.
    Reported,
    /// The tool copies weights into its records. One bad weight drops them all, with a warning.
    Carried,
    /// The tool uses weights if there are any. A bad weight is an error, and a doubtful column gets
    /// a warning.
    #[default]
    Used,
    /// The answer depends on the weights, so an unweighted graph gets a warning.
    Signed,
    /// Like `Signed`, and a negative weight is an error.
    Required,
    /// Like `Required`, for shortest paths. The error names the flag that takes negative weights.
    Lengths,
    /// Like `Required`, and only a loop may have weight 0.
    Positive,
}

#[derive(Clone, Copy, Default)]
pub struct EdgeRules {
    pub undirected: bool,
    pub weights: WeightUse,
    /// Any weights in the input are dropped.
    pub no_weights: bool,
    pub skip_bad_rows: bool,
}

impl EdgeRules {
    /// Returns the rules for resumed records, which already reflect the reading flags.
    pub fn for_resuming(self) -> Self {
        Self { weights: self.weights, ..Self::default() }
    }

    pub fn keeps_weights(self) -> bool {
        !self.no_weights && self.weights > WeightUse::None
    }

    pub fn uses_weights(self) -> bool {
        !self.no_weights && self.weights >= WeightUse::Used
    }

    pub fn expects_weights(self) -> bool {
        !self.no_weights && self.weights >= WeightUse::Signed
    }

    pub fn refuses_negative(self) -> bool {
        !self.no_weights && self.weights >= WeightUse::Required
    }

    pub fn refuses_zero(self) -> bool {
        !self.no_weights && self.weights == WeightUse::Positive
    }

    /// Whether a bad weight makes a bad row. Every tool must skip the same rows.
    pub fn checks_weights(self) -> bool {
        self.uses_weights() || (self.skip_bad_rows && !self.no_weights)
    }
}

/// Faults in rows that did not stop the reading. Each message starts with the file and line.
#[derive(Default)]
pub struct Faults {
    pub skipped: u64,
    pub first_skipped: Option<String>,
    pub first_bad_weight: Option<String>,
    /// Whether `--where` has left out a row.
    pub has_filtered: bool,
}

impl Faults {
    /// Counts a row that `--skip-bad-rows` leaves out.
    pub fn skip(&mut self, message: impl FnOnce() -> String) {
        self.skipped += 1;
        self.first_skipped.get_or_insert_with(message);
    }

    pub fn warn_of_skipped(&self) {
        if let Some(first) = &self.first_skipped {
            diagnostics::warn(match self.skipped {
                1 => format!("1 bad row is left out: {first}"),
                count => format!("{count} bad rows are left out; the first is {first}"),
            });
        }
    }

    /// Adds the faults of later rows.
    pub fn add(&mut self, later: &Self) {
        self.skipped += later.skipped;
        self.has_filtered |= later.has_filtered;
        self.first_skipped = self.first_skipped.take().or_else(|| later.first_skipped.clone());
        self.first_bad_weight =
            self.first_bad_weight.take().or_else(|| later.first_bad_weight.clone());
    }
}
