//! Cuts an input into blocks of whole lines, and hands the blocks to parallel parsers.
//!
//! Files are read, not mapped. Copying a block into a cached buffer costs about as much as the page
//! faults of a mapping. It also gives files, pipes and decoders one code path, whose memory does
//! not grow with the input.
//!
//! A block is filled to a fixed size before it is cut, so blocks are the same however a pipe
//! delivers the bytes. Only a [live](Pace::Live) input is cut as the bytes arrive.

use std::collections::{BTreeSet, VecDeque};
use std::io::{Cursor, Read};
use std::sync::Arc;

use anyhow::{Result, bail};
use encoding_rs::Encoding;
use multiversion::multiversion;

use super::block::{Block, count_lines};
use super::conversion::Request;
use super::diagnostics::{self, WarnOnce};
use super::kept::{Keeper, Kept};
use super::source::{Pace, Source};
use super::table_file::TableFile;
use super::{decode, quotes, sample};
use crate::{limits, pipeline};

const BLOCK_BYTES: usize = 1 << 18;

type Rewrite = Box<dyn Fn(&mut Block) -> Result<()> + Send>;

/// An input being read as lines.
pub struct BlockReader {
    source: Source,
    file: Arc<str>,
    /// The lines are keys, whose bytes are neither validated nor decoded.
    raw: bool,
    lone_cr_ends_line: bool,
    /// The delimiter, if a quoted field may contain a line end.
    quoting: Option<u8>,
    /// Bytes that have been read but are not yet in a block.
    pending: Vec<u8>,
    ended: bool,
    next_line: u64,
    /// The number of bytes still to skip at the start, such as a header row.
    skipped: usize,
    legacy: WarnOnce,
    rewrite: Option<Rewrite>,
    /// Blocks that `look_ahead` has seen and that are still to be handed out. Each comes with its
    /// index in `kept` and its length there.
    ahead: VecDeque<(Block, usize, usize)>,
    kept: Kept,
    /// The error for an input that ends inside a quoted field. If `None`, the parser reports the
    /// quote.
    open_quote_error: Option<&'static str>,
}

impl BlockReader {
    /// Opens an input as UTF-8 text with LF line ends, whatever it was saved as.
    pub fn open(source: Source, encoding: Option<&'static Encoding>) -> Result<Self> {
        let source = decode::to_utf8(source, encoding)?;
        let mut text = Self {
            file: source.name.as_str().into(),
            source,
            raw: false,
            lone_cr_ends_line: true,
            quoting: None,
            pending: Vec::new(),
            ended: false,
            next_line: 1,
            skipped: 0,
            legacy: WarnOnce::default(),
            rewrite: None,
            ahead: VecDeque::new(),
            kept: Kept::default(),
            open_quote_error: None,
        };
        if text.source.pace == Pace::Batch {
            // A small first read spares a tiny file the cost of clearing a whole block.
            text.read_more(1 << 12)?;
        }
        text.read_more(sample::LEAST_BYTES - text.pending.len())?;
        Ok(text)
    }

    /// Opens an input whose lines are raw bytes. A lone CR is part of its line, unless most of the
    /// first lines end with a lone CR.
    pub fn open_raw(source: Source, encoding: Option<&'static Encoding>) -> Result<Self> {
        let mut text = Self::open(source, encoding)?;
        let mut start = text.pending.clone();
        decode::unify_line_ends(&mut start, false);
        let lone = memchr::memchr_iter(b'\r', &start).count() as u64;
        text.lone_cr_ends_line =
            lone > count_lines(&start) || (lone > 0 && !text.pending.contains(&b'\n'));
        text.raw = true;
        Ok(text)
    }

    pub fn file(&self) -> &str {
        &self.file
    }

    /// Returns the Parquet or the workbook whose CSV the lines are.
    pub fn table(&self) -> Option<&TableFile> {
        self.source.table.as_ref()
    }

    /// Returns the columns of a Parquet table that hold lists.
    pub fn list_columns(&self) -> &[usize] {
        self.table().map_or(&[], |table| &table.lists)
    }

