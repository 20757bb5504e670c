//! Turns a DOT label into the text that Graphviz draws.

use super::lexer::Id;
use crate::formats::entities;

/// The tags of an HTML label that separate its words.
const BREAKS: [&str; 3] = ["br", "td", "tr"];

/// `name` is the id that `\N` stands for.
pub fn drawn(label: &Id, name: &str) -> String {
    let text = if label.is_html { without_tags(&label.text) } else { unescaped(&label.text, name) };
    entities::expand(&text).trim().to_owned()
}

fn unescaped(label: &str, name: &str) -> String {
    let (mut text, mut characters) = (String::new(), label.chars());
    while let Some(character) = characters.next() {
        match (character, if character == '\\' { characters.next() } else { None }) {
            (_, Some('n' | 'l' | 'r')) => text.push('\n'),
            (_, Some('N')) => text.push_str(name),
            (_, Some(other)) | (other, None) => text.push(other),
        }
    }
    text
}

fn without_tags(html: &str) -> String {
    let mut parts = html.split('<');
    let mut text = parts.next().unwrap_or_default().to_owned();
    for (tag, after) in parts.map(|part| part.split_once('>').unwrap_or(("", part))) {
        let name = tag.trim_start_matches('/').split([' ', '/', '\n']).next().unwrap_or_default();
        text.extend(BREAKS.iter().any(|it| name.eq_ignore_ascii_case(it)).then_some(' '));
        text += after;
    }
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
