//! What `bfs-step` and `sssp-step` share: their flags, seeding and run.

use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};
use clap::Args;

use super::input::Input;
use super::phases::Phases;
use super::reading::Reading;
use super::steps::{Results, Steps};
use super::values;
use crate::cli::shell::{Answer, Shell};
use crate::engine::phases::search::{NO_SEEDS, SearchJob, Seeds, other_seeds};
use crate::formats::records::Lists;
use crate::ingest::rules::Need;
use crate::load::side_files;
use crate::load::sources::NamedSeeds;
use crate::names::Vertex;
use crate::program::search::{self, Metric, Search, Ties};
use crate::random::Random;
use crate::records::loaded::Loaded;
use crate::records::syntax::{Kind, push_number};
use crate::records::write;

#[derive(Args)]
pub struct SearchFlags {
    #[command(flatten)]
    input: Input,

    /// Start from this vertex; may be repeated
    #[arg(long, value_name = "NAME")]
    source: Vec<String>,

    /// Start from the vertices in FILE, one a line
    #[arg(long, value_name = "FILE")]
    sources: Option<PathBuf>,

    /// Start from the first K vertices
    #[arg(long, value_name = "K", value_parser = values::positive)]
    #[arg(conflicts_with_all = ["source", "sources"])]
    first: Option<usize>,

    /// Start from K vertices drawn by --seed
    #[arg(long, value_name = "K", value_parser = values::positive)]
    #[arg(conflicts_with_all = ["source", "sources", "first"])]
    random: Option<usize>,

    /// Count as converged once this vertex is final
    #[arg(long, value_name = "NAME", conflicts_with = "phase")]
    target: Option<String>,

    #[command(flatten)]
    pub steps: Steps,

    #[command(flatten)]
    results: Results,

    #[command(flatten)]
    pub phases: Phases,

    #[command(flatten)]
    reading: Reading,
}

impl SearchFlags {
    pub fn run(&self, metric: Metric, ties: Ties, shell: &Shell) -> Result<Answer> {
        if self.phases.are_asked_for() {
            self.reading.refuse()?;
            let job = SearchJob {
                metric,
                ties,
                seeds: self.streamed_seeds(),
                only_seed: self.steps.only_seed(),
            };
            return self.phases.step(job, &self.input.files, &self.steps, shell);
        }
        let lists = match (self.steps.at_most_one(), self.results.only) {
            (true, _) => Lists::ParseActiveAndKeep,
            (false, false) => Lists::ParseAndKeep,
            (false, true) => Lists::Parse,
        };
        self.run_with(metric, ties, lists, shell, |search, seeded| {
            self.steps.run(search, seeded, usize::MAX)
        })
    }

    /// Loads and seeds a search, lets `advance` step it, and writes its records.
    pub fn run_with(
        &self,
        metric: Metric,
        ties: Ties,
        lists: Lists,
        shell: &Shell,
        advance: impl FnOnce(&mut Search, bool) -> Answer,
    ) -> Result<Answer> {
        let kinds = if metric == Metric::Hops { &[Kind::Hops] } else { &[Kind::Cost] };
        let weights = if metric == Metric::Cost { Need::Required } else { self.results.weights() };
        let loaded =
            self.reading.request(weights)?.resuming(kinds, lists).load(&self.input.files)?;
        let (graph, names) = (&loaded.graph, &loaded.graph.names);
        let seeds = self.seeds(&loaded, shell.seed)?;
        let target = self.target.as_ref().map(|name| side_files::find(names, name.as_bytes()));
        let target = target.transpose().context("--target")?;
        let mut search = if loaded.kind.is_some() {
            seeds.map_or(Ok(()), |seeds| require_same_seeds(&loaded, &seeds))?;
            Search::new(graph, metric, ties, (0..).zip(loaded.reaches()), target)
        } else {
            ensure!(seeds.is_some() || loaded.recorded == 0, NO_SEEDS);
            let seeds = seeds.into_iter().flatten().map(|seed| (seed, search::seed(seed)));
            Search::new(graph, metric, ties, seeds, target)
        };
        let answer = advance(&mut search, loaded.kind.is_none() && loaded.recorded > 0);
        let mut unrecorded = graph.edges.vertices().skip(loaded.recorded);
        if let Some(missing) = unrecorded.find(|&vertex| search.route(vertex).is_some()) {
            return Err(loaded.no_record(missing));
        }
        search.check_sums()?;
        shell.write(|output| {
            if self.results.only {
                return write::results(output, names, loaded.recorded, |vertex, out| {
                    push_number(out, search.distance(vertex));
                });
            }
            write::records_again(output, &loaded, kinds[0], |vertex, out| {
                search.reach(vertex).map(|named| names.get(named)).push(out);
            })
        })?;
        Ok(answer)
    }

    /// The seeds that the flags name, if they name any.
    fn seeds(&self, loaded: &Loaded, random_seed: u64) -> Result<Option<Vec<Vertex>>> {
        let (names, all) = (&loaded.graph.names, loaded.recorded);
        if let Some(count) = self.first.or(self.random) {
            if count > all && all > 0 {
                bail!("{count} seeds are asked for, but there are {all} vertices; ask for fewer");
            }
            let indices: Vec<usize> = match self.first {
                Some(_) => (0..all).take(count).collect(),
                None => Random::new(random_seed).shuffled(all).take(count).collect(),
            };
            return Ok(Some(indices.into_iter().map(|index| index as Vertex).collect()));
        }
        let seeds = self.named_seeds().find(names)?;
        Ok(Some(seeds).filter(|seeds| !seeds.is_empty()))
    }

    fn named_seeds(&self) -> NamedSeeds<'_> {
        NamedSeeds { names: &self.source, file: self.sources.as_deref() }
    }

    fn streamed_seeds(&self) -> Seeds<'_> {
        match (self.first, self.random) {
            (Some(count), _) => Seeds::First(count),
            (_, Some(_)) => Seeds::Random,
            _ if self.source.is_empty() && self.sources.is_none() => Seeds::None,
            _ => Seeds::Named(self.named_seeds()),
        }
    }
}

fn require_same_seeds(loaded: &Loaded, seeds: &[Vertex]) -> Result<()> {
    let mut is_seed = vec![false; loaded.graph.vertex_count()];
    seeds.iter().for_each(|&seed| is_seed[seed as usize] = true);
    let mut reaches = loaded.reaches();
    for (vertex, is_seed) in (0..).zip(is_seed) {
        match reaches.next() {
            None if is_seed => return Err(loaded.no_record(vertex)),
            Some(reach) if reach.is_source(&vertex) != is_seed => {
                return Err(
                    loaded.error(vertex, other_seeds(loaded.graph.names.get(vertex), is_seed))
                );
            }
            _ => {}
        }
    }
    Ok(())
}