    /// Has a table file printed again, with a `change`. Call this before any block is handed out.
    pub fn convert_again(&mut self, change: impl FnOnce(&mut Request)) -> Result<()> {
        let Some(table) = &mut self.source.table else { return Ok(()) };
        change(&mut table.request);
        self.source.convert()?;
        (self.pending, self.ended) = (Vec::new(), false);
        self.read_more(sample::LEAST_BYTES)
    }

    /// Says that only these `columns` will be used, so that the others of a long Parquet table are
    /// not decoded. Returns whether they are left empty, and rows end after the last of `columns`.
    pub fn need_only(
        &mut self,
        columns: impl Iterator<Item = usize>,
        width: usize,
    ) -> Result<bool> {
        let needed = BTreeSet::from_iter(columns);
        let is_worthwhile = self.table().is_some_and(TableFile::is_parquet)
            && !self.ended
            && needed.len() < width
            && needed.last().is_some_and(|&last| last < width);
        if is_worthwhile {
            self.convert_again(|request| request.needed = Vec::from_iter(needed))?;
        }
        Ok(is_worthwhile)
    }

    /// Returns whether all of the input has been read into the buffer or handed out.
    pub fn has_ended(&self) -> bool {
        self.ended
    }

    /// Returns the number of bytes that have been read but not handed out.
    pub fn buffered(&self) -> usize {
        self.pending.len()
    }

    pub fn refuse_open_quote_at_end(&mut self, error: &'static str) {
        self.open_quote_error = Some(error);
    }

    /// Returns the first bytes as lines, without validating them. The last line may be cut off.
    pub fn start(&self) -> Block {
        let mut bytes = self.pending.clone();
        decode::unify_line_ends(&mut bytes, true);
        bytes.push(b'\n');
        Block { bytes, file: Arc::clone(&self.file), first_line: 1, ..Block::default() }
    }

    /// Returns all of the bytes, for a format that is not line-based.
    pub fn into_reader(self) -> impl Read {
        let rest = if self.ended { Box::new(std::io::empty()) } else { self.source.reader };
        Cursor::new(self.pending).chain(rest)
    }

    /// Returns [enough](sample::is_enough) of the first lines to guess from, without consuming
    /// them.
    pub fn sample(&mut self) -> Result<Block> {
        let mut sample = Block::default();
        loop {
            let whole = self.cut(&self.pending);
            sample.bytes = self.pending[..whole].to_vec();
            self.clean(&mut sample)?;
            let is_enough = match self.source.pace {
                Pace::Batch => sample::is_enough(&sample),
                Pace::Live => !sample.bytes.is_empty(),
            };
            if is_enough || self.ended {
                return Ok(sample);
            }
            self.check_line_length(self.pending.len() - whole)?;
            self.read_more(self.pending.len())?;
        }
    }

    /// Leaves out at least the first `bytes` of the sample.
    pub fn skip(&mut self, bytes: usize) {
        self.skipped = self.skipped.max(bytes);
    }

    /// Keeps a line end inside a quoted field from ending a block.
    pub fn respect_quotes(&mut self, delimiter: Option<u8>) {
        self.quoting = delimiter;
    }

    /// Applies `rewrite` to every block and to any later sample. `rewrite` must not add or remove
    /// lines.
    pub fn rewrite(&mut self, rewrite: impl Fn(&mut Block) -> Result<()> + Send + 'static) {
        self.rewrite = Some(Box::new(rewrite));
    }

    /// Passes blocks to `look` until it returns a value. The blocks are not consumed. Call this at
    /// most once.
    pub fn look_ahead<T>(
        &mut self,
        mut look: impl FnMut(&Block) -> Option<T>,
    ) -> Result<Option<T>> {
        let (mut block, mut keeper, mut found) = (Block::default(), Keeper::default(), None);
        while found.is_none() && self.read_block(&mut block)? {
            found = look(&block);
            keeper.keep(&block.bytes, block.in_file.as_ref());
            let length = std::mem::take(&mut block.bytes).len();
            self.ahead.push_back((block.clone(), self.ahead.len(), length));
        }
        self.kept = keeper.finish();
        Ok(found)
    }

