//! The Trivial Graph Format of yEd and Maven: lines of `id label`, then a lone `#`, then lines of
//! `source target label`. The labels are optional.

use ahash::AHashSet;
use anyhow::{Result, ensure};

use super::document::{self, Document, LabelKind, SECOND_GRAPH};
use super::{Input, Syntax};
use crate::io::block::Block;
use crate::table::fields::words;

pub const SYNTAX: Syntax = Syntax { is_document: false, ..document::syntax(read) };

/// Returns whether the text is numeric ids with labels, then a lone `#`, then pairs of those ids.
pub fn opens(sample: &Block) -> bool {
    let (mut lines, mut ids) = (sample.lines().map(|line| line.text.trim_ascii()), AHashSet::new());
    let mut has_text = false;
    let are_nodes = lines.by_ref().take_while(|&line| line != b"#").all(|line| {
        let mut words = words(line);
        let is_node = words.next().is_some_and(|id| id[0].is_ascii_digit() && ids.insert(id));
        has_text |= words.next().is_some_and(|label| !label[0].is_ascii_digit());
        is_node
    });
    let mut edges = lines.filter(|line| !line.is_empty()).peekable();
    are_nodes
        && has_text
        && edges.peek().is_some()
        && edges.all(|line| words(line).take(2).filter(|end| ids.contains(end)).count() == 2)
}

fn read(input: Input) -> Result<()> {
    let (mut document, mut has_mark) = (Document::new(input.options, &input.sample), false);
    document.possible_weights = Some(&["label"]);
    input.text.blocks.each_block(|block| {
        for (line, number) in block.lines().zip(block.first_line..) {
            let text = String::from_utf8_lossy(line.text);
            let added = add(text.trim(), number, &mut has_mark, &mut document);
            added.map_err(|error| block.error(line.offset, error))?;
        }
        Ok(())
    })?;
    ensure!(
        has_mark,
        "{}: no line # follows the nodes; if the file is not cut off, add one",
        input.findings.file
    );
    input.attributes.extend(document.send(input.options, input.findings, input.sink)?);
    Ok(())
}

fn add(line: &str, number: u64, has_mark: &mut bool, document: &mut Document) -> Result<()> {
    match first_word(line) {
        ("", _) => {}
        ("#", "") => ensure!(!std::mem::replace(has_mark, true), SECOND_GRAPH),
        ("#", _) => {}
        (source, rest) if *has_mark => {
            let (target, label) = first_word(rest);
            document.edge(
                [Some(source), Some(target).filter(|it| !it.is_empty())],
                None,
                number,
            )?;
            document.edge_label(label);
        }
        (id, label) => {
            let node = document.node(id, number)?;
            document.node_value(node, "label", label, None);
            document.label(node, LabelKind::Label, label)?;
        }
    }
    Ok(())
}

fn first_word(text: &str) -> (&str, &str) {
    text.split_once([' ', '\t']).map_or((text, ""), |(word, rest)| (word, rest.trim_start()))
}
