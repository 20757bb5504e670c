//! Reads a graph from a file or from any reader.

use std::io::Read;
use std::path::Path;

use anyhow::Result;

use crate::error::{Error, ErrorKind};
use crate::formats::node_table::KeptAttributes;
use crate::formats::{Format, ReadOptions};
use crate::graph::Graph;
use crate::graph::repeats::Repeats;
use crate::io::number::Decimal;
use crate::io::source::{self, Sources};
use crate::io::{borrowed, decode};
use crate::load;
use crate::program::KINDS;
use crate::table::fields::Delimiter;
use crate::warnings::{self, Warning};

/// Reads a graph as the tools do. Each option is the reading flag of its name, and whatever they
/// do not say is detected.
///
/// ```
/// let text = "km;to;from\n575;Milan;Rome\n";
/// let reader = superstep::GraphReader::new().columns("from", "to").weight("km").undirected(true);
/// let (graph, warnings) = reader.read(text.as_bytes())?;
/// assert_eq!((graph.edge_count(), warnings.len()), (2, 0));
/// # Ok::<(), superstep::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct GraphReader {
    options: ReadOptions,
    /// The error from an invalid option, which is reported when reading.
    fault: Option<String>,
}

impl Default for GraphReader {
    fn default() -> Self {
        Self { options: ReadOptions::new(KINDS).keeping(KeptAttributes::All), fault: None }
    }
}

impl std::fmt::Debug for GraphReader {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.debug_struct("GraphReader").finish_non_exhaustive()
    }
}

impl GraphReader {
    /// Returns a reader that detects everything.
    pub fn new() -> Self {
        Self::default()
    }

    /// The format, as `--from` gives it.
    pub fn format(mut self, format: Format) -> Self {
        self.options.format = Some(format);
        self
    }

    /// Stores each edge both ways.
    pub fn undirected(mut self, undirected: bool) -> Self {
        self.options.rules.undirected = undirected;
        self
    }

    /// Turns each edge around.
    pub fn reverse(mut self, reverse: bool) -> Self {
        self.options.reverse = reverse;
        self
    }

    /// Drops loops and repeats, keeping the lowest weight.
    pub fn simple(mut self, simple: bool) -> Self {
        self.options.simple = simple;
        self
    }

    /// The source and target columns, by header name or by number from 1.
    pub fn columns(mut self, source: &str, target: &str) -> Self {
        self.options.columns = vec![source.into(), target.into()];
        self
    }

    /// The weight's column or attribute, or `"none"`.
    pub fn weight(mut self, column: &str) -> Self {
        self.options = self.options.with_weight(Some(column));
        self
    }

    /// Adds a test that an edge's row must pass, such as `"line=red"` or `"km<5"`, as `--where` does.
    pub fn where_edge(mut self, test: &str) -> Self {
        let test = self.valid("test", test.parse());
        self.options.edge_tests.extend(test);
        self
    }

    /// Makes one edge of those with the same ends.
    pub fn repeats(mut self, repeats: Repeats) -> Self {
        self.options.repeats = repeats;
        self
    }

    /// Keeps the two columns apart, by a prefix such as `user:` or `film:` on each name. The graph is
    /// then undirected.
    pub fn bipartite(mut self, bipartite: bool) -> Self {
        self.options.bipartite = bipartite;
        self
    }

    /// Adds a column whose shared values connect the rows. Each row is then a vertex.
    pub fn link(mut self, column: &str) -> Self {
        self.options.nodes.link.push(column.into());
        self
    }

    /// A table with a header and a row for each vertex. Its columns become
    /// [attributes](Graph::attributes).
    pub fn nodes(mut self, path: impl AsRef<Path>) -> Self {
        self.options.nodes.file = Some(path.as_ref().into());
        self
    }

    /// The column that identifies a vertex, for [`GraphReader::nodes`] or [`GraphReader::link`].
    pub fn id(mut self, column: &str) -> Self {
        self.options.nodes.id = Some(column.into());
        self
    }

    /// Names the vertices by this attribute.
    pub fn label(mut self, column: &str) -> Self {
        self.options.nodes.label = Some(column.into());
        self
    }

    /// Adds a test that a vertex's attributes must pass, such as `"zone<=2"`.
    pub fn where_node(mut self, test: &str) -> Self {
        let test = self.valid("test", test.parse());
        self.options.nodes.tests.extend(test);
        self
    }

