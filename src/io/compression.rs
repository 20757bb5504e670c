//! Detects compressed input by its first bytes, and decompresses it.

use std::io::{self, BufRead, BufReader, Read};

use anyhow::Result;
use bzip2::bufread::BzDecoder;
use flate2::bufread::GzDecoder;
use flate2::{Decompress, FlushDecompress, Status};
use lzma_rust2::XzReader;
use ruzstd::decoding::errors::FrameDecoderError;
use ruzstd::decoding::{FrameDecoder, StreamingDecoder};

use super::source::Source;
use crate::limits;

/// File name extensions of the codecs. They say nothing about the format inside.
pub const EXTENSIONS: [&str; 5] = [".gz", ".bz2", ".xz", ".zst", ".deflate"];

/// The bytes to inflate as a test, to tell zlib data from text that starts with the same two bytes.
const TRIAL_BYTES: usize = 1 << 10;

type Compressed = BufReader<Box<dyn Read + Send>>;

#[derive(Clone, Copy)]
enum Codec {
    Gzip,
    /// Used by Hadoop's `.deflate` files.
    Zlib,
    Bzip2,
    Xz,
    Zstd,
}

/// Wraps the source in a decoder if the source is compressed.
pub fn decompressed(mut source: Source) -> Result<Source> {
    let Some(codec) = codec(&mut source)? else { return Ok(source) };
    let input = BufReader::with_capacity(1 << 16, source.reader);
    let kibibytes = (limits::WINDOW_BYTES >> 10) as u32;
    source.in_file = None;
    source.reader = match codec {
        Codec::Gzip => named("gzip", Members::<GzDecoder<Compressed>>::Between(input)),
        Codec::Zlib => named("deflate", Members::<ZlibDecoder>::Between(input)),
        Codec::Bzip2 => named("bzip2", Members::<BzDecoder<Compressed>>::Between(input)),
        Codec::Xz => named("xz", XzReader::new_mem_limit(input, true, kibibytes)),
        Codec::Zstd => named("zstd", Members::<ZstdFrame>::Between(input)),
    };
    Ok(source)
}

fn codec(source: &mut Source) -> Result<Option<Codec>> {
    Ok(match source.peek(7)?[..] {
        [0x1f, 0x8b, ..] => Some(Codec::Gzip),
        [b'B', b'Z', b'h', b'1'..=b'9', b'1', b'A', b'Y']
        | [b'B', b'Z', b'h', b'1'..=b'9', 0x17, b'r', b'E'] => Some(Codec::Bzip2),
        [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => Some(Codec::Xz),
        [0x28, 0xb5, 0x2f, 0xfd, ..] => Some(Codec::Zstd),
        ref start if is_skippable_frame(start) => Some(Codec::Zstd),
        // The zlib header for a 32 KiB window, at each of the four levels. Text such as `x^2`
        // matches too.
        [0x78, 0x01 | 0x5e | 0x9c | 0xda, ..] => {
            let is_zlib = source.name.ends_with(".deflate") || inflates(&source.peek(TRIAL_BYTES)?);
            is_zlib.then_some(Codec::Zlib)
        }
        _ => None,
    })
}

/// Returns whether `start` is a complete zlib stream, or a valid prefix of one that is not also
/// text.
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

/// A decoder that stops at the end of one compressed stream.
trait Member: Read + Sized {
    fn open(input: Compressed) -> io::Result<Self>;
    /// Verifies the end of the stream, and returns the remaining input.
    fn close(self) -> io::Result<Compressed>;
}

/// Reads concatenated streams, as `cat` joins them. Zero bytes after a stream are padding, which
/// tapes and `dd` leave.
enum Members<M> {
    Between(Compressed),
    Within(M),
    Ended,
}

impl<M: Member> Read for Members<M> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while !buffer.is_empty() {
            if let Self::Within(member) = self
                && let count @ 1.. = member.read(buffer)?
            {
                return Ok(count);
            }
            match std::mem::replace(self, Self::Ended) {
                Self::Within(member) => *self = Self::Between(member.close()?),
                Self::Between(mut input) => {
                    if skip_padding(&mut input)? {
                        *self = Self::Within(M::open(input)?);
                    }
                }
                Self::Ended => break,
            }
        }
        Ok(0)
    }
}

/// Skips zero bytes. Returns whether any input follows.
fn skip_padding(input: &mut Compressed) -> io::Result<bool> {
    loop {
        let bytes = input.fill_buf()?;
        match bytes.iter().take_while(|&&byte| byte == 0).count() {
            0 => return Ok(!bytes.is_empty()),
            zeros => input.consume(zeros),
        }
    }
}

