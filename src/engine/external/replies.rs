//! Parses what the program prints: `name ⇥ value`, and then any pairs `⇥ target ⇥ message`.

use anyhow::{Result, anyhow, bail};

use super::inbox::Messages;
use crate::io::block::Block;
use crate::io::block_reader::BlockReader;
use crate::io::diagnostics::quoted;
use crate::io::source::Source;
use crate::names::strings::Strings;
use crate::names::{ABSENT, Names, Vertex};

/// The output of one superstep.
pub struct Replies {
    /// For each vertex, the index of its line among the `values`, or [`ABSENT`].
    lines: Vec<u32>,
    values: Strings,
    pub messages: Messages,
}

/// The lines of one block.
#[derive(Default)]
struct Lines {
    /// Each line's vertex and offset.
    heads: Vec<(Vertex, usize)>,
    values: Strings,
    messages: Messages,
}

impl Replies {
    pub fn read(source: Source, names: &Names) -> Result<Self> {
        let (values, messages) = Default::default();
        let mut replies = Self { lines: vec![ABSENT; names.len()], values, messages };
        let parse = |block: &Block, lines: &mut Lines| lines.parse(block, names);
        BlockReader::open(source, None)?
            .process(parse, |block, lines| replies.add(block, lines))?;
        Ok(replies)
    }

    /// Returns a vertex's new value, if it has a line.
    pub fn value(&self, vertex: Vertex) -> Option<&[u8]> {
        let line = self.lines[vertex as usize];
        (line != ABSENT).then(|| self.values.get(line as usize))
    }

    fn add(&mut self, block: &Block, lines: &Lines) -> Result<()> {
        for (&(vertex, offset), index) in lines.heads.iter().zip(self.values.len() as u32..) {
            if std::mem::replace(&mut self.lines[vertex as usize], index) != ABSENT {
                let line = quoted(block.lines_from(offset).next().map_or(&[], |line| line.text));
                let problem = "is the vertex's second line; put all its messages on one";
                return Err(block.error(offset, format_args!("{line} {problem}")));
            }
        }
        self.values.append(&lines.values);
        self.messages.append(&lines.messages)
    }
}

impl Lines {
    fn parse(&mut self, block: &Block, names: &Names) -> Result<()> {
        self.heads.clear();
        self.values.clear();
        self.messages.clear();
        block.each_line(|line| {
            if line.text.is_empty() {
                return Ok(());
            }
            let vertex = self
                .parse_line(line.text, names)
                .map_err(|it| anyhow!("{} {it}", quoted(line.text)))?;
            self.heads.push((vertex, line.offset));
            Ok(())
        })
    }

    fn parse_line(&mut self, line: &[u8], names: &Names) -> Result<Vertex> {
        let find = |name: &[u8]| {
            let remedy = "write a name as the input has it, without any weight";
            names
                .find(name)
                .ok_or_else(|| anyhow!("names {}, which is no vertex; {remedy}", quoted(name)))
        };
        let mut fields = line.split(|&byte| byte == b'\t');
        let (Some(name), Some(value)) = (fields.next(), fields.next()) else {
            bail!("has no value; write a name, a tab and a value, and any notes to stderr");
        };
        let sender = find(name)?;
        self.values.push(value);
        while let Some(target) = fields.next() {
            match (target, fields.next()) {
                // Joining an empty list of messages leaves a tab.
                (b"", None) => {}
                (_, None) => bail!(
                    "ends in a target without a message; to send to every neighbour, leave the target empty"
                ),
                (b"", Some(message)) => self.messages.push(sender, None, message),
                (_, Some(message)) => self.messages.push(sender, Some(find(target)?), message),
            }
        }
        Ok(sender)
    }
}
