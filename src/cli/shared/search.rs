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
        let lists = match (flags.steps.at_most_one() && hadoop.is_none(), self.print.answer) {
            (true, _) => Lists::ParseActiveAndKeep,
            (false, false) => Lists::ParseAndKeep,
            (false, true) => Lists::Parse,
        };
        let mut loaded = flags.request(&search, self.print, lists)?.load(&flags.input.files)?;
        let vertices = flags.start(&search, &mut loaded, shell)?;
        let find = |name: &String| side_files::find(&loaded.graph.names, name.as_bytes());
        let target = self.target.as_ref().map(find).transpose().context("--target")?;
        let engine = Engine::new(&search, &loaded.graph, vertices)?;
        let mut steps = SearchSteps { engine, target, hadoop };
        let answer = flags.advance(&mut steps, is_new(&loaded));
        steps.hadoop.iter().for_each(HadoopOrder::warn_of_spill);
        let mut unrecorded = (0..).zip(steps.engine.states()).skip(loaded.recorded);
        if let Some((missing, _)) = unrecorded.find(|(_, reach)| reach.route().is_some()) {
            return Err(loaded.no_record(missing));
        }
        self.print.write(&loaded, &steps.engine.finish()?, shell)?;
        Ok(answer)
    }
}