    /// Calls `parse` on blocks in parallel and `commit` on them in order. Both get a scratch value,
    /// which is reused for later blocks. Returns all of the scratch values.
    pub fn process<S: Default + Send>(
        mut self,
        parse: impl Fn(&Block, &mut S) -> Result<()> + Sync,
        mut commit: impl FnMut(&Block, &mut S) -> Result<()> + Send,
    ) -> Result<Vec<S>> {
        let slots = pipeline::run(
            &mut |(block, _): &mut (Block, S)| self.next_block(block),
            &|(block, scratch)| parse(block, scratch),
            &mut |(block, scratch)| commit(block, scratch),
        )?;
        Ok(slots.into_iter().map(|(_, scratch)| scratch).collect())
    }

    /// Calls `visit` on every block in turn.
    pub fn each_block(mut self, mut visit: impl FnMut(&Block) -> Result<()>) -> Result<()> {
        let mut block = Block::default();
        while self.next_block(&mut block)? {
            visit(&block)?;
        }
        Ok(())
    }

    fn next_block(&mut self, block: &mut Block) -> Result<bool> {
        let Some((held, number, length)) = self.ahead.pop_front() else {
            self.kept = Kept::default();
            return self.read_block(block);
        };
        *block =
            Block { bytes: self.kept.read(number, 0..length, &mut block.bytes)?.into(), ..held };
        Ok(true)
    }

    fn read_block(&mut self, block: &mut Block) -> Result<bool> {
        let bytes = &mut block.bytes;
        let mut filled = self.pending.len();
        bytes.resize(bytes.len().max(filled), 0);
        bytes[..filled].copy_from_slice(&self.pending);
        self.pending.clear();
        let mut wanted = BLOCK_BYTES.saturating_sub(filled);
        if self.ended || (self.source.pace == Pace::Live && self.cut(&bytes[..filled]) > 0) {
            wanted = 0;
        }
        let cut = loop {
            self.ended |= !Self::read(&mut self.source, filled, wanted, bytes)?;
            let cut = self.cut(bytes);
            if cut > 0 || self.ended {
                break cut;
            }
            filled = bytes.len();
            self.check_line_length(filled)?;
            wanted = filled.max(BLOCK_BYTES).min(limits::LINE_BYTES + 1 - filled);
        };
        if cut == 0 {
            return Ok(false);
        }
        self.pending.extend_from_slice(&bytes[cut..]);
        bytes.truncate(cut);
        block.in_file.clone_from(&self.source.in_file);
        self.source.in_file.iter_mut().for_each(|place| place.advance(cut));
        self.clean(block)?;
        self.next_line += count_lines(&block.bytes);
        if self.skipped > 0 {
            let skipped = self.skipped.min(block.bytes.len());
            block.first_line += count_lines(&block.bytes[..skipped]);
            block.bytes.drain(..skipped);
            block.in_file.iter_mut().for_each(|place| place.advance(skipped));
            block.unterminated &= !block.bytes.is_empty();
            self.skipped -= skipped;
        }
        self.check_last_quote(block)?;
        diagnostics::progress(format_args!("reading {}, line {}", self.file, self.next_line));
        Ok(true)
    }

    fn check_last_quote(&self, block: &Block) -> Result<()> {
        let checked = self.quoting.zip(self.open_quote_error).filter(|_| self.ended);
        let Some((delimiter, problem)) = checked else { return Ok(()) };
        let whole = quotes::whole_rows(&block.bytes, delimiter);
        if whole < block.bytes.len() { Err(block.error(whole, problem)) } else { Ok(()) }
    }

    fn read_more(&mut self, count: usize) -> Result<()> {
        let (source, pending) = (&mut self.source, &mut self.pending);
        self.ended = self.ended || !Self::read(source, pending.len(), count, pending)?;
        Ok(())
    }

