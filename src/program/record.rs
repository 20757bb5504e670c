//! A program's records: their kind, and the columns that the engines add after the state.
//!
//! If vertices wake on a message, a column marks the active vertices. If messages go both ways in a
//! directed graph, the last column lists the in-neighbours, which a mapper could not otherwise
//! know.

use anyhow::Result;

use super::context::are_totals;
use super::{Context, Direction, KINDS, Program, Wake};
use crate::column::{Role, Values};
use crate::graph::transform::Reverse;
use crate::names::Names;
use crate::records::kind::{Kind, is_name};
use crate::records::record_set::RecordSet;
use crate::records::spelling::{Reader, Spelling, Writer};
use crate::records::syntax::push_field;

/// A built-in program, whose state reports and exports see as named columns.
pub trait BuiltIn: Program {
    const TOOL: &str;
    const COLUMNS: &[(&str, Role)];
    /// The names of a message's fields.
    const MESSAGE: &str;
    /// The reverse edges that seeding adds, if the program ignores direction.
    const REVERSE: Option<Reverse> = None;

    /// Returns the values of the [`BuiltIn::COLUMNS`], except a last column of active flags.
    fn values(states: &[Self::State]) -> Vec<Values>;
}

pub const fn built_in<P: BuiltIn>() -> Kind {
    let decode = |records: &mut RecordSet, names: &mut Names| {
        let (states, active): (Vec<_>, _) = records.take_states(names, read::<P>)?;
        let active = (P::WAKE == Wake::OnMessage).then_some(Values::Flags(active));
        Ok(P::values(&states).into_iter().chain(active).collect())
    };
    let check = |reader: &mut Reader| read::<P>(reader).is_ok();
    assert!(P::REVERSE.is_some() == matches!(P::DIRECTION, Direction::Undirected));
    Kind {
        reverse: P::REVERSE,
        tool: Some(P::TOOL),
        columns: P::COLUMNS,
        message: P::MESSAGE,
        decode: Some(decode),
        check,
        ..foreign::<P>()
    }
}

const fn foreign<P: Program>() -> Kind {
    assert!(is_name(P::KIND.as_bytes()), "KIND takes lower-case letters, digits and hyphens");
    assert!(are_totals(P::TOTALS), "TOTALS has too many, or a name that its manual rules out");
    let active = matches!(P::WAKE, Wake::OnMessage) as usize;
    let has_in_neighbours = matches!(P::DIRECTION, Direction::Both);
    let width = P::State::COLUMNS + active + has_in_neighbours as usize;
    Kind { has_in_neighbours, ..Kind::foreign(P::KIND, width) }
}

pub fn kind<P: Program>() -> Kind {
    let own = const { foreign::<P>() };
    let shape = |kind: &Kind| (kind.name, kind.width, kind.has_in_neighbours);
    KINDS.iter().find(|kind| shape(kind) == shape(&own)).unwrap_or(own)
}

/// Reads a state, and whether its vertex is active. Any column of in-neighbours is left unread.
#[inline(always)]
pub fn read<P: Program>(reader: &mut Reader) -> Result<(P::State, bool)> {
    let state = P::State::read(reader).map_err(|error| error.0)?;
    let active = P::WAKE == Wake::EveryStep || bool::read(reader).map_err(|error| error.0)?;
    Ok((state, active))
}

/// Writes what [`read`] reads.
#[inline(always)]
pub fn push<P: Program>(out: &mut Vec<u8>, names: &Names, state: &P::State, active: bool) {
    Writer::push(out, names, state, usize::MAX);
    if P::WAKE == Wake::OnMessage {
        Writer::push(out, names, &active, 1);
    }
}

/// Returns a vertex's initial state, and whether the vertex is active.
#[inline(always)]
pub fn seed<P: Program>(program: &P, vertex: &mut Context, is_source: bool) -> (P::State, bool) {
    vertex.is_source = is_source;
    let state = program.seed(vertex);
    vertex.is_source = false;
    let is_active = P::WAKE == Wake::EveryStep || program.send(vertex, &state).is_some();
    (state, is_active)
}

/// Copies the column of in-neighbours, if the program's records have one.
pub fn copy_in_neighbours<P: Program>(out: &mut Vec<u8>, column: &[u8]) {
    if P::DIRECTION == Direction::Both {
        push_field(out, column);
    }
}
