//! A guess is an ordered list of named rules, of which the first that applies decides.
//!
//! `docs/input.md` lists every rule and `tests/transcripts/rules.md` shows each at work; a test
//! holds both to the source.

use std::fmt::Display;

use crate::io::diagnostics::{self, shell_word};

/// A rule's name and reason, as `--explain` gives them.
#[derive(Clone, Copy, PartialEq)]
pub struct Why {
    pub name: &'static str,
    pub reason: &'static str,
}

pub struct Rule<Test> {
    why: Why,
    /// A function from the evidence to a [`Guess`], or to none if the rule does not apply.
    test: Test,
}

pub const fn why(name: &'static str, reason: &'static str) -> Why {
    Why { name, reason }
}

pub const fn rule<Test>(name: &'static str, reason: &'static str, test: Test) -> Rule<Test> {
    Rule { why: Why { name, reason }, test }
}

/// This comes before every rule.
pub const SAID: Why = why("said", "a flag says so, or the file itself");

pub struct Guess<T> {
    value: T,
    doubt: Option<String>,
}

pub fn sure<T>(value: T) -> Option<Guess<T>> {
    guess(value, None)
}

/// Returns a guess that comes with a warning. The `doubt` names the flag that makes the guess
/// needless.
pub fn unsure<T>(value: T, doubt: impl Into<String>) -> Option<Guess<T>> {
    guess(value, Some(doubt.into()))
}

pub fn guess<T>(value: T, doubt: Option<String>) -> Option<Guess<T>> {
    Some(Guess { value, doubt })
}

impl<T> Guess<T> {
    pub fn because(self, why: Why) -> Decision<T> {
        Decision { value: self.value, why, doubt: self.doubt }
    }
}

pub struct Decision<T> {
    pub value: T,
    pub why: Why,
    pub doubt: Option<String>,
}

impl<T> Decision<T> {
    pub fn by(why: Why, value: T) -> Self {
        Self { value, why, doubt: None }
    }
}

/// Returns the decision of the first rule that applies. `apply` calls a rule's test on the
/// evidence.
pub fn decide<Test, T>(
    rules: &[Rule<Test>],
    apply: impl Fn(&Test) -> Option<Guess<T>>,
) -> Option<Decision<T>> {
    rules.iter().find_map(|rule| Some(apply(&rule.test)?.because(rule.why)))
}

/// The decisions that were made about one input.
#[derive(Default)]
pub struct Findings {
    pub file: String,
    pub decided: Vec<Finding>,
    /// The flags that give this reading without a guess.
    pub flags: Vec<String>,
    /// The guesses that an input split made from its own lines, by topic. The file's other splits
    /// must agree.
    pub choices: Vec<(&'static str, String)>,
    /// The split's header row, read as an edge. A later split reads the row that way if `cat` has
    /// repeated it.
    pub header_as_edge: Option<[Vec<u8>; 2]>,
    /// Warnings that have not been printed yet.
    pub doubts: Vec<String>,
    /// A warning that is due only if some id is both a source and a target.
    pub if_ids_collide: Option<String>,
    /// A warning about the weight column has been raised already.
    pub has_doubted_weight: bool,
}

pub struct Finding {
    pub topic: String,
    pub verdict: String,
    pub why: Why,
}

impl Findings {
    pub fn note(&mut self, topic: impl Display, verdict: impl Display, why: Why) {
        self.decided.push(Finding { topic: topic.to_string(), verdict: verdict.to_string(), why });
    }

    pub fn doubt(&mut self, place: &str, doubt: Option<impl Display>) {
        self.doubts.extend(doubt.map(|doubt| format!("{place}: {doubt}")));
    }

    pub fn flag(&mut self, flag: &str, value: &str) {
        self.flags.push(format!("{flag} {}", shell_word(value)));
    }

    /// Prints the warnings.
    pub fn warn(&mut self) {
        self.doubts.drain(..).for_each(diagnostics::warn);
    }
}
