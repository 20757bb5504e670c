//! Reads XML as a stream of events, for GraphML and GEXF.
//!
//! Only XML's five entities and numeric references are expanded. A DOCTYPE is skipped, so nothing
//! is fetched and no entity can expand without bound. An entity from a DOCTYPE is an error if its
//! text is needed.

use std::borrow::Cow;

use anyhow::{Result, anyhow, bail, ensure};
use encoding_rs::Encoding;
use quick_xml::events::{BytesRef, BytesStart, Event as Raw};
use quick_xml::{Reader, XmlVersion};

use super::stream::Stream;
use crate::io::diagnostics::quoted;
use crate::limits;

pub enum Event<'a> {
    Open(StartTag<'a>),
    /// Holds the element's own text, without that of its children.
    Close(Result<&'a str>),
}

pub struct StartTag<'a> {
    start: &'a BytesStart<'a>,
    pub line: u64,
}

impl StartTag<'_> {
    /// The value of an attribute.
    pub fn get(&self, name: &str) -> Result<Option<Cow<'_, str>>> {
        let Some(attribute) = self.start.try_get_attribute(name).map_err(malformed)? else {
            return Ok(None);
        };
        let value = attribute.normalized_value(XmlVersion::Implicit1_0);
        value.map(Some).map_err(|_| unknown_entity(&attribute.value))
    }
}

/// Calls `visit` on each opening and closing tag, with the local names of the parent and of the
/// element.
pub fn walk(
    stream: Stream,
    root: &str,
    mut visit: impl FnMut([&str; 2], Event) -> Result<()>,
) -> Result<()> {
    let (position, mut reader) = (stream.position.clone(), Reader::from_reader(stream));
    reader.config_mut().expand_empty_elements = true;
    let (mut buffer, mut open, mut has_root) = (Vec::new(), Vec::<Element>::new(), false);
    let mut step = || {
        buffer.clear();
        match reader.read_event_into(&mut buffer).map_err(malformed)? {
            Raw::Start(start) => {
                let name = start.local_name().into_inner();
                ensure!(
                    !open.is_empty() || (name == root && !std::mem::replace(&mut has_root, true)),
                    "{} stands where one <{root}> should hold all; mend the file, or check --from",
                    quoted(name.as_bytes())
                );
                ensure!(open.len() < limits::NESTING, limits::too_deep());
                let parent = open.last().map_or("", |parent| &parent.name);
                visit(
                    [parent, name],
                    Event::Open(StartTag { start: &start, line: position.line() }),
                )?;
                open.push(Element { name: name.to_owned(), ..Element::default() });
            }
            Raw::End(_) => {
                let element = open.pop().unwrap_or_default();
                let parent = open.last().map_or("", |parent| &parent.name);
                let text = element.fault.map_or(Ok(element.text.as_str()), Err);
                visit([parent, &element.name], Event::Close(text))?;
            }
            Raw::Text(text) => push(&mut open, Ok(text.xml10_content())),
            Raw::CData(text) => push(&mut open, Ok(text.xml10_content())),
            Raw::GeneralRef(reference) => push(&mut open, expanded(&reference)),
            Raw::Eof if has_root && open.is_empty() => return Ok(false),
            Raw::Eof => bail!("the file ends before </{root}>; fetch or write it again"),
            _ => {}
        }
        Ok(true)
    };
    while step().map_err(|error| position.error(error))? {}
    Ok(())
}

#[derive(Default)]
struct Element {
    name: String,
    text: String,
    /// The error, if part of the text could not be expanded.
    fault: Option<anyhow::Error>,
}

fn push(open: &mut [Element], text: Result<Cow<str>>) {
    match (open.last_mut(), text) {
        // Skip leading white space, or the indentation between children would accumulate.
        (Some(element), Ok(text)) if !element.text.is_empty() || !text.trim().is_empty() => {
            element.text += &text;
        }
        (Some(element), Err(error)) => element.fault = Some(error),
        _ => {}
    }
}

fn expanded(reference: &BytesRef) -> Result<Cow<'static, str>> {
    let name = reference.xml10_content();
    let character = reference.resolve_char_ref().ok().flatten().map(|it| it.to_string().into());
    let named = || quick_xml::escape::resolve_xml_entity(&name).map(Cow::from);
    character.or_else(named).ok_or_else(|| unknown_entity(&format!("&{name};")))
}

fn unknown_entity(text: &str) -> anyhow::Error {
    anyhow!(
        "{} has an entity that is not XML's own, and such are never expanded; write the text out",
        quoted(text.as_bytes())
    )
}

fn malformed(error: impl Into<quick_xml::Error>) -> anyhow::Error {
    match error.into() {
        quick_xml::Error::Encoding(_) => anyhow!("this is not UTF-8; name its --encoding"),
        error => anyhow!(
            "the XML is cut off or broken ({}); mend it",
            quoted(error.to_string().as_bytes())
        ),
    }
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
