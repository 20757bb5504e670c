//! The widest path from a source to every vertex: the one whose narrowest edge is widest.
//!
//! This is a whole tool, on the public library alone. `docs/programs.md` walks through it.

use std::process::ExitCode;

use superstep::program::{Context, Names, Program, Weights};
use superstep::{Flag, StepTool};

struct WidestPath {
    /// Edges that are narrower than this are not used.
    at_least: f64,
}

impl Program for WidestPath {
    /// The width of the widest path so far: infinite at a source, and 0 where there is none.
    type State = f64;
    /// The width of a path that is on offer.
    type Message = f64;

    const KIND: &str = "widest";
    const HAS_SOURCES: bool = true;

    fn weights(&self) -> Weights {
        Weights::NotNegative
    }

    fn seed(&self, vertex: &Context) -> f64 {
        if vertex.is_source() { f64::INFINITY } else { 0.0 }
    }

    fn is_source(&self, _: &Context, width: &f64) -> bool {
        width.is_infinite()
    }

    fn send(&self, _: &Context, &width: &f64) -> Option<f64> {
        (width > 0.0).then_some(width)
    }

    fn along(&self, width: &f64, weight: f64) -> f64 {
        if weight < self.at_least { 0.0 } else { width.min(weight) }
    }

    fn combine(&self, a: &f64, b: &f64, _: &Names) -> Option<f64> {
        Some(a.max(*b))
    }

    fn receive(&self, _: &mut Context, width: &mut f64, offers: &[&f64]) -> bool {
        let old = *width;
        *width = offers.iter().fold(old, |widest, &&offer| widest.max(offer));
        *width > old
    }
}

const FLAGS: &[Flag] = &[Flag::value("at-least", "X", "Use only edges of weight X or more")];

fn main() -> ExitCode {
    StepTool::new("widest-path", "Advance a search for the widest paths by one superstep")
        .version(env!("CARGO_PKG_VERSION"))
        .flags(FLAGS)
        .run_with(|flags| Ok(WidestPath { at_least: flags.get("at-least")?.unwrap_or(0.0) }))
}