impl Member for GzDecoder<Compressed> {
    fn open(input: Compressed) -> io::Result<Self> {
        Ok(Self::new(input))
    }

    fn close(self) -> io::Result<Compressed> {
        Ok(self.into_inner())
    }
}

impl Member for BzDecoder<Compressed> {
    fn open(input: Compressed) -> io::Result<Self> {
        Ok(Self::new(input))
    }

    fn close(self) -> io::Result<Compressed> {
        Ok(self.into_inner())
    }
}

/// Unlike flate2's zlib decoder, this decoder fails on a truncated stream.
struct ZlibDecoder {
    input: Compressed,
    stream: Decompress,
    has_ended: bool,
}

impl Member for ZlibDecoder {
    fn open(input: Compressed) -> io::Result<Self> {
        Ok(Self { input, stream: Decompress::new(true), has_ended: false })
    }

    fn close(self) -> io::Result<Compressed> {
        Ok(self.input)
    }
}

impl Read for ZlibDecoder {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while !self.has_ended {
            let (stream, input) = (&mut self.stream, self.input.fill_buf()?);
            let is_exhausted = input.is_empty();
            let (read_before, written_before) = (stream.total_in(), stream.total_out());
            let status = stream.decompress(input, buffer, FlushDecompress::None)?;
            let written = (stream.total_out() - written_before) as usize;
            self.input.consume((stream.total_in() - read_before) as usize);
            self.has_ended = status == Status::StreamEnd;
            if written > 0 {
                return Ok(written);
            }
            if is_exhausted && !self.has_ended {
                return Err(io::ErrorKind::UnexpectedEof.into());
            }
        }
        Ok(0)
    }
}

enum ZstdFrame {
    Data(Box<StreamingDecoder<Compressed, FrameDecoder>>),
    /// A skippable frame, such as `pzstd` writes. It holds no data and has been consumed.
    Skipped(Compressed),
}

fn is_skippable_frame(start: &[u8]) -> bool {
    matches!(start, [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..])
}

impl Member for ZstdFrame {
    fn open(mut input: Compressed) -> io::Result<Self> {
        if !matches!(input.fill_buf()?, [0x50..=0x5f, ..]) {
            let frame = StreamingDecoder::new_with_max_window_size(input, limits::WINDOW_BYTES);
            let frame = frame.map_err(|error| match error {
                FrameDecoderError::ReadFrameHeaderError(_) => io::Error::other("no whole frame"),
                FrameDecoderError::WindowSizeTooBig { .. } => io::ErrorKind::OutOfMemory.into(),
                _ => io::Error::other(error),
            })?;
            return Ok(Self::Data(Box::new(frame)));
        }
        let (mut magic, mut length) = ([0; 4], [0; 4]);
        input.read_exact(&mut magic)?;
        input.read_exact(&mut length)?;
        let length = u32::from_le_bytes(length).into();
        let passed = io::copy(&mut input.by_ref().take(length), &mut io::sink())?;
        if !is_skippable_frame(&magic) || passed < length {
            return Err(io::Error::other("no whole frame"));
        }
        Ok(Self::Skipped(input))
    }

    fn close(self) -> io::Result<Compressed> {
        let (input, frame) = match self {
            Self::Data(decoder) => decoder.into_parts(),
            Self::Skipped(input) => return Ok(input),
        };
        let stored = frame.get_checksum_from_data();
        if stored.is_some() && stored != frame.get_calculated_checksum() {
            return Err(io::Error::other("wrong checksum"));
        }
        Ok(input)
    }
}

impl Read for ZstdFrame {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Self::Data(decoder) => decoder.read(buffer),
            Self::Skipped(_) => Ok(0),
        }
    }
}

/// Wraps a decoder, so that its errors name the compression format.
pub fn named(format: &'static str, reader: impl Read + Send + 'static) -> Box<dyn Read + Send> {
    Box::new(NamedErrors { format, reader })
}

struct NamedErrors<R> {
    format: &'static str,
    reader: R,
}

impl<R: Read> Read for NamedErrors<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.reader.read(buffer).map_err(|error| match error.raw_os_error() {
            Some(_) => error,
            None if error.kind() == io::ErrorKind::OutOfMemory => io::Error::new(
                error.kind(),
                format!(
                    "the {} data needs a window over the limit of {} bytes",
                    self.format,
                    limits::WINDOW_BYTES
                ),
            ),
            None => io::Error::other(format!(
                "the {} data is cut off or damaged ({error})",
                self.format
            )),
        })
    }
}
