//! Graph formats: how each is recognised, and a file for each that parses it into batches.

pub mod delimited;
mod dimacs;
mod foreign;
mod giraph;
mod matrix;
mod metis;
mod mtx;
mod numbered;
mod pajek;
pub mod records;

use anyhow::{Result, bail};
use encoding_rs::Encoding;

use super::batch::{Batch, Rules};
use crate::io::block::Block;
use crate::io::diagnostics;
use crate::io::number::Decimal;
use crate::io::source::{self, Source};
use crate::io::text::Text;
use crate::table::dialect::{self, SAMPLE_ROWS, TITLE_ROWS};
use crate::table::fields::Delimiter;

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Format {
    /// A vertex, then its neighbours
    Adjacency,
    /// A source, a target and perhaps a weight
    Edges,
    /// Giraph's JSON lines
    Giraph,
    /// A square adjacency matrix, with or without labels
    Matrix,
    /// Matrix Market
    Mtx,
    /// DIMACS shortest-path or colouring graphs
    Dimacs,
    /// METIS
    Metis,
    /// Pajek networks
    Pajek,
    /// Superstep's records
    Records,
    /// Edges or adjacency, whichever it turns out to be.
    #[value(skip)]
    Delimited,
}

/// What the user has said of the input. The rest is guessed.
#[derive(Clone, Default)]
pub struct Options {
    pub format: Option<Format>,
    pub encoding: Option<&'static Encoding>,
    pub delimiter: Option<Delimiter>,
    pub header: Option<bool>,
    /// Source, target and perhaps weight, by name or number.
    pub columns: Vec<String>,
    pub decimal: Option<Decimal>,
    pub inline_weights: Option<bool>,
    pub comments: Option<bool>,
    pub ignore_counts: bool,
    /// The input is one of the pieces of a file, of which only the first has its opening lines.
    pub is_part: bool,
}

/// Takes batches in the order of the input.
pub type Sink<'a> = &'a mut (dyn FnMut(&Batch) -> Result<()> + Send);

/// One input on its way to a sink.
struct Input<'a> {
    text: Text,
    sample: Block,
    options: &'a Options,
    rules: Rules,
    sink: Sink<'a>,
}

impl Input<'_> {
    /// Parses the blocks in parallel. `parse` returns a count, and the counts' sum is returned.
    fn in_parallel(self, parse: impl Fn(&Block, &mut Batch) -> Result<u64> + Sync) -> Result<u64> {
        let (rules, sink) = (self.rules, self.sink);
        let parse = |block: &Block, (batch, count): &mut (Batch, u64)| {
            batch.reset(rules);
            *count += parse(block, batch)?;
            Ok(())
        };
        let slots = self.text.process(parse, |_, (batch, _)| sink(batch))?;
        Ok(slots.iter().map(|(_, count)| count).sum())
    }

    /// Parses the blocks in turn, for formats in which a line's meaning depends on those above.
    fn in_turn(self, mut parse: impl FnMut(&Block, &mut Batch) -> Result<()>) -> Result<()> {
        let mut batch = Batch::default();
        self.text.each_block(|block| {
            batch.reset(self.rules);
            parse(block, &mut batch)?;
            (self.sink)(&batch)
        })
    }
}

/// Reads the inputs of one graph, one after the other.
pub struct Reader<'a> {
    options: &'a Options,
    rules: Rules,
    /// The sample of the input that was opened last.
    sample: Block,
    /// What the last delimited input was. It settles a later part that is too short to tell.
    precedent: Option<Format>,
}

impl<'a> Reader<'a> {
    pub fn new(options: &'a Options, rules: Rules) -> Self {
        Self { options, rules, sample: Block::default(), precedent: None }
    }

    /// Opens an input and tells its format; an empty input has none.
    pub fn open(&mut self, source: Source) -> Result<(Text, Option<Format>)> {
        let mut text = Text::open(source, self.options.encoding)?;
        self.sample = text.sample()?;
        if text.is_whole_in_sample() && self.sample.lines().all(|line| line.is_blank()) {
            return Ok((text, None));
        }
        let format = self.options.format.map_or_else(|| recognise(&self.sample), Ok)?;
        if !matches!(format, Format::Delimited | Format::Edges | Format::Adjacency) {
            diagnostics::stat(
                &format!("format of {}", text.file()),
                format!("{format:?}").to_lowercase(),
            );
        }
        Ok((text, Some(format)))
    }

    /// Parses the input that was opened last. Records give their graph alone.
    pub fn read(&mut self, text: Text, format: Format, sink: Sink) -> Result<()> {
        let sample = std::mem::take(&mut self.sample);
        let input = Input { text, sample, options: self.options, rules: self.rules, sink };
        match format {
            Format::Delimited | Format::Edges | Format::Adjacency => {
                delimited::read(input, &mut self.precedent)
            }
            Format::Giraph => giraph::read(input),
            Format::Matrix => matrix::read(input),
            Format::Mtx => mtx::read(input),
            Format::Dimacs => dimacs::read(input),
            Format::Metis => metis::read(input),
            Format::Pajek => pajek::read(input),
            Format::Records => {
                let parse = |block: &Block, batch: &mut Batch| {
                    records::parse(
                        block,
                        records::Wanted::default(),
                        batch,
                        &mut records::Parsed::default(),
                    )
                };
                input.in_parallel(|block, batch| parse(block, batch).map(|()| 0)).map(drop)
            }
        }
    }
}

/// The format that an input's first lines announce, or failing that its extension.
pub fn recognise(sample: &Block) -> Result<Format> {
    let extension = source::extension(&sample.file);
    let extension = extension.as_deref();
    let lines = dialect::data_lines(sample);
    let first = lines.first().map_or(&[][..], |line| line.text.trim_ascii());
    let has_record = sample.lines().take(SAMPLE_ROWS).any(|line| records::is_record(line.text));
    Ok(if delimited::declared(sample).is_some() {
        Format::Delimited
    } else if has_record || records::is_stump(sample) {
        Format::Records
    } else if mtx::has_banner(sample) {
        Format::Mtx
    } else if lines.iter().take(TITLE_ROWS).any(|line| pajek::opens(line.text)) {
        Format::Pajek
    } else if dimacs::has_problem_line(sample) {
        Format::Dimacs
    } else if giraph::opens(first) {
        Format::Giraph
    } else if let Some(kind) = foreign::name(sample, extension) {
        bail!(
            "{}: this is {kind}, which is not read; export the graph as an edge list",
            sample.file
        );
    } else {
        match extension {
            Some("mtx") => Format::Mtx,
            Some("graph" | "metis") if metis::opens(first) => Format::Metis,
            _ => Format::Delimited,
        }
    })
}
