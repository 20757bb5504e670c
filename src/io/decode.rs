//! Converts text with any common encoding and line ends to UTF-8 with LF.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use anyhow::{Result, bail};
use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::source::Source;
use super::{diagnostics, magic};

pub const UTF8_MARK: &[u8] = b"\xef\xbb\xbf";

/// Refuses a binary file and drops a byte-order mark. Transcodes the input if the mark or
/// `declared` names an encoding other than UTF-8. A table file becomes CSV, which is UTF-8.
pub fn to_utf8(mut source: Source, declared: Option<&'static Encoding>) -> Result<Source> {
    if source.table.is_some() {
        return source.convert().map(|()| source);
    }
    let start = source.peek(512)?;
    if let Some((kind, remedy)) = magic::container(&source.name, &start) {
        bail!("{}: this is {kind}, not text; {remedy}", source.name);
    }
    let mut encoding = declared;
    if let Some((marked, length)) = Encoding::for_bom(&start) {
        source.append(length, &mut Vec::new())?;
        source.in_file.iter_mut().for_each(|place| place.advance(length));
        encoding = Some(marked);
    } else if let Some(guessed) = unmarked_utf16(&start).filter(|_| declared.is_none()) {
        diagnostics::warn(format_args!(
            "{}: no byte-order mark, but every second byte is zero; reading it as {}",
            source.name,
            guessed.name()
        ));
        encoding = Some(guessed);
    }
    if let Some(encoding) = encoding.filter(|&encoding| encoding != UTF_8) {
        source.in_file = None;
        source.reader = Box::new(Transcoder {
            input: BufReader::with_capacity(1 << 16, source.reader),
            decoder: Some(encoding.new_decoder_without_bom_handling()),
            output: Cursor::default(),
        });
    }
    Ok(source)
}

/// Latin text in UTF-16 is printable bytes that alternate with zeros.
fn unmarked_utf16(start: &[u8]) -> Option<&'static Encoding> {
    let latin = |low: usize| {
        let is_latin = |unit: &&[u8]| unit[1 - low] == 0 && unit[low] >= b'\t';
        let count = start.chunks_exact(2).filter(is_latin).count();
        count >= 4 && count * 10 >= start.len() / 2 * 9
    };
    [UTF_16LE, UTF_16BE].into_iter().enumerate().find(|&(low, _)| latin(low)).map(|(_, e)| e)
}

/// A streaming decoder that fails on malformed input. Substituting U+FFFD would merge distinct
/// names.
struct Transcoder<R> {
    input: R,
    /// `None` once the input has ended.
    decoder: Option<Decoder>,
    output: Cursor<Vec<u8>>,
}

impl<R: BufRead> Read for Transcoder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.output.fill_buf()?.is_empty() {
            let Some(decoder) = &mut self.decoder else { break };
            let input = self.input.fill_buf()?;
            let last = input.is_empty();
            let mut text = vec![0; 3 * input.len() + 16];
            let (result, read, written) =
                decoder.decode_to_utf8_without_replacement(input, &mut text, last);
            if let DecoderResult::Malformed(..) = result {
                let name = decoder.encoding().name();
                return Err(io::Error::other(format!("the {name} text is cut off or damaged")));
            }
            self.input.consume(read);
            text.truncate(written);
            self.output = Cursor::new(text);
            if last {
                self.decoder = None;
            }
        }
        self.output.read(buffer)
    }
}

/// Turns CR LF and CR CR LF into LF, and a lone CR too if `lone_cr_ends_line`.
pub fn unify_line_ends(bytes: &mut Vec<u8>, lone_cr_ends_line: bool) {
    let (mut read, mut written) = (0, 0);
    while let Some(found) = memchr::memchr(b'\r', &bytes[read..]) {
        bytes.copy_within(read..read + found, written);
        (read, written) = (read + found, written + found);
        let run = bytes[read..].iter().take_while(|&&byte| byte == b'\r').count();
        read += run;
        if bytes.get(read) != Some(&b'\n') {
            let ends_line = lone_cr_ends_line || read == bytes.len();
            bytes[written..written + run].fill(if ends_line { b'\n' } else { b'\r' });
            written += run;
        }
    }
    bytes.drain(written..read);
}

/// The offset of the first byte that is not UTF-8.
pub fn first_invalid(bytes: &[u8]) -> Option<usize> {
    Some(Encoding::utf8_valid_up_to(bytes)).filter(|&valid| valid < bytes.len())
}

/// Decodes each line that is not valid UTF-8 as Windows-1252. Deciding line by line makes the
/// result independent of block boundaries, and handles concatenated files of different encodings.
pub fn mend_legacy_lines(bytes: &mut Vec<u8>) {
    let mut mended = Vec::with_capacity(bytes.len() + bytes.len() / 8);
    for line in bytes.split_inclusive(|&byte| byte == b'\n') {
        match first_invalid(line) {
            None => mended.extend_from_slice(line),
            Some(_) => {
                mended.extend(WINDOWS_1252.decode_without_bom_handling(line).0.as_bytes());
            }
        }
    }
    *bytes = mended;
}

/// Drops the byte-order marks that `cat` and `paste` leave at the start of lines and fields. No
/// name then begins with a mark, so a name reads the same at any position in a file.
pub fn drop_inner_marks(bytes: &mut Vec<u8>) {
    let (mut bare, mut copied) = (Vec::new(), 0);
    for at in memchr::memmem::find_iter(bytes, UTF8_MARK) {
        bare.extend_from_slice(&bytes[copied..at]);
        let starts_a_field = bare.last().is_none_or(|byte| b"\n\t ,;|\"".contains(byte));
        copied = at + if starts_a_field { UTF8_MARK.len() } else { 0 };
    }
    if copied > 0 {
        bare.extend_from_slice(&bytes[copied..]);
        *bytes = bare;
    }
}

/// Returns a name without its leading byte-order marks.
pub fn without_marks(name: &str) -> &str {
    name.trim_start_matches('\u{feff}')
}

/// Parses the value of `--encoding`. The error is the remedy.
pub fn named(text: &str) -> Result<&'static Encoding, &'static str> {
    // Python and iconv spell some labels with other hyphens.
    let spellings = [text.to_owned(), text.replace(['-', '_'], ""), text.replace('_', "-")];
    let found = spellings.iter().find_map(|it| Encoding::for_label_no_replacement(it.as_bytes()));
    found.ok_or("give a name such as utf-8, utf-16le, windows-1252, iso-8859-2 or shift_jis")
}