    /// Adds a name that means no vertex, such as `NA`.
    pub fn missing(mut self, name: &str) -> Self {
        self.options.missing.push(name.into());
        self
    }

    /// Leaves out rows that would be errors, with a warning that counts them.
    pub fn skip_bad_rows(mut self, skip: bool) -> Self {
        self.options.rules.skip_bad_rows = skip;
        self
    }

    /// Splits at this text. A space stands for any run of blanks.
    pub fn delimiter(mut self, text: &str) -> Self {
        self.options.dialect.delimiter = self.valid("delimiter", Delimiter::named(text));
        self
    }

    /// Whether the first row names the columns.
    pub fn header(mut self, header: bool) -> Self {
        self.options.dialect.header = Some(header);
        self
    }

    /// Reads this sheet of a workbook, by name or number from 1. Workbooks and Parquet need the tool
    /// `table-cat`, beside the running program or on the `PATH`.
    pub fn sheet(mut self, name: &str) -> Self {
        self.options.dialect.sheet = Some(name.to_owned().leak());
        self
    }

    /// Whether the decimal mark is a comma, and not a point.
    pub fn decimal_comma(mut self, comma: bool) -> Self {
        let mark = if comma { Decimal::Comma } else { Decimal::Point };
        self.options.dialect.decimal = Some(mark);
        self
    }

    /// The encoding of text without a byte-order mark, such as `"shift_jis"`.
    pub fn encoding(mut self, label: &str) -> Self {
        self.options.dialect.encoding = self.valid("encoding", decode::named(label));
        self
    }

    /// Whether a neighbour such as `b:25` is a name and a weight.
    pub fn inline_weights(mut self, inline: bool) -> Self {
        self.options.inline_weights = Some(inline);
        self
    }

    /// Whether a line that starts with `#` or `%` is a comment.
    pub fn comments(mut self, comments: bool) -> Self {
        self.options.comments = Some(comments);
        self
    }

    /// Reads the file even if its counts differ from those in its header.
    pub fn ignore_counts(mut self, ignore: bool) -> Self {
        self.options.ignore_counts = ignore;
        self
    }

    /// Reads bytes, perhaps compressed, which messages call `input`. Nothing is printed.
    ///
    /// # Errors
    ///
    /// If an option is wrong, or the input cannot be read, is malformed, or could be of several
    /// formats.
    pub fn read(&self, reader: impl Read + Send) -> Result<(Graph, Vec<Warning>), Error> {
        gathering(|| {
            borrowed::with_source("input", reader, |it| self.graph(Box::new([Ok(it)].into_iter())))
        })
    }

    /// Like [`GraphReader::read`], for a file or directory. A file's extension may help to detect
    /// its format.
    ///
    /// # Errors
    ///
    /// As for [`GraphReader::read`].
    pub fn read_path(&self, path: impl AsRef<Path>) -> Result<(Graph, Vec<Warning>), Error> {
        gathering(|| self.graph(source::open_one(path.as_ref())?))
    }

    fn graph(&self, sources: Sources) -> Result<Graph> {
        if let Some(fault) = &self.fault {
            return Err(ErrorKind::Argument.error(fault));
        }
        let options = self.options.clone().checked().map_err(|it| ErrorKind::Argument.error(it))?;
        let dataset = options.load_noting(sources, &mut Vec::new())?;
        load::complete(dataset)?.into_graph()
    }

    fn valid<T>(&mut self, option: &str, value: Result<T, &str>) -> Option<T> {
        value
            .inspect_err(|remedy| self.fault = Some(format!("the {option} is wrong; {remedy}")))
            .ok()
    }
}

fn gathering(read: impl FnOnce() -> Result<Graph>) -> Result<(Graph, Vec<Warning>), Error> {
    let (graph, warnings) = warnings::gather(read);
    let mut graph = graph.map_err(|error| ErrorKind::Input.wrap(error))?;
    graph.warnings.clone_from(&warnings);
    Ok((graph, warnings))
}

impl Graph {
    /// Reads a file or directory in any format that the tools detect. [`Graph::warnings`] has any
    /// doubts about the reading, and [`GraphReader`] has options.
    ///
    /// # Errors
    ///
    /// If it cannot be read, is malformed, or could be of several formats.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        GraphReader::new().read_path(path).map(|(graph, _)| graph)
    }
}
