//! Reads and writes filters, in either format.

use std::path::Path;

use anyhow::{Result, anyhow, bail};

use super::native::{self, SECTION_BYTES, Section};
use super::{BloomFilter, FilterFormat, FilterShape, Load, count_ones, hadoop};
use crate::error::{Error, ErrorKind};
use crate::io::block::Block;
use crate::io::block_reader::BlockReader;
use crate::io::output::Output;
use crate::io::source::{self, Source};

/// The union of all the filters that have been read.
#[derive(Default)]
pub struct Union {
    filter: Option<BloomFilter>,
    /// How many times each native section has been read.
    seen: Vec<u32>,
    /// More than one filter has contributed to some section.
    is_united: bool,
    last_file: String,
}

impl Union {
    pub fn read(sources: impl Iterator<Item = Result<Source>>) -> Result<Self> {
        let mut union = Self::default();
        for source in sources {
            let mut source = source?;
            union.last_file.clone_from(&source.name);
            if source.peek(hadoop::VERSION.len())? == hadoop::VERSION {
                union.add_hadoop(source)?;
            } else {
                union.add_native(BlockReader::open_raw(source, None)?)?;
            }
        }
        Ok(union)
    }

    /// Returns the filter, if every section has been read equally often. If one of the merged
    /// filters lacked a section, the union would reject keys that were added.
    pub fn whole(self) -> Result<BloomFilter> {
        let (file, most) = (self.last_file, self.seen.iter().max());
        if let Some(missing) = self.seen.iter().position(|count| Some(count) < most) {
            bail!(
                "{file}: section {missing} of the filter's {} is missing; give all its parts, or build it again",
                self.seen.len()
            );
        }
        self.filter
            .ok_or_else(|| anyhow!("{file}: there is no filter here; make one with bloom-build"))
    }

    /// Returns the load of the sections that were read, if merging has filled them past their
    /// capacity.
    pub fn overfilled(&self) -> Option<Load> {
        let filter = self.filter.as_ref().filter(|_| self.is_united)?;
        let sections = filter.bytes.chunks(SECTION_BYTES).enumerate();
        let absent = sections.filter(|(index, _)| self.seen.get(*index) == Some(&0));
        let absent_bits: u64 = absent.map(|(_, section)| 8 * section.len() as u64).sum();
        let shape =
            FilterShape { bits: filter.shape.bits.saturating_sub(absent_bits), ..filter.shape };
        Some(Load::new(count_ones(&filter.bytes), shape)).filter(|it| it.exceeds(shape.capacity()))
    }

    pub fn require_format(&self, format: FilterFormat) -> Result<()> {
        if self.filter.as_ref().is_some_and(|filter| filter.shape.format != format) {
            bail!(
                "the formats hash keys differently, so a filter cannot be converted; build it again"
            );
        }
        Ok(())
    }

    /// Writes only the sections that were read. A reducer holds only some of the sections.
    pub fn write_partial(&self, output: &mut Output) -> Result<()> {
        self.require_format(FilterFormat::Native)?;
        let Some(filter) = &self.filter else { return Ok(()) };
        let present: Vec<usize> =
            (0..self.seen.len()).filter(|&index| self.seen[index] > 0).collect();
        filter.write_sections(output, &present)
    }

    fn add_hadoop(&mut self, mut source: Source) -> Result<()> {
        let (mut header, mut bytes) = (Vec::new(), Vec::new());
        source.append(hadoop::HEADER_BYTES, &mut header)?;
        let in_file = |error| anyhow!("{}: {error}", self.last_file);
        let shape = hadoop::parse_header(&header).map_err(in_file)?;
        // Allocate for the bytes that are present, not for the size that the header claims.
        while bytes.len() as u64 <= shape.bits.div_ceil(8)
            && source.append(SECTION_BYTES, &mut bytes)?
        {}
        let filter = hadoop::filter(shape, bytes).map_err(in_file)?;
        self.is_united |= self.filter.is_some();
        match &mut self.filter {
            Some(union) => union.merge(&filter).map_err(|error| in_file(error.into()))?,
            None => self.filter = Some(filter),
        }
        Ok(())
    }

    fn add_native(&mut self, text: BlockReader) -> Result<()> {
        type Parsed = Vec<(usize, Section, Vec<u8>)>;
        let parse = |block: &Block, parsed: &mut Parsed| {
            parsed.clear();
            block.each_line(|line| {
                let mut bytes = Vec::new();
                if !line.is_blank() {
                    parsed.push((
                        line.offset,
                        native::parse_section(line.text.trim_ascii_end(), &mut bytes)?,
                        bytes,
                    ));
                }
                Ok(())
            })
        };
        let commit = |block: &Block, parsed: &mut Parsed| {
            for (offset, Section { shape, index }, bytes) in parsed {
                let filter = self.filter.get_or_insert_with(|| BloomFilter::empty(*shape));
                filter.require_shape(*shape).map_err(|error| block.error(*offset, error))?;
                filter.unite(*index * SECTION_BYTES, bytes);
                self.seen.resize(native::sections(*shape), 0);
                self.seen[*index] += 1;
                self.is_united |= self.seen[*index] > 1;
            }
            Ok(())
        };
        text.process(parse, commit).map(drop)
    }
}

impl BloomFilter {
    /// Reads a filter that `bloom-build` or Hadoop wrote, from a file or a directory of parts.
    ///
    /// # Errors
    ///
    /// If it cannot be read, or is damaged or incomplete.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        source::open_one(path.as_ref())
            .and_then(Union::read)
            .and_then(Union::whole)
            .map_err(|it| ErrorKind::Input.wrap(it))
    }

    /// Writes the filter as `bloom-build -o` does: the file is replaced whole, or not at all.
    ///
    /// # Errors
    ///
    /// If it cannot be written.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        Output::write_whole(Some(path.as_ref()), |output| self.write_to(output)).map_err(Error)
    }

    pub(crate) fn write_to(&self, output: &mut Output) -> Result<()> {
        if self.shape.format == FilterFormat::Hadoop {
            output.write(&hadoop::header(self.shape))?;
            return output.write(&self.bytes);
        }
        self.write_sections(output, &(0..native::sections(self.shape)).collect::<Vec<_>>())
    }

    fn write_sections(&self, output: &mut Output, indices: &[usize]) -> Result<()> {
        output.write_rows(
            indices.len(),
            |_| SECTION_BYTES / 8,
            |row, out| native::push_section(out, self, indices[row]),
        )
    }
}
