//! A text input, along with the sample from which its layout is guessed.
//!
//! The sample is normally the input's own first lines. A mapper may have only one [`split`] of a
//! file, and then the sample can come from a copy of the file's start, called its *opening*.

pub mod split;

use anyhow::{Result, ensure};
use encoding_rs::Encoding;

use self::split::{InputSplit, SplitPosition};
use crate::io::block::Block;
use crate::io::block_reader::BlockReader;
use crate::io::sample;
use crate::io::source::{Pace, Source};

/// `--skip-bad-rows` cannot skip this error, because the next split starts inside the row.
const ENDS_IN_QUOTES: &str = "the input split ends inside a quoted field; \
                              close the quote, or give one mapper the whole file, with --whole";

pub struct Text {
    pub blocks: BlockReader,
    /// Where the input is in its file, if it is a split.
    position: Option<SplitPosition>,
    opening: Option<BlockReader>,
}

impl From<BlockReader> for Text {
    fn from(blocks: BlockReader) -> Self {
        Self { blocks, position: None, opening: None }
    }
}

impl Text {
    /// Opens an input, which is a whole file unless `split` is given.
    pub fn open(
        source: Source,
        encoding: Option<&'static Encoding>,
        split: Option<&InputSplit>,
    ) -> Result<Self> {
        let mut blocks = BlockReader::open(source, encoding)?;
        let Some(split) = split else { return Ok(blocks.into()) };
        blocks.refuse_open_quote_at_end(ENDS_IN_QUOTES);
        let mut text = Self { blocks, position: Some(split.position), opening: None };
        if let Some(path) = &split.opening {
            let source = Source::open(path, Pace::Batch)?;
            let name = split.file.clone().unwrap_or_else(|| source.name.clone());
            let opening = BlockReader::open(Source { name, ..source }, encoding)?;
            // Hadoop adds a last line end to the split.
            ensure!(
                !opening.has_ended() || opening.buffered() + 1 >= text.blocks.buffered().max(2),
                "{}: too little to guess from; make it with head -c 1000000",
                path.display()
            );
            text.opening = Some(opening);
        }
        Ok(text)
    }

    pub fn file(&self) -> &str {
        self.blocks.file()
    }

    pub fn is_split(&self) -> bool {
        self.position.is_some()
    }

    /// Returns whether the sample is the whole input.
    pub fn is_whole_in_sample(&self) -> bool {
        self.blocks.has_ended() && self.opening.is_none()
    }

    /// Returns the file's first bytes as lines, unchecked. The last line may be cut off.
    pub fn start(&self) -> Block {
        self.opening.as_ref().unwrap_or(&self.blocks).start()
    }

    /// Returns [enough](sample::is_enough) of the file's first lines to guess from.
    pub fn sample(&mut self) -> Result<Block> {
        self.opening.as_mut().map_or_else(|| self.blocks.sample(), whole_lines)
    }

    /// Passes the file's blocks to `look` until it finds something. Call it once at most.
    pub fn look_ahead<T>(&mut self, look: impl FnMut(&Block) -> Option<T>) -> Result<Option<T>> {
        self.opening.as_mut().unwrap_or(&mut self.blocks).look_ahead(look)
    }

    /// Leaves out the first `bytes` of the file. Only its first split has them.
    pub fn skip(&mut self, bytes: usize) -> Result<()> {
        if let Some(opening) = &mut self.opening {
            opening.skip(bytes);
            if self.position != Some(SplitPosition::First) {
                return Ok(());
            }
            let (expected, own) = (whole_lines(opening)?, self.blocks.sample()?);
            ensure!(
                own.bytes.get(..bytes) == expected.bytes.get(..bytes),
                "{}: the first split lacks some of the lines above the rows of --opening; \
                 check that file, or make the splits larger",
                own.place(0)
            );
        }
        self.blocks.skip(bytes);
        Ok(())
    }

    /// Keeps a line end inside a quoted field from ending a block.
    pub fn respect_quotes(&mut self, delimiter: Option<u8>) {
        self.blocks.respect_quotes(delimiter);
        self.opening.iter_mut().for_each(|opening| opening.respect_quotes(delimiter));
    }
}

/// Returns an opening's sample without its last line, if `head -c` has cut that off.
fn whole_lines(opening: &mut BlockReader) -> Result<Block> {
    let mut sample = opening.sample()?;
    if sample.unterminated && sample.bytes.len() >= sample::LEAST_BYTES {
        let whole = sample.lines().last().map_or(0, |last| last.offset);
        sample.bytes.truncate(whole);
        sample.unterminated = false;
        ensure!(
            sample::lines_below_comments(&sample).nth(1).is_some(),
            "{}: --opening ends before the second row; make it longer",
            sample.file
        );
    }
    Ok(sample)
}
