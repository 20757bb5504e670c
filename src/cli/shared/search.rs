//! What `bfs-step` and `sssp-step` add to the run of their program: `--target`, Hadoop's tie order,
//! and parsing only the lists that the search follows.

use anyhow::{Result, ensure};
use clap::Args;

use super::program::{Print, ProgramFlags};
use super::trace::Start;
use crate::algo::hadoop_order::HadoopOrder;
use crate::algo::search_steps::SearchSteps;
use crate::cli::shell::{Answer, Shell};
use crate::engine::memory;
use crate::formats::records::ListUse;
use crate::load::side_files;
use crate::program::search::{Search, Ties};

#[derive(Args)]
pub struct SearchFlags<const WEIGHTED: bool> {
    #[command(flatten)]
    program: ProgramFlags<Search<WEIGHTED>>,

    /// Stop once the route to this vertex is final
    ///
    /// Vertices that are as far or further may not have their final routes yet. A run without
    /// --target continues the search.
    #[arg(long, value_name = "NAME", conflicts_with = "phase")]
    target: Option<String>,

    #[command(flatten)]
    print: Print,
}

impl<const WEIGHTED: bool> SearchFlags<WEIGHTED> {
    /// Runs the search. If `hadoop` is given, it breaks the ties instead of `ties`.
    pub fn run(
        &self,
        ties: Ties,
        mut hadoop: Option<HadoopOrder>,
        shell: &Shell,
    ) -> Result<Answer> {
        let (flags, search) = (&self.program, Search { ties });
        if flags.phases.are_asked_for() {
            ensure!(hadoop.is_none(), "--ties hadoop needs the whole graph; drop --phase");
            return flags.run_phase(&search, shell);
        }
        let mut options = flags.options(&search, self.print)?;
        if hadoop.is_some() {
            options.lists = self.print.parsed_lists();
        } else if flags.steps.only_seed() {
            options.lists = ListUse::Keep;
        }
        let mut dataset = options.load(&flags.input.files)?;
        if hadoop.is_some() {
            HadoopOrder::check_memory(dataset.edges.csr(&dataset.names)?)?;
        }
        let vertices = flags.start(&search, &mut dataset, shell)?;
        let find = |name: &String| side_files::find_flagged("--target", &dataset.names, name);
        let target = self.target.as_ref().map(find).transpose()?;
        let skips_routes = self.print.answer && hadoop.is_none() && !flags.steps.are_capped();
        let start = Start::of(&dataset);
        let (vertices, ending) = memory::run(&search, &mut dataset, vertices, |engine| {
            let hadoop = hadoop.as_mut();
            flags.advance(&mut SearchSteps { engine, ties, target, skips_routes, hadoop }, start)
        })?;
        hadoop.iter().for_each(HadoopOrder::warn_of_spill);
        let mut unrecorded = (0..).zip(&vertices.states).skip(dataset.records.len());
        if let Some((missing, _)) = unrecorded.find(|(_, reach)| reach.route().is_some()) {
            return Err(dataset.records.no_record(&dataset.names, missing));
        }
        ending.write(shell, |output| self.print.write(&dataset, &vertices, output))
    }
}
