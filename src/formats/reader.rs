//! Opens each input of a graph, detects its format, and passes it to that format's parser.

use anyhow::{Result, ensure};

use super::delimited::parts::Parts;
use super::document::attributes::FileAttributes;
use super::roles::no_columns_to_test;
use super::{Format, Input, ReadOptions, Sink, list_column, packed, recognise, records, xml};
use crate::graph::Graph;
use crate::ingest::batch::Batch;
use crate::ingest::rules::{Faults, WeightUse};
use crate::io::block::Block;
use crate::io::diagnostics;
use crate::io::source::Source;
use crate::records::kind::{Kinds, Tag};
use crate::table::dialect::Dialect;
use crate::table::rules::{Findings, SAID};
use crate::table::{decoration, filter};
use crate::text::Text;
use crate::text::split::SplitPosition;

/// The number of bytes that are examined to choose the encoding.
const PEEK_BYTES: usize = 1 << 12;

pub struct InputReader<'a> {
    options: &'a ReadOptions,
    /// The decisions about each input, for `--explain`.
    findings: &'a mut Vec<Findings>,
    parts: Parts,
    faults: Faults,
    has_edges: bool,
    baskets: u64,
    /// The first input whose names are cells of a table, and not declared as vertices.
    pub first_table: Option<String>,
    /// The attributes of each document so far, if any are needed.
    pub attributes: Vec<FileAttributes>,
}

/// An input whose format is known.
pub struct Opened {
    pub text: Text,
    pub format: Format,
    /// For records: the kinds to parse them with, and the name of the first record's kind.
    pub kinds: Kinds,
    pub kind_name: Option<String>,
    /// The input is records of a wanted kind.
    pub has_state: bool,
    sample: Block,
}

impl<'a> InputReader<'a> {
    pub fn new(options: &'a ReadOptions, findings: &'a mut Vec<Findings>) -> Self {
        let (parts, faults) = Default::default();
        Self {
            options,
            findings,
            parts,
            faults,
            has_edges: false,
            baskets: 0,
            first_table: None,
            attributes: Vec::new(),
        }
    }

    /// Opens an input and detects its format. Returns `None` for an empty input.
    pub fn open(&mut self, mut source: Source) -> Result<Option<Opened>> {
        let ReadOptions { wanted, kinds: known_kinds, .. } = self.options;
        let is_wanted = |tag: Tag| tag.position_in(wanted, *known_kinds).is_some();
        let start = source.peek(PEEK_BYTES)?;
        let is_resumed = records::first_tag(&start, *known_kinds).is_some_and(is_wanted);
        let encoding = self.options.dialect.encoding.filter(|_| !is_resumed);
        let encoding = encoding.or_else(|| xml::declared_encoding(&start));
        let dialect = Dialect { encoding, ..self.options.dialect };
        let mut text = dialect.open(source, self.options.split.as_ref())?;
        let mut sample = text.start();
        // Documents and records are recognised without a full sample, because their lines may be
        // very long.
        let is_records = records::first_tag(&sample.bytes, self.options.kinds).is_some();
        let is_converted = text.blocks.table().is_some();
        let recognise = |sample: &Block| match is_converted {
            true => Ok(recognise::converted(sample, self.options)),
            false => recognise::format(sample, self.options),
        };
        let known = recognise(&sample).ok();
        let known = known.filter(|it| it.value.syntax(&sample).is_document || is_records);
        if known.is_none() {
            sample = text.sample()?;
        }
        if text.is_whole_in_sample() && sample.lines().all(|line| line.is_blank()) {
            return Ok(None);
        }
        let decision = known.map_or_else(|| recognise(&sample), Ok)?;
        let format = decision.value;
        self.check_split(format, &sample)?;
        let kinds = records::kinds_for(&sample, *known_kinds);
        let tag = records::first_tag(&sample.bytes, kinds).filter(|_| format == Format::Records);
        let has_state = tag.is_some_and(is_wanted);
        let kind_name = tag.map(|tag| String::from_utf8_lossy(tag.name).into_owned());
        let mut findings = Findings { file: text.file().to_owned(), ..Findings::default() };
        findings.note("format", format.name(), decision.why);
        findings.doubt(&sample.place(0), decision.doubt);
        if !format.syntax(&sample).is_delimited {
            diagnostics::stat(&format!("format of {}", text.file()), format.name());
            findings.flag("--from", &format.name());
            self.parts.finish()?;
        }
        if format == Format::Records {
            findings.warn();
        }
        self.findings.push(findings);
        Ok(Some(Opened { text, format, kinds, kind_name, has_state, sample }))
    }

