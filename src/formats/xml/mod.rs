//! Reads XML as a stream of events, for GraphML and GEXF.
//!
//! Only XML's five entities and numeric references are expanded. A DOCTYPE is skipped, so nothing
//! is fetched and no entity can expand without bound. An entity from a DOCTYPE is an error if its
//! text is needed.

mod tokens;

use std::borrow::Cow;

use anyhow::{Result, anyhow, ensure};
use encoding_rs::Encoding;
use quick_xml::events::Event as Raw;
use quick_xml::events::attributes::Attributes;
use quick_xml::{Reader, XmlVersion};

use self::tokens::{Span, Token, Tokens};
use super::unread::Unread;
use crate::io::block::at;
use crate::io::diagnostics::quoted;
use crate::names::strings::are_equal;
use crate::text::Text;
use crate::{limits, pipeline};

pub enum Event<'a> {
    Open(StartTag<'a>),
    /// Holds the element's own text, without that of its children.
    Close(Result<&'a str>),
}

pub struct StartTag<'a> {
    /// The text that the spans are in.
    text: &'a str,
    tag: Span,
    name_length: usize,
    /// The attributes, if the tag is plain.
    plain: Option<&'a [[Span; 2]]>,
    pub line: u64,
}

impl<'a> StartTag<'a> {
    /// The value of an attribute.
    #[inline(always)]
    pub fn get(&self, name: &str) -> Result<Option<Cow<'a, str>>> {
        let Some(plain) = self.plain else { return self.parse(name) };
        let found = plain
            .iter()
            .find(|[key, _]| are_equal(&self.text.as_bytes()[key.clone()], name.as_bytes()));
        Ok(found.map(|[_, value]| self.text[value.clone()].into()))
    }

    fn parse(&self, name: &str) -> Result<Option<Cow<'a, str>>> {
        let mut all = Attributes::new(&self.text[self.tag.clone()], self.name_length);
        let found = all
            .with_checks(false)
            .find(|it| it.as_ref().ok().is_none_or(|it| it.key.into_inner() == name));
        let Some(attribute) = found.transpose().map_err(malformed)? else { return Ok(None) };
        let value = attribute.normalized_value(XmlVersion::Implicit1_0);
        value.map(Some).map_err(|_| unknown_entity(&attribute.value))
    }
}

/// Calls `visit` on each opening and closing tag, with the local names of the parent and of the
/// element.
pub fn walk(
    text: Text,
    root: &str,
    mut visit: impl FnMut([&str; 2], Event) -> Result<()> + Send,
) -> Result<()> {
    let file = text.file().to_owned();
    let mut unread = Unread::new(file.clone(), text.blocks.into_reader());
    let mut open = OpenElements { root, ..OpenElements::default() };
    let mut commit = |Tokens { text, all, attributes, .. }: &mut Tokens| {
        all.drain(..).try_for_each(|(token, line)| {
            let taken = match token {
                Token::Open { tag, name_length, attributes: range } => {
                    let plain = range.map(|range| &attributes[range]);
                    open.open(StartTag { text, tag, name_length, plain, line }, &mut visit)
                }
                Token::Close(name) => open.close(&text[name], &mut visit),
                Token::Text(span) => open.add_text(Ok(&text[span])),
                Token::Expanded(Ok(text)) => open.add_text(Ok(&text)),
                Token::Expanded(Err(fault)) => open.add_text(Err(fault)),
                Token::Broken(error) => Err(error),
            };
            taken.map_err(|error| at(format_args!("{file}:{line}"), error))
        })
    };
    let mut fetch = |tokens: &mut Tokens| tokens::next_chunk(&mut unread, &mut tokens.chunk);
    pipeline::run(&mut fetch, &|tokens| tokens.split(&file), &mut commit)?;
    ensure!(
        open.has_root && open.depth == 0,
        unread.error(format_args!("the file ends before </{root}>; fetch or write it again"))
    );
    Ok(())
}

#[derive(Default)]
struct OpenElements<'a> {
    root: &'a str,
    has_root: bool,
    /// The first `depth` are open. The others are kept for their buffers.
    elements: Vec<Element>,
    depth: usize,
}

