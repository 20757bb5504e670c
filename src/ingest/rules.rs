//! What the reading tool asks of every edge, and the faults that it lets pass.

/// What a tool does with weights. The more it does, the less it lets pass.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
pub enum Need {
    /// Nothing.
    None,
    /// It says whether there are any.
    Reported,
    /// It copies them into its records. One bad weight drops them all, with a warning.
    Carried,
    /// It uses or stores any that there are. A bad one is an error, and a doubt is told.
    #[default]
    Used,
    /// Its answer rests on them, so none may be negative, and having none is told.
    Required,
    /// As that, and they are the lengths of steps, so only a loop's may be 0.
    Positive,
}

#[derive(Clone, Copy, Default)]
pub struct Rules {
    pub undirected: bool,
    pub weights: Need,
    /// The edges are to have no weights, whatever the input holds.
    pub no_weights: bool,
    pub skip_bad_rows: bool,
}

impl Rules {
    /// Returns the rules for resumed records, which already reflect the reading flags.
    pub fn for_resuming(self) -> Self {
        Self { weights: self.weights, ..Self::default() }
    }

    pub fn keeps_weights(self) -> bool {
        !self.no_weights && self.weights > Need::None
    }

    pub fn uses_weights(self) -> bool {
        !self.no_weights && self.weights >= Need::Used
    }

    pub fn requires_weights(self) -> bool {
        !self.no_weights && self.weights >= Need::Required
    }

    pub fn refuses_zero(self) -> bool {
        !self.no_weights && self.weights == Need::Positive
    }

    /// Whether a bad weight makes a bad row. Every tool must skip the same rows.
    pub fn checks_weights(self) -> bool {
        self.uses_weights() || (self.skip_bad_rows && !self.no_weights)
    }
}

/// What was wrong in some rows, and did not stop the reading. Messages start with their place.
#[derive(Default)]
pub struct Faults {
    pub skipped: u64,
    pub first_skipped: Option<String>,
    pub first_bad_weight: Option<String>,
}

impl Faults {
    /// Adds those of later rows.
    pub fn add(&mut self, later: &Self) {
        self.skipped += later.skipped;
        self.first_skipped = self.first_skipped.take().or_else(|| later.first_skipped.clone());
        self.first_bad_weight =
            self.first_bad_weight.take().or_else(|| later.first_bad_weight.clone());
    }
}
