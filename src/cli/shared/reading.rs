//! The flags that say how to read a graph. Every graph tool takes them.

use std::path::PathBuf;

use anyhow::Result;
use clap::{Arg, Args, Command};

use super::input::DialectFlags;
use super::memory::Memory;
use super::values;
use crate::cli::help;
use crate::formats::node_table::{KeptAttributes, NodeOptions};
use crate::formats::{Format, ReadOptions};
use crate::graph::repeats::Repeats;
use crate::ingest::rules::{EdgeRules, WeightUse};
use crate::program::KINDS;
use crate::table::filter::Condition;

/// Starts the id of each flag that came after the first release. A user's tool may have a flag of
/// that name already.
pub const LATER: &str = "reading:";

#[derive(Args, Default, PartialEq)]
struct Flags {
    /// SRC,DST[,WEIGHT], by header name or number from 1
    #[arg(long, value_name = "LIST", value_delimiter = ',', help_heading = help::EDGES)]
    columns: Vec<String>,

    /// Take weights from this column or attribute, or 'none'
    #[arg(long, value_name = "COLUMN", help_heading = help::EDGES)]
    weight: Option<String>,

    /// Store each edge both ways
    ///
    /// Records in which every edge already has its reverse are left unchanged.
    #[arg(long, help_heading = help::EDGES)]
    undirected: bool,

    /// Turn each edge around
    #[arg(long, help_heading = help::EDGES)]
    reverse: bool,

    /// Keep the edges whose row passes, as in line=red
    ///
    /// A TEST is COLUMN=TEXT, COLUMN!=TEXT, or <, <=, > or >= with a number or an ISO date, as in
    /// 'km<5'. The flag may be repeated. All tests must hold, but several = on one column are
    /// alternatives.
    #[arg(id = "reading:where", long = "where", value_name = "TEST", help_heading = help::EDGES)]
    edge_tests: Vec<Condition>,

    /// Make one edge of those with the same ends, and say what its weight is
    ///
    /// With --undirected, the ends may be either way round. count makes their number the weight.
    #[arg(id = "reading:repeats", long = "repeats", value_name = "HOW", help_heading = help::EDGES)]
    repeats: Option<Repeats>,

    /// Drop loops and repeats, keeping the lowest weight
    #[arg(long, help_heading = help::EDGES)]
    simple: bool,

    /// The two columns are different things, such as users and films
    ///
    /// Each name gets its column's header as a prefix, as in user:196 and film:196, or else source:
    /// and target:. Implies --undirected.
    #[arg(id = "reading:bipartite", long = "bipartite", help_heading = help::EDGES)]
    bipartite: bool,

    /// Connect the rows that share a value in these columns
    ///
    /// Each row is then a vertex, and the input is its own --nodes. In each column, a row gets an
    /// undirected edge to the first row with its value. Empty cells and --missing link nothing.
    #[arg(id = "reading:link", long = "link", value_name = "LIST", value_delimiter = ',')]
    #[arg(help_heading = help::EDGES)]
    link: Vec<String>,

    /// Take the vertices' attributes from this table
    ///
    /// FILE has a header, and a row for each vertex. Its vertices come first. Records get the
    /// attributes, but keep their own vertices.
    #[arg(id = "reading:nodes", long = "nodes", value_name = "FILE", help_heading = help::VERTICES)]
    nodes: Option<PathBuf>,

    /// The column of --nodes or --link that identifies a vertex [default: id, or else the first]
    ///
    /// With --bipartite, SIDE=COLUMN says which side the rows are, as in film=id. With none, the rows
    /// are numbered from 1.
    #[arg(id = "reading:id", long = "id", value_name = "COLUMN", help_heading = help::VERTICES)]
    id: Option<String>,

    /// Name the vertices by this attribute
    ///
    /// That holds in flags such as --source, and in all output. Vertices that share a label are called
    /// "label (id)", and one without a label keeps its id.
    #[arg(id = "reading:label", long = "label", value_name = "COLUMN")]
    #[arg(help_heading = help::VERTICES)]
    label: Option<String>,

