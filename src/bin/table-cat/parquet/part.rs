//! One Parquet file: its columns and its partition values.

use std::fs::File;
use std::io::{self, BufReader, Read};
use std::os::unix::fs::FileExt;
use std::path::Path;
use std::sync::Arc;

use anyhow::{Result, bail};
use bytes::Bytes;
use parquet::errors::ParquetError;
use parquet::file::reader::{ChunkReader, FileReader, Length, SerializedFileReader};
use superstep::cli::tools::table_cat::parts::cannot_read;

use super::schema::{self, Leaf};
use crate::damaged;

/// Hive's name for a null in a partition column.
const NULL_PARTITION: &str = "__HIVE_DEFAULT_PARTITION__";

pub struct Part {
    pub name: String,
    pub leaves: Vec<Leaf>,
    /// The keys and values of the `key=value` folders above the file, unless it has such a column.
    pub partitions: Vec<(String, String)>,
    pub reader: SerializedFileReader<FileAt>,
}

impl Part {
    pub fn open(name: String, file: Arc<File>) -> Result<Self> {
        crate::blame_panics_on(&name);
        let length = file.metadata().map_err(|error| cannot_read(&name, error))?.len();
        let reader = SerializedFileReader::new(FileAt { file, position: 0, length });
        let reader = reader.map_err(|error| damaged(&name, error))?;
        let leaves = schema::leaves(reader.metadata().file_metadata().schema_descr());
        Ok(Self { name, leaves, partitions: Vec::new(), reader })
    }

    pub fn in_folder(folder: &Path, path: &Path) -> Result<Self> {
        let (name, mut start) = (path.display().to_string(), [0; 4]);
        let mut file = File::open(path).map_err(|error| cannot_read(&name, error))?;
        match file.read_exact(&mut start) {
            Err(error) if error.raw_os_error().is_some() => return Err(cannot_read(name, error)),
            _ if &start != b"PAR1" => bail!(
                "{name}: this is no Parquet file, as the folder's first is; \
                 move it, or name the parts, as in FOLDER/*.parquet"
            ),
            _ => {}
        }
        let mut part = Self::open(name, Arc::new(file))?;
        let between = path.strip_prefix(folder).ok().and_then(Path::parent);
        for subfolder in between.into_iter().flatten().map(|it| it.to_string_lossy()) {
            let (key, value) = subfolder.split_once('=').unwrap_or_default();
            let (key, value) = (unescaped(key), if value == NULL_PARTITION { "" } else { value });
            if !part.names().any(|name| name == key) {
                part.partitions.push((key, unescaped(value)));
            }
        }
        Ok(part)
    }

    /// Returns the names of the leaves, and then of the partitions.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        let partitions = self.partitions.iter().map(|(key, _)| key);
        self.leaves.iter().map(|leaf| &leaf.name).chain(partitions).map(String::as_str)
    }

    pub fn is_empty(&self) -> bool {
        self.reader.metadata().row_groups().iter().all(|group| group.num_rows() == 0)
    }
}

/// Decodes the `%2F` in a folder's name.
fn unescaped(text: &str) -> String {
    let (mut parts, mut bytes) = (text.split('%'), Vec::new());
    bytes.extend(parts.next().unwrap_or_default().bytes());
    for part in parts {
        let code = part.get(..2).filter(|code| code.bytes().all(|it| it.is_ascii_hexdigit()));
        let byte = code.and_then(|code| u8::from_str_radix(code, 16).ok());
        bytes.push(byte.unwrap_or(b'%'));
        bytes.extend(part.bytes().skip(byte.map_or(0, |_| 2)));
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

/// A place in a file. Unlike the crate's own reader of files, this one never moves the file's
/// position, and checks a length before it allocates.
#[derive(Clone)]
pub struct FileAt {
    file: Arc<File>,
    position: u64,
    length: u64,
}

impl Read for FileAt {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.file.read_at(buffer, self.position).inspect(|&count| self.position += count as u64)
    }
}

impl Length for FileAt {
    fn len(&self) -> u64 {
        self.length
    }
}

impl ChunkReader for FileAt {
    type T = BufReader<Self>;

    fn get_read(&self, position: u64) -> Result<Self::T, ParquetError> {
        Ok(BufReader::new(Self { position, ..self.clone() }))
    }

    fn get_bytes(&self, start: u64, length: usize) -> Result<Bytes, ParquetError> {
        if start.saturating_add(length as u64) > self.length {
            return Err(ParquetError::EOF("a page lies past the end".into()));
        }
        let mut bytes = vec![0; length];
        self.file.read_exact_at(&mut bytes, start)?;
        Ok(bytes.into())
    }
}
