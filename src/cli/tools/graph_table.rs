//! `graph-table`: loads a graph with its attributes and its result, and prints a row for each vertex.

use std::path::Path;

use anyhow::Result;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Arg, ArgAction, ArgMatches, Command, ValueEnum};

use crate::algo::centrality::Measure;
use crate::algo::communities;
use crate::api::{Computed, VertexTable};
use crate::cli::help;
use crate::cli::shared::answers::Formulas;
use crate::cli::shared::graph::GraphFlag;
use crate::cli::shared::input::InputFiles;
use crate::cli::shared::reading::Reading;
use crate::cli::shared::values;
use crate::cli::shell::{Answer, Manual, Run, Shell, Tool};
use crate::column::{Column, Values};
use crate::formats::ReadOptions;
use crate::formats::node_table::KeptAttributes;
use crate::formats::records::ListUse;
use crate::ingest::rules::WeightUse;
use crate::io::source;
use crate::program::KINDS;

/// The tool.
pub const TOOL: Tool = Tool::new::<Flags>(Manual {
    name: "graph-table",
    examples: &[
        (
            "Every station with its zone, degree and PageRank",
            "graph-table --nodes stations.csv --label name --add degree,pagerank connections.csv",
        ),
        (
            "The rows that are one person, by e-mail or phone",
            "graph-table --link email,phone --add component customers.csv",
        ),
    ],
    no: None,
    see_also: &["graph-export", "graph-centrality", "graph-report"],
});

/// Print a table with a row for each vertex
///
/// Prints CSV with a header, in the order of the records. The columns are the name, the attributes,
/// the result in the input's records, and then those of --add and --join in the order given. The
/// attribute that names the vertices is left out, and a heading that is taken gets _2.
///
/// The output can be the --nodes of any tool, so graph-export turns it into a file for Gephi.
#[derive(clap::Args)]
#[command(mut_args = |flag| help::shown_among(&["nodes", "label", "link"], flag))]
struct Flags {
    #[command(flatten)]
    input: InputFiles,

    #[command(flatten)]
    added: AddedColumns,

    /// Sort by this column, largest first
    ///
    /// Empty cells come last, and ties are in the natural order of the names.
    #[arg(long, value_name = "COLUMN")]
    sort: Option<String>,

    /// Print only the first N rows
    #[arg(long, value_name = "N", value_parser = values::whole)]
    top: Option<usize>,

    /// The format to write
    #[arg(long, value_name = "FORMAT", default_value = "csv", hide_short_help = true)]
    to: TableFormat,

    #[command(flatten)]
    formulas: Formulas,

    #[command(flatten)]
    graph: GraphFlag,

    #[command(flatten)]
    reading: Reading,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum TableFormat {
    /// Commas, and quotes where a cell needs them
    Csv,
    /// Tabs, with names spelled as in records
    Tsv,
}

impl Run for Flags {
    fn run(self, shell: &Shell) -> Result<Answer> {
        let (has_tabs, raw) = (self.to == TableFormat::Tsv, self.formulas.raw);
        let mut table = self.added.0.tabs(has_tabs).raw(raw).seed(shell.seed());
        if let Some(column) = &self.sort {
            table = table.sort(column);
        }
        table = table.top(self.top.unwrap_or(usize::MAX));
        // Few columns need more memory than communities do.
        let options = ReadOptions {
            vertex_bytes: communities::VERTEX_BYTES,
            ..self.reading.options(WeightUse::None)?
        };
        let mut options = self
            .graph
            .add_to(options)
            .keeping(KeptAttributes::OfVertices)
            .with_state(KINDS.with_state(), ListUse::Parse);
        options.kinds = options.kinds.needing_edges(table.needs_edges());
        let mut dataset = options.load_complete(&self.input.files)?.with_state_columns()?;
        // An unreached vertex has no distance to draw, but its result is `inf`, as in its record.
        if let Some(Column { values: Values::Numbers(all), .. }) = dataset.columns.first_mut() {
            all.iter_mut().filter(|it| it.is_nan()).for_each(|it| *it = f64::INFINITY);
        }
        dataset.with_graph(|graph, columns, _| {
            table.write_with(graph, columns.first(), |write| shell.write(write))
        })?;
        Ok(Answer::Yes)
    }
}

/// `--add` and `--join`, whose columns come in the order of the command line.
struct AddedColumns(VertexTable);

fn computed() -> impl Iterator<Item = Computed> {
    use Computed::{Clustering, Community, Component, PageRank, Scc, Triangles};
    let measures = Measure::value_variants().iter().copied().map(Computed::Centrality);
    [PageRank, Component, Scc, Community, Triangles, Clustering].into_iter().chain(measures)
}

impl clap::Args for AddedColumns {
    fn augment_args(command: Command) -> Command {
        const ADD: &str = "Compute columns, such as degree,pagerank,community";
        let names = computed().map(|column| &*column.name().leak());
        let parser = PossibleValuesParser::new(names)
            .try_map(|name| computed().find(|it| it.name() == name).ok_or("unknown"));
        let add = Arg::new("add")
            .long("add")
            .value_name("LIST")
            .value_delimiter(',')
            .value_parser(parser);
        let join = Arg::new("join").long("join").value_name("[NAME=]FILE");
        command
            .arg(add.action(ArgAction::Append).hide_possible_values(true).help(ADD).long_help(format!(
"{ADD}\n\nEach is computed as its own tool does by default. The columns are {}.",
computed().map(Computed::name).collect::<Vec<_>>().join(", ")
)))
            .arg(join.action(ArgAction::Append).help("Add a column from a file; may be repeated").long_help(
                "Add a column from a file; may be repeated\n\n\
                 FILE has records, or a name and a value on each line. The heading is NAME, or else the \
                 file's name without its extension. A vertex that the file lacks gets an empty cell.",
            ))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for AddedColumns {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let places = |id| matches.indices_of(id).into_iter().flatten();
        let mut added =
            places("add").zip(matches.get_many::<Computed>("add").into_iter().flatten()).peekable();
        let mut table = VertexTable::new();
        for (place, value) in
            places("join").zip(matches.get_many::<String>("join").into_iter().flatten())
        {
            while let Some((_, &column)) = added.next_if(|&(earlier, _)| earlier < place) {
                table = table.compute(column);
            }
            // A path may have a `=` of its own, as a partition such as `day=1` does.
            let named = value.split_once('=').filter(|_| !Path::new(value).exists());
            let (name, path) = named.unwrap_or((source::stem(value), value));
            table = table.join(name, path);
        }
        Ok(Self(added.fold(table, |table, (_, &column)| table.compute(column))))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|new| *self = new)
    }
}
