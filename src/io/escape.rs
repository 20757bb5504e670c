//! The escapes that let any text stand in a tab-separated field: `\t`, `\n`, `\r` and `\\`.
//!
//! Names are held escaped from the moment they are read, so that writing one is a plain copy.

use std::borrow::Cow;

use anyhow::{Result, bail};
use wide::u8x16;

use super::diagnostics::quoted;

#[inline]
pub fn escape(text: &[u8]) -> Cow<'_, [u8]> {
    if !may_need_escapes(text) {
        return Cow::Borrowed(text);
    }
    let mut escaped = Vec::with_capacity(text.len() + 2);
    for &byte in text {
        match byte {
            b'\t' => escaped.extend(b"\\t"),
            b'\n' => escaped.extend(b"\\n"),
            b'\r' => escaped.extend(b"\\r"),
            b'\\' => escaped.extend(b"\\\\"),
            _ => escaped.push(byte),
        }
    }
    Cow::Owned(escaped)
}

/// Tests sixteen bytes at a time. The last sixteen may overlap the previous ones.
#[inline(always)]
fn may_need_escapes(text: &[u8]) -> bool {
    let Some(last) = text.last_chunk() else {
        return text.iter().any(|&byte| byte == b'\\' || byte <= b'\r');
    };
    text.as_chunks().0.iter().chain([last]).any(|&sixteen| {
        let bytes = u8x16::from_array(sixteen);
        (bytes.simd_eq(u8x16::splat(b'\\')) | bytes.min(u8x16::splat(b'\r')).simd_eq(bytes)).any()
    })
}

pub fn unescape(escaped: &[u8]) -> Cow<'_, [u8]> {
    if !escaped.contains(&b'\\') {
        return Cow::Borrowed(escaped);
    }
    let mut bytes = escaped.iter().copied();
    let mut text = Vec::with_capacity(escaped.len());
    while let Some(byte) = bytes.next() {
        text.push(match (byte == b'\\').then(|| bytes.next()).flatten() {
            Some(b't') => b'\t',
            Some(b'n') => b'\n',
            Some(b'r') => b'\r',
            Some(other) => other,
            None => byte,
        });
    }
    Cow::Owned(text)
}

/// Returns `field` if it is a non-empty, validly escaped name.
#[inline]
pub fn checked_name(field: &[u8]) -> Result<&[u8]> {
    if field.is_empty() {
        bail!("a name is empty; remove the stray tab");
    }
    if field.contains(&b'\\') && escape(&unescape(field)) != field {
        bail!(r"{} has an unknown escape; write a backslash as \\", quoted(field));
    }
    Ok(field)
}

/// Writes an escaped name as an item of a list, with a backslash before each of `separators`.
pub fn push_item(out: &mut Vec<u8>, name: &[u8], separators: &[u8]) {
    for &byte in name {
        if separators.contains(&byte) {
            out.push(b'\\');
        }
        out.push(byte);
    }
}

/// Splits a list at each `separator` that is not escaped.
pub fn items(list: &[u8], separator: u8) -> impl Iterator<Item = &[u8]> {
    let mut escaped = false;
    list.split(move |&byte| {
        let splits = byte == separator && !escaped;
        escaped = byte == b'\\' && !escaped;
        splits
    })
}

/// Reverses [`push_item`]: returns the escaped name that was written as `item`.
pub fn item_name(item: &[u8]) -> Cow<'_, [u8]> {
    match unescape(item) {
        Cow::Borrowed(plain) => Cow::Borrowed(plain),
        Cow::Owned(text) => Cow::Owned(escape(&text).into_owned()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_special_byte_is_found_at_any_place() {
        for (length, at) in (1..50).flat_map(|length| (0..length).map(move |at| (length, at))) {
            for (special, escaped) in [("\t", r"\t"), ("\n", r"\n"), ("\r", r"\r"), ("\\", r"\\")] {
                let with =
                    |middle| format!("{}{middle}{}", "a".repeat(at), "z".repeat(length - at - 1));
                assert_eq!(escape(with(special).as_bytes()), with(escaped).as_bytes());
            }
        }
    }
}
