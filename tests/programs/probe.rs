//! A tool for the tests: one program, in the shapes that none of the toolkit's own has. `$SHAPE`
//! chooses. Its sums are of halves, and so exact on every engine.

use std::process::ExitCode;

use superstep::program::{Context, Direction, Name, Names, Prepare, Program, Wake, Weights};
use superstep::{Error, Flag, StepTool, Vertex};

const MASS: usize = 0;

struct Probe<const WAY: usize, const EVERY_STEP: bool>;

impl<const WAY: usize, const EVERY_STEP: bool> Program for Probe<WAY, EVERY_STEP> {
    /// A sum; whether it is a source, and the name of its last sender in natural order.
    type State = (f64, (bool, String));
    type Message = (f64, (u64, Name));

    const KIND: &str = "probe";
    const WAKE: Wake = if EVERY_STEP { Wake::EveryStep } else { Wake::OnMessage };
    const DIRECTION: Direction = [Direction::Forward, Direction::Undirected, Direction::Both][WAY];
    const HAS_SOURCES: bool = true;
    const PREPARE: Prepare = if EVERY_STEP { Prepare::Weights } else { Prepare::Never };
    const TOTALS: &[&str] = &["mass"];
    const READS: &[&str] = if EVERY_STEP { &["vertices", "mass"] } else { &[] };

    fn weights(&self) -> Weights {
        Weights::Any
    }

    fn seed(&self, vertex: &Context) -> Self::State {
        (f64::from(vertex.is_source()), (vertex.is_source(), String::new()))
    }

    fn is_source(&self, _: &Context, (_, (is_source, _)): &Self::State) -> bool {
        *is_source
    }

    fn prepare(
        &self,
        vertex: &mut Context,
        (sum, _): &mut Self::State,
        _: impl ExactSizeIterator<Item = (Vertex, f64)>,
    ) -> Result<(), Error> {
        vertex.add(MASS, *sum);
        Ok(())
    }

    fn send(&self, vertex: &Context, &(sum, _): &Self::State) -> Option<Self::Message> {
        (sum > 0.0).then_some((sum, (1, Name(vertex.id()))))
    }

    fn along(&self, &(sum, rest): &Self::Message, weight: f64) -> Self::Message {
        (sum + weight, rest)
    }

    /// Only a few combine.
    fn combine(&self, a: &Self::Message, b: &Self::Message, _: &Names) -> Option<Self::Message> {
        (a.1.1 == b.1.1).then_some((a.0 + b.0, (a.1.0 + b.1.0, a.1.1)))
    }

    fn receive(
        &self,
        vertex: &mut Context,
        state: &mut Self::State,
        all: &[&Self::Message],
    ) -> bool {
        let whole =
            if EVERY_STEP { vertex.total(MASS) % vertex.vertex_count() as f64 } else { 0.0 };
        state.0 =
            all.iter().fold(whole, |sum, (more, (count, _))| sum + more + *count as f64) % 7.0;
        let last = all.iter().map(|it| it.1.1.0).max_by(|&a, &b| vertex.names().compare(a, b));
        state.1.1 =
            last.map_or(String::new(), |last| format!("from\t{}", vertex.names().name(last)));
        vertex.add(MASS, state.0);
        true
    }
}

fn main() -> ExitCode {
    const FLAGS: &[Flag] = &[
        Flag::value("label", "TEXT", "Has the name of a reading flag"),
        Flag::switch("start", "Has the name of a flag for loops"),
    ];
    let tool = StepTool::new("probe", "Exercise the engines").flags(FLAGS);
    match std::env::var("SHAPE").as_deref() {
        Ok("undirected") => tool.run(&Probe::<1, false>),
        Ok("both") => tool.run(&Probe::<2, false>),
        _ => tool.run(&Probe::<0, true>),
    }
}