#[derive(Default)]
struct Element {
    name: String,
    /// Where the name goes on after any prefix.
    local: usize,
    text: String,
    /// The error, if part of the text could not be expanded.
    fault: Option<anyhow::Error>,
}

impl OpenElements<'_> {
    #[inline]
    fn open(
        &mut self,
        tag: StartTag,
        visit: &mut impl FnMut([&str; 2], Event) -> Result<()>,
    ) -> Result<()> {
        let (name, root) = (&tag.text[tag.tag.start..][..tag.name_length], self.root);
        let local = name.bytes().position(|byte| byte == b':').map_or(0, |colon| colon + 1);
        ensure!(
            self.depth > 0
                || (&name[local..] == root && !std::mem::replace(&mut self.has_root, true)),
            "{} stands where one <{root}> should hold all; mend the file, or check --from",
            quoted(&name.as_bytes()[local..])
        );
        ensure!(self.depth < limits::NESTING, limits::too_deep());
        visit([self.local_name(self.depth), &name[local..]], Event::Open(tag))?;
        if self.depth == self.elements.len() {
            self.elements.push(Element::default());
        }
        let element = &mut self.elements[self.depth];
        if !are_equal(element.name.as_bytes(), name.as_bytes()) {
            (element.name, element.local) = (name.to_owned(), local);
        }
        element.text.clear();
        self.depth += 1;
        Ok(())
    }

    #[inline]
    fn close(
        &mut self,
        name: &str,
        visit: &mut impl FnMut([&str; 2], Event) -> Result<()>,
    ) -> Result<()> {
        ensure!(
            self.depth > 0
                && are_equal(self.elements[self.depth - 1].name.as_bytes(), name.as_bytes()),
            "the XML is broken, as the end tag {} does not match the open element; mend it",
            quoted(name.as_bytes())
        );
        self.depth -= 1;
        let fault = self.elements[self.depth].fault.take();
        let text = fault.map_or(Ok(self.elements[self.depth].text.as_str()), Err);
        visit([self.local_name(self.depth), self.local_name(self.depth + 1)], Event::Close(text))
    }

    #[inline]
    fn add_text(&mut self, text: Result<&str>) -> Result<()> {
        match (self.elements[..self.depth].last_mut(), text) {
            // Skip leading white space, or the indentation between children would accumulate.
            (Some(element), Ok(text))
                if !element.text.is_empty() || !text.trim_ascii_start().is_empty() =>
            {
                element.text += text;
            }
            (Some(element), Err(error)) => element.fault = Some(error),
            _ => {}
        }
        Ok(())
    }

    /// Returns the local name of the element at a depth from 1. There is none at depth 0.
    #[inline]
    fn local_name(&self, depth: usize) -> &str {
        self.elements[..depth].last().map_or("", |element| &element.name[element.local..])
    }
}

fn unknown_entity(text: &str) -> anyhow::Error {
    anyhow!(
        "{} has an entity that is not XML's own, and such are never expanded; write the text out",
        quoted(text.as_bytes())
    )
}

fn malformed(error: impl Into<quick_xml::Error>) -> anyhow::Error {
    let words = error.into().to_string();
    anyhow!("the XML is cut off or broken ({}); mend it", quoted(words.as_bytes()))
}

/// The name of the root element, if `start` opens as XML does.
pub fn root(start: &[u8]) -> Option<String> {
    let mut reader =
        Reader::from_reader(Some(start.trim_ascii_start()).filter(|it| it.starts_with(b"<"))?);
    loop {
        match reader.read_event().ok()? {
            Raw::Start(tag) | Raw::Empty(tag) => {
                return Some(tag.local_name().into_inner().to_owned());
            }
            Raw::Eof => return None,
            _ => {}
        }
    }
}

/// Returns the encoding in `<?xml … encoding="ISO-8859-1"?>`. A declaration that reads as ASCII
/// cannot be in UTF-16.
pub fn declared_encoding(start: &[u8]) -> Option<&'static Encoding> {
    let mut reader = Reader::from_reader(Some(start).filter(|it| it.starts_with(b"<?xml"))?);
    let Ok(Raw::Decl(declaration)) = reader.read_event() else { return None };
    let label = declaration.encoding()?.ok()?;
    Encoding::for_label_no_replacement(label.as_bytes()).filter(|it| it.is_ascii_compatible())
}
