//! Recognises the tables that are not text: Parquet files, folders of them, and workbooks.
//!
//! Only `table-cat` decodes them. Every other tool reads its CSV, through [`super::conversion`].

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Result, bail};

use super::conversion::Request;
use super::source::{self, Source};

/// Parquet's signature, and the first byte of the page header or the footer that follows it.
const PARQUET: &[u8] = b"PAR1\x15";

/// The signature of the container that `.xls` files use.
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";

/// The folder in which a table format lists the Parquet files that are still valid.
const LOGS: [(&str, &str); 2] = [("_delta_log", "Delta Lake"), (".hoodie", "Hudi")];

/// A table's bytes. The decoders seek in a file, so a pipe has been copied to a temporary file.
#[derive(Clone)]
pub enum Storage {
    /// One Parquet file.
    Parquet(Arc<File>),
    /// Parquet parts, which may be in `key=value` subfolders.
    Folder(PathBuf),
    /// An Excel or OpenDocument workbook.
    Workbook(Arc<File>),
}

/// An input that `table-cat` has to decode.
#[derive(Clone)]
pub struct TableFile {
    pub storage: Storage,
    pub request: Request,
    /// A flag such as `--nodes` names the file.
    pub is_for_flag: bool,
    /// Once `table-cat` has started: the columns, from 0, whose cells it prints as JSON lists.
    pub lists: Vec<usize>,
}

impl TableFile {
    /// Parquet always has column names, and stores each column apart from the others.
    pub fn is_parquet(&self) -> bool {
        !matches!(self.storage, Storage::Workbook(_))
    }
}

impl Source {
    /// Returns a source that has no bytes until `table-cat` is started.
    pub(super) fn of_table(name: String, storage: Storage) -> Self {
        let (request, is_for_flag, lists) = Default::default();
        let table = TableFile { storage, request, is_for_flag, lists };
        Self { table: Some(table), ..Self::of_text(name, std::io::empty()) }
    }
}

/// Marks the source as a table if it starts as Parquet or `.xls` does.
pub fn recognised(mut source: Source) -> Result<Source> {
    let storage = match source.peek(PARQUET.len())? {
        start if start == PARQUET => Storage::Parquet,
        start if start.starts_with(COMPOUND_FILE) => Storage::Workbook,
        _ => return Ok(source),
    };
    let file = source.seekable()?;
    Ok(Source::of_table(source.name, storage(file)))
}

/// Returns whether a zip archive with these files is an Excel or OpenDocument workbook.
pub fn is_workbook(names: &[String]) -> bool {
    let has = |wanted: &str| names.iter().any(|name| name.contains(wanted));
    // Some writers put the workbook in another folder than `xl/`, or write a backslash after it.
    has("xl/workbook.")
        || (has("[Content_Types].xml") && has("workbook."))
        || (has("content.xml") && has("mimetype"))
}

/// Returns whether a folder's first part is Parquet.
pub fn is_parquet_folder(folder: &Path) -> Result<bool> {
    let is_parquet = |path: &PathBuf| {
        let mut start = [0; PARQUET.len()];
        let read = || File::open(path)?.read_exact(&mut start);
        Some(read).filter(|_| path.is_file()).is_some_and(|mut read| read().is_ok())
            && start == PARQUET
    };
    if !parts_below(folder)?.first().is_some_and(is_parquet) {
        return Ok(false);
    }
    if let Some((_, format)) = LOGS.iter().find(|(log, _)| folder.join(log).is_dir()) {
        bail!(
            "{}: this is a {format} table, whose parts may hold deleted rows; \
             export it as plain Parquet",
            folder.display()
        );
    }
    Ok(true)
}

/// Returns the parts in a folder and in its `key=value` subfolders, without the empty files.
pub fn parts_below(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut all = Vec::new();
    for path in source::parts(folder)? {
        let is_partition = path.file_name().is_some_and(|it| it.as_encoded_bytes().contains(&b'='));
        match path.metadata() {
            Ok(found) if found.is_dir() && is_partition => all.extend(parts_below(&path)?),
            Ok(found) if found.is_file() && found.len() == 0 => {}
            _ => all.push(path),
        }
    }
    Ok(all)
}
