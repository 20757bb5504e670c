//! Knows compressed input by its content, and decompresses it.

use std::io::{self, BufRead, BufReader, Read};

use anyhow::Result;
use flate2::bufread::MultiGzDecoder;
use flate2::{Decompress, FlushDecompress, Status};

use super::source::Source;

/// How much is inflated on trial, to tell zlib from text that starts as it does.
const TRIAL_BYTES: usize = 1 << 10;

/// The source, decompressed if it is gzip, or zlib as in the `.deflate` files of Hadoop.
pub fn decompressed(mut source: Source) -> Result<Source> {
    let buffered = |reader| BufReader::with_capacity(1 << 16, reader);
    let start = source.peek(2)?;
    if start == b"\x1f\x8b" {
        let reader = MultiGzDecoder::new(buffered(source.reader));
        source.reader = Box::new(Named { format: "gzip", reader });
    } else if is_zlib_header(&start)
        && (source.name.ends_with(".deflate") || inflates(&source.peek(TRIAL_BYTES)?))
    {
        let reader = MultiZlibDecoder { input: buffered(source.reader), stream: None };
        source.reader = Box::new(Named { format: "deflate", reader });
    }
    Ok(source)
}

/// Deflate with a window of 32 KiB, at each of the four levels. Text may start so too: `x^2`.
fn is_zlib_header(start: &[u8]) -> bool {
    matches!(start, [0x78, 0x01 | 0x5e | 0x9c | 0xda])
}

/// Whether `start` is a whole stream with its checksum, or the sound beginning of one and no text.
fn inflates(start: &[u8]) -> bool {
    let (mut stream, mut room) = (Decompress::new(true), vec![0; 1 << 14]);
    loop {
        let rest = &start[stream.total_in() as usize..];
        match stream.decompress(rest, &mut room, FlushDecompress::None) {
            Err(_) => return false,
            Ok(Status::StreamEnd) => return true,
            Ok(Status::BufError) => return !super::magic::is_text(start),
            Ok(Status::Ok) => {}
        }
    }
}

/// Reads one zlib stream after another, as `cat` joins Hadoop's parts.
struct MultiZlibDecoder<R> {
    input: R,
    /// The stream that has begun, and not yet ended.
    stream: Option<Decompress>,
}

impl<R: BufRead> Read for MultiZlibDecoder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let input = self.input.fill_buf()?;
            let has_ended = input.is_empty();
            if buffer.is_empty() || (has_ended && self.stream.is_none()) {
                return Ok(0);
            }
            let stream = self.stream.get_or_insert_with(|| Decompress::new(true));
            let (read_before, written_before) = (stream.total_in(), stream.total_out());
            let status = stream.decompress(input, buffer, FlushDecompress::None)?;
            let written = (stream.total_out() - written_before) as usize;
            self.input.consume((stream.total_in() - read_before) as usize);
            if status == Status::StreamEnd {
                self.stream = None;
            } else if has_ended && written == 0 {
                return Err(io::ErrorKind::UnexpectedEof.into());
            }
            if written > 0 {
                return Ok(written);
            }
        }
    }
}

/// A decoder whose failures say that it is the compression that is broken.
struct Named<R> {
    format: &'static str,
    reader: R,
}

impl<R: Read> Read for Named<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.reader.read(buffer).map_err(|error| match error.raw_os_error() {
            Some(_) => error,
            None => io::Error::other(format!(
                "the {} data is cut off or damaged ({error})",
                self.format
            )),
        })
    }
}
