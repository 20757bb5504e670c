//! Notes each vertex's result whenever a step changes it, for `--trace`.

use super::Superstep;
use crate::io::number::push_integer;
use crate::names::{Names, Vertex};
use crate::program::Outcome;
use crate::records::syntax::push_field;
use crate::spill::{Array, Spool};

/// A computation on a graph, whose results can be read between its steps.
pub trait Traceable: Superstep {
    fn results(&self) -> &dyn Results;
}

pub trait Results {
    fn names(&self) -> &Names;

    /// Writes a tab, and the first column of a vertex's state.
    fn push_result(&self, vertex: Vertex, out: &mut Vec<u8>);

    /// Returns the only vertices that the last step can have changed, if they are known.
    fn frontier(&self) -> Option<&[Vertex]> {
        None
    }
}

/// Steps an engine, and takes none of its shortcuts.
pub struct Tracer<'a> {
    engine: &'a mut dyn Traceable,
    step: usize,
    /// Each traced vertex's result so far.
    latest: Vec<Vec<u8>>,
    /// Lines of `step ⇥ name ⇥ result`.
    lines: Spool<u8>,
}

impl<'a> Tracer<'a> {
    /// Traces the first `count` vertices. Their present results are step 0.
    pub fn new(engine: &'a mut dyn Traceable, count: usize) -> Self {
        let mut tracer =
            Self { engine, step: 0, latest: vec![Vec::new(); count], lines: Spool::default() };
        tracer.note_changes();
        tracer
    }

    pub fn into_lines(self) -> Array<u8> {
        self.lines.finish()
    }

    fn note_changes(&mut self) {
        let (results, count) = (self.engine.results(), self.latest.len() as Vertex);
        let frontier = results.frontier().filter(|_| self.step > 0);
        let mut candidates = frontier.map_or_else(|| (0..count).collect(), <[_]>::to_vec);
        candidates.sort_unstable();
        let (mut result, mut line) = (Vec::new(), Vec::new());
        for vertex in candidates.into_iter().filter(|&vertex| vertex < count) {
            result.clear();
            results.push_result(vertex, &mut result);
            if self.latest[vertex as usize] != result {
                self.latest[vertex as usize].clone_from(&result);
                line.clear();
                push_integer(&mut line, self.step);
                push_field(&mut line, results.names().get(vertex));
                line.extend(result.iter().chain(b"\n"));
                self.lines.extend(&line);
            }
        }
    }
}

impl Superstep for Tracer<'_> {
    fn step(&mut self) -> Outcome {
        let outcome = self.engine.step();
        self.step += 1;
        self.note_changes();
        outcome
    }
}
