//! What `bfs-step` and `sssp-step` add to the run of their program: `--target`, Hadoop's order,
//! and reading no more of the records than the search follows.

use anyhow::{Context, Result, ensure};
use clap::Args;

use super::program::{Print, ProgramFlags, is_new};
use crate::algo::hadoop_order::HadoopOrder;
use crate::algo::search_steps::SearchSteps;
use crate::cli::shell::{Answer, Shell};
use crate::engine::memory::Engine;
use crate::formats::records::Lists;
use crate::load::side_files;
use crate::program::search::{Search, Ties};

#[derive(Args)]
pub struct SearchFlags<const WEIGHTED: bool> {
    #[command(flatten)]
    program: ProgramFlags<Search<WEIGHTED>>,

    /// Count as converged once this vertex is final
    ///
    /// Vertices that are as far or further may not have their final routes yet. A run without
    /// --target goes on from there.
    #[arg(long, value_name = "NAME", conflicts_with = "phase")]
    target: Option<String>,

    #[command(flatten)]
    print: Print,
}

impl<const WEIGHTED: bool> SearchFlags<WEIGHTED> {
    /// With `hadoop`, that breaks the ties.
    pub fn run(&self, ties: Ties, hadoop: Option<HadoopOrder>, shell: &Shell) -> Result<Answer> {
        let (flags, search) = (&self.program, Search { ties });
        if flags.phases.are_asked_for() {
            ensure!(hadoop.is_none(), "--ties hadoop needs the whole graph; drop --phase");
            return flags.run_phase(&search, shell);
        }
        let mut request = flags.request(&search, self.print)?;
        if hadoop.is_some() {
            request.wanted.lists = self.print.parsed_lists();
        } else if flags.steps.only_seed() {
            request.wanted.lists = Lists::Keep;
        }
        let mut loaded = request.load(&flags.input.files)?;
        if hadoop.is_some() {
            HadoopOrder::check_memory(&loaded.graph)?;
        }
        let vertices = flags.start(&search, &mut loaded, shell)?;
        let find = |name: &String| side_files::find(&loaded.graph.names, name.as_bytes());
        let target = self.target.as_ref().map(find).transpose().context("--target")?;
        let seeded = is_new(&loaded);
        let engine = Engine::loaded(&search, &mut loaded, vertices)?;
        let skips_routes = self.print.answer && hadoop.is_none() && !flags.steps.are_capped();
        let mut steps = SearchSteps { engine, ties, target, skips_routes, hadoop };
        let answer = flags.advance(&mut steps, seeded);
        steps.hadoop.iter().for_each(HadoopOrder::warn_of_spill);
        let vertices = steps.engine.finish()?;
        let mut unrecorded = (0..).zip(&vertices.states).skip(loaded.recorded);
        if let Some((missing, _)) = unrecorded.find(|(_, reach)| reach.route().is_some()) {
            return Err(loaded.no_record(missing));
        }
        self.print.write(&loaded, &vertices, shell).map(|()| answer)
    }
}
