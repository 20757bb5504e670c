//! Identifies binary file formats by their first bytes, so that an error can name the format.

/// The first bytes of a packed graph.
pub const PACKED: [u8; 8] = *b"\x89STEP\r\n\0";

const EXPORT_CSV: &str = "export it as CSV";
const HADOOP_TEXT: &str = "pipe it through hadoop fs -text";

/// Hadoop's codecs that have no signature, by file name extension.
const HADOOP_CODECS: [(&str, &str); 4] = [
    (".snappy", "compressed with Hadoop's Snappy codec"),
    (".lz4", "compressed with Hadoop's LZ4 codec"),
    (".lzo_deflate", "compressed with Hadoop's LZO codec"),
    (".lzo", "compressed with Hadoop's LZO codec"),
];

/// Each entry is a signature, the kind of file, and the way to convert that file to text.
const SIGNATURES: &[(&[u8], &str, &str)] = &[
    (b"\x04\x22\x4d\x18", "compressed with lz4", "pipe it through lz4 -dc"),
    (b"\x89LZO\0", "compressed with lzop (LZO)", "pipe it through lzop -dc"),
    (b"\xff\x06\0\0sNaPpY", "compressed with Snappy", "pipe it through snzip -dc"),
    (b"\x82SNAPPY\0", "compressed with Snappy", "pipe it through snzip -dc"),
    (b"PK\x03\x04", "a zip archive inside another file", "unpack it"),
    (b"7z\xbc\xaf\x27\x1c", "a 7-Zip archive", "unpack it"),
    (&PACKED, "a packed graph", "make records of it with graph-ingest"),
    (b"Obj\x01", "an Avro file", EXPORT_CSV),
    (b"ARROW1\0", "an Arrow file", EXPORT_CSV),
    (b"\x93NUMPY", "a NumPy array", "write it with numpy.savetxt"),
    (b"SQLite format 3\0", "an SQLite database", EXPORT_CSV),
    (b"%PDF-1.", "a PDF document", "give the data as text"),
    (b"\xff\xfe\0\0", "UTF-32 text", "convert it with iconv -f UTF-32 -t UTF-8"),
    (b"\0\0\xfe\xff", "UTF-32 text", "convert it with iconv -f UTF-32 -t UTF-8"),
    (b"version https://git-lfs.", "a Git LFS pointer", "fetch the data with git lfs pull"),
];

/// Returns the kind of file and the remedy, if `start` shows that the file is not text.
pub fn container(name: &str, start: &[u8]) -> Option<(&'static str, &'static str)> {
    by_signature(start).or_else(|| hadoop_codec(name, start).map(|kind| (kind, HADOOP_TEXT)))
}

/// Returns whether the bytes are UTF-8 with no control characters but line ends, tabs and Hive's
/// delimiters. The bytes may stop in mid-character.
pub fn is_text(start: &[u8]) -> bool {
    let is_utf8 = std::str::from_utf8(start).map_or_else(|it| it.error_len().is_none(), |_| true);
    is_utf8 && start.iter().all(|&byte| byte >= b' ' || b"\t\n\r\x01\x02\x03".contains(&byte))
}

fn hadoop_codec(name: &str, start: &[u8]) -> Option<&'static str> {
    let named = HADOOP_CODECS.iter().find(|(ending, _)| name.ends_with(ending) && !is_text(start));
    // These codecs write blocks of under 512 KiB, each preceded by two 32-bit lengths.
    let is_block = matches!(start, [0, 0..8, _, _, 0, 0..8, _, _, _, ..]);
    let unnamed = is_block.then_some("compressed with Hadoop's Snappy, LZ4 or LZO codec");
    named.map(|&(_, kind)| kind).or(unnamed)
}

fn by_signature(start: &[u8]) -> Option<(&'static str, &'static str)> {
    match start {
        [b'S', b'E', b'Q', 1..=6, ..] => Some(("a Hadoop SequenceFile", HADOOP_TEXT)),
        _ if start
            .get(257..)
            .is_some_and(|at| at.starts_with(b"ustar\0") || at.starts_with(b"ustar  \0")) =>
        {
            Some(("a tar archive", "unpack it"))
        }
        _ => SIGNATURES
            .iter()
            .find(|(signature, ..)| start.starts_with(signature))
            .map(|&(_, kind, remedy)| (kind, remedy)),
    }
}
