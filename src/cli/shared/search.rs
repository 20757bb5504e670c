//! What `bfs-step` and `sssp-step` add to the run of their program: `--target`, Hadoop's tie order,
//! negative cycles, and parsing only the lists that the search follows.

use anyhow::{Result, ensure};
use clap::Args;

use super::program::{Print, ProgramFlags};
use super::trace::Start;
use crate::algo::hadoop_order::HadoopOrder;
use crate::algo::search_steps::{SearchSteps, refuse_negative_cycle};
use crate::cli::shell::{Answer, Shell};
use crate::engine::{StepLimit, memory};
use crate::formats::records::ListUse;
use crate::ingest::rules::WeightUse;
use crate::load::side_files;
use crate::program::search::Search;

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
    /// Runs the search. If `hadoop` is given, it breaks the ties instead.
    pub fn run(
        &self,
        search: Search<WEIGHTED>,
        mut hadoop: Option<HadoopOrder>,
        shell: &Shell,
    ) -> Result<Answer> {
        let flags = &self.program;
        if flags.phases.are_asked_for() {
            ensure!(hadoop.is_none(), "--ties hadoop needs the whole graph; drop --phase");
            let is_endless = flags.steps.job_limit(usize::MAX) == StepLimit::Converge(usize::MAX);
            ensure!(
                !(search.is_signed && flags.phases.are_planning() && is_endless),
                "phases cannot see a negative cycle, and would go round it for ever; give --max-steps"
            );
            return flags.run_phase(&search, shell);
        }
        let mut options = flags.options(&search, self.print)?;
        if WEIGHTED {
            options.rules.weights =
                if search.is_signed { WeightUse::Signed } else { WeightUse::Lengths };
        }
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
        // The engine checks the signs too, but cannot name the line of a resumed record.
        if dataset.records.kind().is_some() {
            for (vertex, reach) in (0..).zip(&vertices.states) {
                search.check_sign(reach).map_err(|error| dataset.records.error(vertex, error))?;
            }
        }
        let find = |name: &String| side_files::find_flagged("--target", &dataset.names, name);
        let target = self.target.as_ref().map(find).transpose()?.filter(|_| !search.is_signed);
        let skips_routes = self.print.answer && hadoop.is_none() && !flags.steps.are_capped();
        let start = Start::of(&dataset);
        let (vertices, ending) = memory::run(&search, &mut dataset, vertices, |engine| {
            let hadoop = hadoop.as_mut();
            flags.advance(
                &mut SearchSteps { engine, search, target, skips_routes, hadoop, changes: 0 },
                start,
            )
        })?;
        if search.is_signed {
            refuse_negative_cycle(&dataset.names, &vertices.states)?;
        }
        hadoop.iter().for_each(HadoopOrder::warn_of_spill);
        let mut unrecorded = (0..).zip(&vertices.states).skip(dataset.records.len());
        if let Some((missing, _)) = unrecorded.find(|(_, reach)| reach.route().is_some()) {
            return Err(dataset.records.no_record(&dataset.names, missing));
        }
        ending.write(shell, |output| self.print.write(&dataset, &vertices, output))
    }
}
