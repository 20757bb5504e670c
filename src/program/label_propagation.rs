//! Communities by label propagation (Raghavan, Albert and Kumara, 2007), as LDBC Graphalytics
//! defines it (CDLP).
//!
//! Every vertex starts with its own name as its label. In each step, all vertices adopt the most
//! frequent label among their in- and out-neighbours, and a tie goes to the smallest label. The
//! labels can oscillate between two states for ever, so a vertex also stores its previous label to
//! detect that.

use super::record::BuiltIn;
use super::{Context, Direction, Name, Names, Outcome, Program, Totals, Wake};
use crate::column::{Role, Values};
use crate::names::Vertex;
use crate::short_lists::{SHORT, ShortList};

/// The total that counts the vertices whose label differs from their label two steps ago.
const UNREPEATED: usize = 0;

pub struct LabelPropagation;

impl Program for LabelPropagation {
    /// The current label, and the previous label.
    type State = (Name, Name);
    type Message = Name;

    const KIND: &str = "label";
    const WAKE: Wake = Wake::EveryStep;
    const DIRECTION: Direction = Direction::Both;
    const TOTALS: &[&str] = &["unrepeated"];
    const STARTS_FROM_NAME: bool = true;

    fn seed(&self, vertex: &Context) -> Self::State {
        (Name(vertex.id()), Name(vertex.id()))
    }

    fn send(&self, _: &Context, &(label, _): &Self::State) -> Option<Name> {
        Some(label)
    }

    fn receive(&self, vertex: &mut Context, state: &mut Self::State, heard: &[&Name]) -> bool {
        let (old, older) = *state;
        let label = commonest(heard.iter().map(|label| label.0), vertex.names()).map_or(old, Name);
        *state = (label, old);
        vertex.add(UNREPEATED, f64::from(label != older));
        label != old
    }

    fn outcome(&self, totals: &Totals) -> Outcome {
        if totals.changed() == 0 {
            Outcome::Fixed
        } else if totals.sum(UNREPEATED) == 0.0 {
            Outcome::Oscillating
        } else {
            Outcome::Changed
        }
    }
}

/// Returns the most frequent label. A tie goes to the smallest name.
#[inline]
pub fn commonest(labels: impl ExactSizeIterator<Item = Vertex>, names: &Names) -> Option<Vertex> {
    if labels.len() <= SHORT {
        let short = ShortList::new(labels);
        let mut tied = short.commonest();
        if tied.clone().nth(1).is_none() {
            return tied.next();
        }
        // Load all the keys first, so that the cache misses overlap.
        let least = tied.clone().map(|label| names.key(label)).min()?;
        return tied
            .filter(|&label| names.key(label) == least)
            .min_by(|&a, &b| names.compare(a, b));
    }
    let mut labels: Vec<_> = labels.collect();
    labels.sort_unstable();
    let equals = labels.chunk_by(|a, b| a == b);
    let best = equals.min_by(|a, b| b.len().cmp(&a.len()).then_with(|| names.compare(a[0], b[0])));
    best.map(|equal| equal[0])
}

impl BuiltIn for LabelPropagation {
    const TOOL: &str = "lpa-step";
    const MESSAGE: &str = "label";
    const COLUMNS: &[(&str, Role)] = &[("community", Role::Label)];

    fn values(states: &[Self::State]) -> Vec<Values> {
        vec![Values::Vertices(states.iter().map(|(label, _)| label.0).collect())]
    }
}
