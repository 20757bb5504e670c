//! Checks that all splits of a file were read in the same way.
//!
//! A mapper that had to guess from its own split sends its choices to the empty key, which is never
//! a vertex. That key's reducer fails if two choices differ. A mapper that saw a header also sends
//! the header to the vertex that another mapper would have read it as.

use ahash::AHashMap;
use anyhow::{Result, ensure};

use super::groups::fields;
use super::messages::Outbox;
use crate::io::diagnostics::quoted;
use crate::io::escape::escape;
use crate::records::syntax::push_field;
use crate::table::rules::Findings;
use crate::text::split::InputSplit;

const CHOICE: &[u8] = b"choice";
const HEADER: &[u8] = b"header";
const REMEDY: &str = "give every mapper the file's first lines with --opening";

pub fn send(
    split: &InputSplit,
    findings: &Findings,
    reverse: bool,
    outbox: &mut Outbox,
) -> Result<()> {
    let file = split.file.as_deref().unwrap_or("the input");
    for (topic, value) in &findings.choices {
        outbox.message(b"", CHOICE, |out| {
            [file, topic, value].iter().for_each(|text| push_field(out, &escape(text.as_bytes())))
        })?;
    }
    let Some([source, target]) = &findings.header_as_edge else { return Ok(()) };
    let (source, target) = if reverse { (target, source) } else { (source, target) };
    outbox.message(&escape(source), HEADER, |out| push_field(out, &escape(target)))
}

#[derive(Default)]
pub struct Choices {
    /// The first choice received for each file and topic.
    first: AHashMap<[String; 2], String>,
    /// The neighbours that the current key would have if a header were read as an edge.
    of_headers: Vec<Vec<u8>>,
    /// The current key has had one of these messages.
    has_come: bool,
}

impl Choices {
    /// Handles a choice or header message. Returns `false` for any other message.
    pub fn receive(&mut self, tag: &[u8], text: &[u8]) -> Result<bool> {
        match tag {
            CHOICE => self.compare(fields(text)?)?,
            HEADER => self.of_headers.extend(fields::<1>(text)?.map(<[u8]>::to_vec)),
            _ => return Ok(false),
        }
        self.has_come = true;
        Ok(true)
    }

    fn compare(&mut self, choice: [&[u8]; 3]) -> Result<()> {
        let [file, topic, value] = choice.map(|it| String::from_utf8_lossy(it).into_owned());
        let first = self.first.entry([file.clone(), topic.clone()]).or_insert(value.clone());
        ensure!(
            *first == value,
            "the splits of {file} differ on the {topic}: {first}, or {value}; {REMEDY}"
        );
        Ok(())
    }

    /// Ends a key. Returns whether the key had any choice or header message.
    pub fn finish(&mut self, key: &[u8], has_edge_to: impl Fn(&[u8]) -> bool) -> Result<bool> {
        for target in self.of_headers.drain(..) {
            ensure!(
                !has_edge_to(&target),
                "{} and {} are a header in one split, and an edge in another; {REMEDY}",
                quoted(key),
                quoted(&target)
            );
        }
        Ok(std::mem::take(&mut self.has_come))
    }
}