    /// Opens an input that [is packed](packed::is_packed).
    pub fn open_packed(&mut self, source: Source) -> Result<Graph> {
        let mut findings = Findings { file: source.name.clone(), ..Findings::default() };
        findings.note("format", "packed", SAID);
        diagnostics::stat(&format!("format of {}", source.name), "packed");
        self.findings.push(findings);
        self.parts.finish()?;
        packed::open(source)
    }

    /// Fails if the input is a later split of a format that cannot be read in splits.
    fn check_split(&self, format: Format, sample: &Block) -> Result<()> {
        let Some(split) = &self.options.split else { return Ok(()) };
        let has_its_mark = || {
            let unsaid = ReadOptions { format: None, ..self.options.clone() };
            recognise::format(sample, &unsaid).is_ok_and(|decision| decision.value == format)
        };
        let may_be_whole = split.lacks_opening()
            && match split.position {
                SplitPosition::First => true,
                SplitPosition::Later => false,
                SplitPosition::Numbered => has_its_mark(),
            };
        ensure!(
            may_be_whole || format.syntax(sample).can_split,
            "{}: {} cannot be read in splits; give one mapper the whole file, with --whole",
            sample.file,
            format.name()
        );
        Ok(())
    }

    /// Parses the input that was opened last. From records, only the graph is read.
    pub fn read(&mut self, opened: Opened, sink: Sink) -> Result<()> {
        let Opened { mut text, format, mut sample, .. } = opened;
        let is_records = format == Format::Records;
        let mut options = if is_records { self.options.clone() } else { self.options.for_text() };
        let syntax = format.syntax(&sample);
        let findings = self.findings.last_mut().expect("the input has been opened");
        ensure!(
            syntax.takes_weight || options.weight.is_none(),
            "{}: {} has no columns to choose from; drop --weight",
            text.file(),
            format.name()
        );
        ensure!(
            syntax.takes_weight || syntax.has_relations || options.edge_tests.is_empty(),
            no_columns_to_test(text.file(), format.name())
        );
        ensure!(
            options.columns.is_empty() || syntax.takes_columns || !syntax.is_document,
            "{}: {} says which the ends are; drop --columns, and name any attribute with --weight",
            text.file(),
            format.name()
        );
        if let Some(split) = &options.split {
            options.dialect.header = split.header(options.dialect.header);
        }
        if syntax.may_be_drawn {
            let why;
            (sample, why) = decoration::remove(&mut text, &mut options.dialect)?;
            why.inspect(|&why| findings.note("decoration", "taken off", why));
        }
        sample = list_column::explode(&mut text, sample, &mut options, findings)?;
        if syntax.has_cells_as_names {
            self.first_table.get_or_insert_with(|| text.file().to_owned());
        }
        let sink: Sink = &mut |batch: &Batch| {
            self.faults.add(&batch.faults);
            self.has_edges |= batch.has_edges();
            sink(batch)
        };
        let (parts, attributes) = (&mut self.parts, &mut self.attributes);
        let outcome = (syntax.read)(Input {
            text,
            sample,
            options: &options,
            findings,
            sink,
            parts,
            attributes,
            baskets: &mut self.baskets,
        });
        if let Some(findings) = self.findings.last_mut() {
            findings.warn();
        }
        outcome
    }

    /// Returns whether the last input got a warning about its weight column.
    pub fn has_doubted_weight(&self) -> bool {
        self.findings.last().is_some_and(|findings| findings.has_doubted_weight)
    }