    /// Once a row has outgrown a block, even a live input is read in full-sized steps. Otherwise
    /// the row would be rescanned for its end after every small read.
    fn read(source: &mut Source, filled: usize, count: usize, bytes: &mut Vec<u8>) -> Result<bool> {
        let pace = if filled < BLOCK_BYTES { source.pace } else { Pace::Batch };
        source.read_behind(filled, count, bytes, pace)
    }

    /// Returns the length of the prefix of `bytes` that is whole rows.
    fn cut(&self, bytes: &[u8]) -> usize {
        if self.ended {
            return bytes.len();
        }
        // A CR at the very end may yet turn out to belong to a CR LF.
        let settled = bytes.len() - bytes.iter().rev().take_while(|&&byte| byte == b'\r').count();
        let last = match self.lone_cr_ends_line {
            true => memchr::memrchr2(b'\n', b'\r', &bytes[..settled]),
            false => memchr::memrchr(b'\n', bytes),
        };
        let lines = &bytes[..last.map_or(0, |end| end + 1)];
        self.quoting.map_or(lines.len(), |delimiter| quotes::whole_rows(lines, delimiter))
    }

    fn check_line_length(&self, length: usize) -> Result<()> {
        if length > limits::LINE_BYTES {
            bail!(
                "{}:{}: the line is longer than the limit of {} bytes; \
                 check the line ends and quotes",
                self.file,
                self.next_line,
                limits::LINE_BYTES
            );
        }
        Ok(())
    }

    /// Normalises a freshly cut block to UTF-8 lines that end in LF.
    fn clean(&self, block: &mut Block) -> Result<()> {
        block.file = Arc::clone(&self.file);
        block.first_line = self.next_line;
        let (plain, length) = (is_plain(&block.bytes), block.bytes.len());
        block.is_plain = plain;
        if !plain && memchr::memchr(b'\r', &block.bytes).is_some() {
            block.in_file = None;
            decode::unify_line_ends(&mut block.bytes, self.lone_cr_ends_line);
        }
        // DOS editors mark the end of a file with Ctrl-Z.
        if self.ended && !self.raw && block.bytes.last() == Some(&0x1a) {
            block.bytes.pop();
        }
        // Drop Excel's first line `sep=;`. The delimiter is guessed from the rows anyway.
        if self.next_line == 1
            && !self.raw
            && matches!(block.bytes[..], [b's', b'e', b'p', b'=', _, b'\n', ..])
        {
            block.bytes.drain(..5);
        }
        block.unterminated = block.bytes.last().is_some_and(|&last| last != b'\n');
        if block.unterminated {
            block.bytes.push(b'\n');
        }
        if !plain && !self.raw {
            self.decode(block)?;
        }
        if block.bytes.len() != length || block.unterminated || self.rewrite.is_some() {
            block.in_file = None;
        }
        self.rewrite.as_ref().map_or(Ok(()), |rewrite| rewrite(block))
    }

    fn decode(&self, block: &mut Block) -> Result<()> {
        if let Some(offset) = memchr::memchr(0, &block.bytes) {
            return Err(block.error(offset, "this is binary data, not text; export it as text"));
        }
        if let Some(offset) = decode::first_invalid(&block.bytes) {
            self.legacy.warn(|| {
                let place = block.place(offset);
                format!("{place}: not UTF-8, so read as Windows-1252; if that is wrong, use --encoding or iconv")
            });
            decode::mend_legacy_lines(&mut block.bytes);
            block.in_file = None;
        }
        decode::drop_inner_marks(&mut block.bytes);
        Ok(())
    }
}

/// Returns whether the bytes are ASCII without CR or NUL, which needs no cleaning.
#[multiversion(targets("x86_64+avx2"))]
fn is_plain(bytes: &[u8]) -> bool {
    !bytes.iter().fold(false, |odd, &byte| odd | (byte as i8 <= 0) | (byte == b'\r'))
}
