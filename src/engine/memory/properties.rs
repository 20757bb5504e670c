//! Properties of a program that decide which method an engine can use, and that its constants do
//! not state.

use crate::engine::weighs_messages;
use crate::names::Names;
use crate::program::{Direction, Program, Wake};

/// Returns whether a step can send along each vertex's list unchanged, in bounded memory.
pub(super) fn follows_lists<P: Program>(program: &P) -> bool {
    match (P::DIRECTION, P::WAKE) {
        (Direction::Forward, Wake::OnMessage) => true,
        (Direction::Forward, Wake::EveryStep) => combines(program),
        // Loops and repeats never bring a better message.
        (Direction::Undirected, Wake::OnMessage) => takes_best(program),
        _ => false,
    }
}

/// Whether only a vertex's best message counts, and edges do not alter it.
pub(super) fn takes_best<P: Program>(program: &P) -> bool {
    !weighs_messages(program) && ask(|blank, names| program.order(blank, blank, names).is_some())
}

/// Returns whether the program has a combiner.
pub(super) fn combines<P: Program>(program: &P) -> bool {
    ask(|blank, names| program.combine(blank, blank, names).is_some())
}

/// Calls `question` with a default message. The message may refer to vertex 0, so one name is
/// supplied.
fn ask<M: Default>(question: impl FnOnce(&M, &Names) -> bool) -> bool {
    let mut names = Names::default();
    names.intern(b"a");
    question(&M::default(), &names)
}