    /// Warns about skipped rows and bad weights. Returns `false` if the weights must be dropped.
    pub fn finish(&mut self) -> Result<bool> {
        self.parts.finish()?;
        self.faults.warn_of_skipped();
        // A mapper has only some of the rows.
        if self.faults.has_filtered && !self.has_edges && !self.options.is_mapped {
            diagnostics::warn(filter::keeps_nothing("--where", &self.options.edge_tests, "edge"));
        }
        let bad_weight =
            self.faults.first_bad_weight.as_ref().filter(|_| !self.options.rules.no_weights);
        if let Some(first) = bad_weight.filter(|_| self.options.rules.weights >= WeightUse::Carried)
        {
            diagnostics::warn(format_args!(
                "the records get no weights, as with --weight none, since one is bad: {first}"
            ));
            return Ok(false);
        }
        Ok(true)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ingest::builder::Builder;
    use crate::io::source::Pace;
    use crate::records::kind::Kind;

    /// Returns the detected format, whether it can be split, and the edges.
    fn read(text: &'static str) -> (Format, bool, String) {
        let (options, mut findings) = (ReadOptions::new(Kinds::new(&[Kind::ADJ])), Vec::new());
        let (mut reader, mut builder) =
            (InputReader::new(&options, &mut findings), Builder::default());
        let source = Source::new("in".into(), text.as_bytes(), Pace::Batch).unwrap();
        let opened = reader.open(source).unwrap().unwrap();
        let (format, can_split) = (opened.format, opened.format.syntax(&opened.sample).can_split);
        reader.read(opened, &mut |batch| builder.add(batch)).unwrap();
        let graph = builder.finish().graph;
        let edge =
            |(from, to, weight)| format!("{}>{}:{weight} ", graph.name(from), graph.name(to));
        (format, can_split, graph.edges().map(edge).collect())
    }

    #[test]
    fn every_format_gives_the_same_edge() {
        let graphml = r#"<graphml><graph edgedefault="directed"><edge source="1" target="2">
            <data key="note">x</data><data key="weight">2.5</data></edge></graph></graphml>"#;
        let gexf = r#"<gexf><graph defaultedgetype="directed"><edges>
            <edge source="1" target="2" weight="2.5"/></edges></graph></gexf>"#;
        for (text, format, can_split) in [
            ("Roads\nto;weight;from\n2;2,5;1\n", Format::Delimited, true),
            ("1\t[adj:w]\t2:2.5\n", Format::Records, true),
            ("[1,0,[[2,2.5]]]\n", Format::Giraph, true),
            ("{\"weight\":2.5,\"to\":2,\"from\":1}\n", Format::Json, true),
            ("{\"links\":[{\"source\":1,\"target\":2,\"weight\":2.5}]}", Format::Json, false),
            (graphml, Format::Graphml, false),
            (gexf, Format::Gexf, false),
            ("graph [ directed 1 edge [ source 1 target 2 weight 2.5 ] ]", Format::Gml, false),
            ("%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 2.5\n", Format::Mtx, false),
            ("p sp 2 1\na 1 2 2.5\n", Format::Dimacs, false),
            ("*Vertices 2\n*Arcs\n1 2 2.5\n", Format::Pajek, false),
            ("<NUMBER OF LINKS> 1\n1 2 9 9 2.5 ;\n", Format::Tntp, false),
            ("digraph { 1 -> 2 [weight=2.5] }", Format::Dot, false),
            ("DL N=2\nDATA:\n0 2.5\n0 0\n", Format::Dl, false),
            ("{\"1\": [[2, 2.5]], \"2\": []}", Format::Json, false),
            ("[[0, 2.5], [0, 0]]", Format::Json, false),
            (",1,2\n1,0,2.5\n2,0,0\n", Format::Matrix, false),
        ] {
            assert_eq!(read(text), (format, can_split, "1>2:2.5 ".into()), "{text}");
        }
    }
}