    /// Keep the vertices whose attributes pass TEST, and the edges among them; may be repeated
    #[arg(id = "reading:where-node", long = "where-node", value_name = "TEST")]
    #[arg(help_heading = help::VERTICES)]
    node_tests: Vec<Condition>,

    /// FILE has one vertex name a line. They come first, even with no edge
    #[arg(long, value_name = "FILE", help_heading = help::VERTICES)]
    vertices: Option<PathBuf>,

    /// Read this format, such as edges, adjacency or matrix
    ///
    /// The other formats are triples, graphml, gexf, gml, dot, tgf, json, giraph, mtx, dimacs, metis,
    /// pajek, dl, tntp, counted, stripes, baskets and records.
    #[arg(long, value_name = "FORMAT", hide_possible_values = true, help_heading = help::FILE)]
    from: Option<Format>,

    #[command(flatten)]
    dialect: DialectFlags,

    /// A name that means no vertex, such as NA; may be repeated
    ///
    /// The other name in such a row is still a vertex.
    #[arg(long, value_name = "TEXT", help_heading = help::FILE)]
    missing: Vec<String>,

    /// Leave out rows that would be errors, with a warning that counts them
    #[arg(long, help_heading = help::FILE)]
    skip_bad_rows: bool,

    /// Whether a neighbour such as b:25 is a name and a weight
    #[arg(long, value_name = "yes|no", value_parser = values::yes_or_no, help_heading = help::FILE)]
    inline_weights: Option<bool>,

    /// Whether a line that starts with # or % is a comment
    #[arg(long, value_name = "yes|no", value_parser = values::yes_or_no, help_heading = help::FILE)]
    comments: Option<bool>,

    /// Read the file even if its counts differ from those in its header
    #[arg(long, help_heading = help::FILE)]
    ignore_counts: bool,
}

/// The reading flags, plus `--memory`. Subcommands take them too. `-h` has room only for
/// `--undirected`.
pub struct Reading(Flags);

impl Args for Reading {
    fn augment_args(command: Command) -> Command {
        let all = Flags::augment_args(Command::new("reading"));
        let placed = |flag: &Arg| {
            flag.clone()
                .hide_short_help(flag.get_id() != "undirected")
                .global(true)
                .display_order(None)
        };
        Memory::augment_args(command.args(all.get_arguments().map(placed)))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for Reading {
    fn from_arg_matches(matches: &clap::ArgMatches) -> Result<Self, clap::Error> {
        Flags::from_arg_matches(matches).map(Self)
    }

    fn update_from_arg_matches(&mut self, matches: &clap::ArgMatches) -> Result<(), clap::Error> {
        self.0.update_from_arg_matches(matches)
    }
}

impl Reading {
    /// Returns the read options for a tool that uses weights as `weights` says.
    pub fn options(&self, weights: WeightUse) -> Result<ReadOptions> {
        let flags = &self.0;
        let Flags { undirected, skip_bad_rows, .. } = *flags;
        let options = ReadOptions {
            format: flags.from,
            dialect: flags.dialect.dialect(),
            columns: flags.columns.clone(),
            missing: flags.missing.clone(),
            inline_weights: flags.inline_weights,
            comments: flags.comments,
            ignore_counts: flags.ignore_counts,
            reverse: flags.reverse,
            simple: flags.simple,
            repeats: flags.repeats.unwrap_or_default(),
            edge_tests: flags.edge_tests.clone(),
            bipartite: flags.bipartite,
            nodes: NodeOptions {
                file: flags.nodes.clone(),
                id: flags.id.clone(),
                label: flags.label.clone(),
                tests: flags.node_tests.clone(),
                link: flags.link.clone(),
                kept: KeptAttributes::None,
            },
            vertices: flags.vertices.clone(),
            rules: EdgeRules { undirected, weights, skip_bad_rows, no_weights: false },
            ..ReadOptions::new(KINDS)
        };
        options.with_weight(flags.weight.as_deref()).checked()
    }

    pub fn is_given(&self) -> bool {
        self.0 != Flags::default()
    }
}
