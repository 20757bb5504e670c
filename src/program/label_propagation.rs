//! Communities by label propagation (Raghavan, Albert and Kumara, 2007), as LDBC Graphalytics
//! defines it (CDLP).
//!
//! Every vertex starts with its own name. All at once take the commonest label among their in- and
//! out-neighbours, and of several the smallest. That can swing between two states for ever, so a
//! vertex also holds the label that it had before.

use super::record::BuiltIn;
use super::{Context, Direction, Name, Names, Outcome, Program, Totals, Wake};
use crate::names::{ABSENT, Vertex};
use crate::records::view::{Facet, View};

/// The vertices whose label is not that of two steps ago.
const UNREPEATED: usize = 0;

/// Up to so many labels, comparing all pairs with vector instructions is quicker than sorting.
const FEW: usize = 48;
const LANES: usize = 8;

pub struct LabelPropagation;

impl Program for LabelPropagation {
    /// The label, and the one before.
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
        let label = commonest(heard, vertex.names()).map_or(old, Name);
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

/// The label that is heard most often, and of several the smallest.
#[inline]
fn commonest(heard: &[&Name], names: &Names) -> Option<Vertex> {
    if heard.len() > FEW {
        let mut labels: Vec<_> = heard.iter().map(|label| label.0).collect();
        labels.sort_unstable();
        let equals = labels.chunk_by(|a, b| a == b);
        let best =
            equals.min_by(|a, b| b.len().cmp(&a.len()).then_with(|| names.compare(a[0], b[0])));
        return best.map(|equal| equal[0]);
    }
    let (mut labels, mut counts) = ([ABSENT; FEW], [0_u32; FEW]);
    labels.iter_mut().zip(heard).for_each(|(label, heard)| *label = heard.0);
    for (counts, own) in counts
        .as_chunks_mut::<LANES>()
        .0
        .iter_mut()
        .zip(labels.as_chunks::<LANES>().0)
        .take(heard.len().div_ceil(LANES))
    {
        for &label in &labels[..heard.len()] {
            counts.iter_mut().zip(own).for_each(|(count, &own)| *count += u32::from(own == label));
        }
    }
    let most = counts.iter().copied().max()?;
    let tied = labels[..heard.len()].iter().zip(counts).filter(|it| it.1 == most);
    tied.map(|it| *it.0).min_by(|&a, &b| names.compare(a, b))
}

impl BuiltIn for LabelPropagation {
    const TOOL: &str = "lpa-step";
    const FACETS: &[(&str, Facet)] = &[("community", Facet::Label)];

    fn view((label, _): Self::State) -> View {
        View { label: Some(label.0), ..View::default() }
    }
}
