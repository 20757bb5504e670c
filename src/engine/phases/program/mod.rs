//! One round of any vertex program: [`map`] sends, and [`reduce`] receives.
//!
//! Each half interns the names that it sees in a small table, which it clears from time to time.
//! The program therefore sees vertices just as it does in memory.
//!
//! If messages also go against the edges, the round that seeds a plain graph tells each vertex its
//! in-neighbours. That round can also take a step only if the mapper can predict the in-neighbours'
//! first messages.

mod edge_summary;
mod map;
mod reduce;
mod sources;

use std::path::PathBuf;

use anyhow::{Result, bail, ensure};

use super::plan::{History, Plan};
use super::{CHANGED, MapReduceJob, Report, VERTICES};
use crate::engine::StepLimit;
use crate::error::Error;
use crate::ingest::batch::negative_weight;
use crate::ingest::rules::WeightUse;
use crate::io::number::float_text;
use crate::io::output::Output;
use crate::load::sources::SourceChoice;
use crate::names::{Names, Vertex};
use crate::program::{
    Context, Direction, Prepare, Program, Reader, Totals, Unknown, Weights, record,
};
use crate::records::syntax::Record;

/// The tag of a program's own messages.
const MESSAGE: &[u8] = b"msg";

pub struct ProgramJob<'a, P> {
    pub program: &'a P,
    pub sources: SourceChoice<'a>,
    /// The totals of the previous round, from the flags.
    pub before: Totals,
    pub only_seed: bool,
    /// Reading flags were given. They are an error when seeding, but resumed records already
    /// reflect them.
    pub has_reading_flags: bool,
    /// The mapper combines the messages for each vertex, if the program has a combiner.
    pub combines: bool,
    /// The driver keeps the edges, so map passes on each record without its neighbours.
    pub omits_edges: bool,
    /// [`Program::prepare`] uses only the sum of a vertex's weights.
    pub sums_weights: bool,
    /// A flag for the round that seeds a job which is to converge.
    pub seeding_flag: Option<&'static str>,
}

/// Returns the name of the flag that passes a total of the previous round to a phase.
pub fn flag_of(total: &'static str) -> &'static str {
    if total == VERTICES { "vertex-count" } else { total }
}

/// Builds totals from a lookup by name. Totals without a value are marked as unknown.
pub fn totals_of<P: Program>(value: impl Fn(&'static str) -> Option<f64>) -> Totals {
    let mut totals = Totals::UNKNOWN;
    totals.vertices = value(VERTICES).map_or(0, |count| count as u64);
    for (sum, name) in totals.sums.iter_mut().zip(P::TOTALS) {
        *sum = value(name).unwrap_or(f64::NAN);
    }
    totals
}

impl<P: Program> ProgramJob<'_, P> {
    /// Whether the first round on a plain graph only gathers in-neighbours, and leaves the seeding
    /// to reduce.
    const GATHERS_FIRST: bool = !matches!(P::DIRECTION, Direction::Forward)
        && (!P::STARTS_FROM_NAME || P::HAS_SOURCES || !matches!(P::PREPARE, Prepare::Never));

    /// Returns whether flags name vertices, which mappers must look for.
    fn names_vertices(&self) -> bool {
        P::HAS_SOURCES || matches!(self.sources, SourceChoice::Preferred(_))
    }

    /// Returns a record's vertex, its state, and whether it is active. The state is seeded if
    /// `is_new`.
    fn state_of(
        &self,
        record: &Record,
        names: &mut Names,
        is_new: bool,
        is_source: bool,
    ) -> Result<(Vertex, P::State, bool)> {
        let own = names.intern(record.name);
        let (state, is_active) = match is_new {
            true => self.at(names, own, |it| Ok(record::seed(self.program, it, is_source)))?,
            false => record::read::<P>(&mut Reader::interning(record.state, names))?,
        };
        Ok((own, state, is_active))
    }

    /// Calls the program at a vertex. Fails if the program reads a total that the flags did not
    /// give.
    fn at<T>(
        &self,
        names: &Names,
        vertex: Vertex,
        call: impl FnOnce(&mut Context) -> Result<T, Error>,
    ) -> Result<T> {
        let mut context = Context::new(vertex, names, &self.before);
        let result = call(&mut context);
        let total = match context.unknown.get() {
            None => return result.map_err(|error| error.0),
            Some(Unknown::Vertices) => VERTICES,
            Some(Unknown::Sum(index)) => P::TOTALS.get(index).unwrap_or(&"without a name"),
        };
        ensure!(P::READS.contains(&total), "the program reads the total {total}; list it in READS");
        if total == VERTICES {
            bail!("a phase cannot count all the vertices; give --{}", flag_of(total));
        }
        bail!("this needs --{total}, a total of the round before; get the first with --steps 0")
    }

    /// Lists a record's targets and weights in `edges`.
    fn edges_of(
        &self,
        record: &Record,
        mut vertex_of: impl FnMut(&[u8]) -> Vertex,
        edges: &mut Vec<(Vertex, f64)>,
    ) -> Result<()> {
        edges.clear();
        for neighbour in record.neighbours() {
            let (target, weight) = neighbour?;
            let weight = weight.unwrap_or(1.0);
            let is_allowed = weight >= 0.0 || self.program.weights() != Weights::NotNegative;
            ensure!(is_allowed, negative_weight(weight, WeightUse::Required));
            edges.push((vertex_of(target), weight));
        }
        Ok(())
    }
}

impl<P: Program> MapReduceJob for ProgramJob<'_, P> {
    fn map(&mut self, files: &[PathBuf], output: &mut Output) -> Result<()> {
        map::run(self, files, output)
    }

    fn reduce(&mut self, files: &[PathBuf], output: &mut Output) -> Result<Report> {
        reduce::run(self, files, output)
    }

    /// The vertices are counted first if the program reads their number. Seeding gets its own round
    /// if the first step needs totals or in-neighbours. After that, each round is one step.
    fn plan(&self, history: &History, limit: StepLimit) -> Result<Option<Plan>> {
        if history.rounds == 0 && P::READS.contains(&VERTICES) && !history.has(VERTICES) {
            return Ok(Some(Plan::Count));
        }
        let reads_sums = P::READS.iter().any(|&total| total != VERTICES);
        let seeds_apart = reads_sums || Self::GATHERS_FIRST || limit == StepLimit::Steps(0);
        let outcome = || {
            P::TOTALS.iter().try_for_each(|total| history.total(total).map(drop))?;
            let totals = totals_of::<P>(|total| history.total(total).ok());
            Ok(self.program.outcome(&Totals { changed: history.total(CHANGED)? as u64, ..totals }))
        };
        let is_seeding = history.rounds == 0 && seeds_apart;
        let round = match is_seeding {
            true => Some(history.next_round(vec!["--steps=0".into()])),
            false => history.next_step(limit, outcome)?,
        };
        let Some(mut round) = round else { return Ok(None) };
        if is_seeding && matches!(limit, StepLimit::Converge(_)) {
            round.flags.extend(self.seeding_flag.map(String::from));
        }
        for &total in P::READS.iter().filter(|&&total| total == VERTICES || !is_seeding) {
            round.flags.push(format!("--{}={}", flag_of(total), float_text(history.total(total)?)));
        }
        if self.omits_edges && history.rounds > 0 && self.can_omit_edges() {
            round.offer_no_edges(&record::kind::<P>());
        }
        Ok(Some(Plan::Round(round)))
    }
}
