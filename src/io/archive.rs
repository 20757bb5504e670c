//! Opens the single data file in a zip archive.
//!
//! An archive's directory is at its end, so an archive from a pipe is first copied to a temporary
//! file. The `zip` crate reads the directory. The data is inflated here, because that crate's
//! readers borrow the archive.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::sync::Arc;

use anyhow::{Context, Result, anyhow, bail, ensure};
use flate2::CrcReader;
use flate2::read::DeflateDecoder;
use zip::{CompressionMethod, ZipArchive};

use super::compression;
use super::diagnostics::{quoted, shell_word};
use super::source::Source;
use super::table_file::{self, Storage};

pub const SIGNATURE: &[u8] = b"PK\x03\x04";

/// Names of files that describe the data, apart from README. `citation-edges.csv` does not match.
const NOTE_NAMES: [&str; 4] = ["LICENSE", "LICENCE", "CITATION", "COPYING"];
const NOTE_ENDINGS: [&str; 4] = [".html", ".htm", ".md", ".pdf"];
const TABLE_ENDINGS: [&str; 2] = [".csv", ".tsv"];

/// A `.txt` that has the same stem as a file of one of these formats describes that file.
const DESCRIBED: [&str; 6] = ["gml", "graphml", "gexf", "mtx", "net", "paj"];

/// An error lists this many of the files.
const SHOWN_FILES: usize = 5;

/// Returns the data file in `source` if `source` is an archive, and otherwise `source` itself.
/// A workbook is an archive too, and becomes a table file.
pub fn unzipped(mut source: Source) -> Result<Source> {
    if source.peek(SIGNATURE.len())? != SIGNATURE {
        return Ok(source);
    }
    let (name, file) = (source.name.clone(), source.seekable()?);
    data_file(source, file).with_context(|| name)
}

fn data_file(source: Source, file: Arc<File>) -> Result<Source> {
    let damaged =
        |error| anyhow!("the zip archive is cut off or damaged ({error}); fetch it again");
    let mut archive = ZipArchive::new(BufReader::new(&*file)).map_err(damaged)?;
    let names = archive.file_names().map(|name| name.map(String::from));
    let names: Vec<_> = names.collect::<Result<_, _>>().map_err(damaged)?;
    if table_file::is_workbook(&names) {
        return Ok(Source::of_table(source.name, Storage::Workbook(Arc::clone(&file))));
    }
    let index = only_data(&names, &source.name)?;
    let entry = archive.by_index_raw(index).map_err(damaged)?;
    let is_stored = entry.compression() == CompressionMethod::STORE;
    ensure!(
        !entry.encrypted() && (is_stored || entry.compression() == CompressionMethod::DEFLATE),
        "{} is encrypted, or compressed by a method other than deflate; unzip it",
        quoted(entry.name_raw())
    );
    let (start, length) = (entry.data_start(), entry.compressed_size());
    let (checksum, mut file) = (entry.crc32(), file.try_clone()?);
    file.seek(SeekFrom::Start(start.context("the zip archive is damaged; fetch it again")?))?;
    let data: Box<dyn Read + Send> = match is_stored {
        true => Box::new(file.take(length)),
        false => Box::new(DeflateDecoder::new(file.take(length))),
    };
    let reader = compression::named("zip", Checked { data: CrcReader::new(data), checksum });
    let inner = names[index].replace(char::is_control, "?");
    Ok(Source { name: format!("{}/{inner}", source.name), reader, in_file: None, ..source })
}

/// Returns the index of the only file that is neither hidden nor documentation.
fn only_data(names: &[String], archive: &str) -> Result<usize> {
    let is_data = |&index: &usize| {
        let path = &names[index];
        let name = path.rsplit('/').next().unwrap_or_default();
        let describes = |stem| DESCRIBED.iter().any(|it| names.contains(&format!("{stem}.{it}")));
        !(name.is_empty()
            || name.starts_with(['.', '_'])
            || is_note(name)
            || (names.len() <= SHOWN_FILES && path.strip_suffix(".txt").is_some_and(describes)))
    };
    match (0..names.len()).filter(is_data).collect::<Vec<_>>()[..] {
        [only] => Ok(only),
        [] => bail!("the zip archive holds no data file; unzip it, and name the file"),
        ref several => {
            let shown = several.iter().take(SHOWN_FILES).map(|&it| quoted(names[it].as_bytes()));
            bail!(
                "the zip archive holds {} files, such as {}; pipe one in with unzip -p {} NAME",
                several.len(),
                shown.collect::<Vec<_>>().join(", "),
                shell_word(archive)
            )
        }
    }
}

/// Returns whether a file is documentation, such as `license.txt`, `LICENSE-MIT` or
/// `readme_data.txt`.
fn is_note(name: &str) -> bool {
    let lower = name.to_lowercase();
    let ends_in = |endings: &[&str]| endings.iter().any(|ending| lower.ends_with(ending));
    let [stem, word] =
        [&['.'][..], &['.', '_', '-']].map(|marks| name.split(marks).next().unwrap_or(name));
    let has_its_name = |note: &&str| stem.eq_ignore_ascii_case(note) || word == *note;
    lower.starts_with("readme")
        || ends_in(&NOTE_ENDINGS)
        || (NOTE_NAMES.iter().any(has_its_name) && !ends_in(&TABLE_ENDINGS))
}

/// A reader that fails at the end of the data if the checksum does not match.
struct Checked {
    data: CrcReader<Box<dyn Read + Send>>,
    checksum: u32,
}

impl Read for Checked {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.data.read(buffer)?;
        if count == 0 && !buffer.is_empty() && self.data.crc().sum() != self.checksum {
            return Err(io::Error::other("wrong checksum"));
        }
        Ok(count)
    }
}
