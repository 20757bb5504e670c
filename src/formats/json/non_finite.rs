//! Quotes the `NaN`, `Infinity` and `-Infinity` that Python writes and that JSON does not allow. As
//! strings, they are errors only where a number is needed.

use memchr::memmem;

const WORDS: [&[u8]; 3] = [b"NaN", b"Infinity", b"-Infinity"];

/// `json` must start outside any string. So does each of its lines, as a string cannot span lines.
pub fn quote(json: &mut Vec<u8>) {
    if !WORDS[..2].iter().any(|word| memmem::find(json, word).is_some()) {
        return;
    }
    let is_in_word = |byte: &u8| byte.is_ascii_alphabetic() || *byte == b'-';
    let (mut quoted, mut is_in_string, mut is_escaped) =
        (Vec::with_capacity(json.len()), false, false);
    for word in json.chunk_by(|a, b| is_in_word(a) && is_in_word(b)) {
        let quote = (!is_in_string && WORDS.contains(&word)).then_some(b'"');
        quoted.extend(quote.into_iter().chain(word.iter().copied()).chain(quote));
        is_in_string = word != b"\n" && is_in_string != (word == b"\"" && !is_escaped);
        is_escaped = is_in_string && !is_escaped && word == b"\\";
    }
    *json = quoted;
}
