//! A Parquet file or a workbook is read as the CSV of the same rows would be.

use std::io::{Cursor, Write};
use std::sync::Arc;

use parquet::basic::Compression;
use parquet::data_type::{ByteArrayType, DoubleType, Int64Type};
use parquet::file::properties::WriterProperties;
use parquet::file::reader::{FileReader, SerializedFileReader};
use parquet::file::writer::SerializedFileWriter;
use parquet::schema::parser::parse_message_type;
use proptest::prelude::*;
use superstep::cli::tools;
use zip::write::SimpleFileOptions;

use crate::harness::{Sandbox, cases, project};

/// A source, a note, a target and a weight.
type Row = (Option<i64>, Option<String>, Option<i64>, Option<f64>);

const SCHEMA: &str = "message edges {
    optional int64 source; optional binary note (UTF8); optional int64 target; optional double weight;
}";

fn parquet(rows: &[Row], group_rows: usize, codec: Compression) -> Vec<u8> {
    let schema = Arc::new(parse_message_type(SCHEMA).unwrap());
    let properties = Arc::new(WriterProperties::builder().set_compression(codec).build());
    let mut file = SerializedFileWriter::new(Vec::new(), schema, properties).unwrap();
    for rows in rows.chunks(group_rows) {
        let mut group = file.next_row_group().unwrap();
        macro_rules! column {
            ($kind:ty, $cell:expr) => {
                let cells: Vec<Option<_>> = rows.iter().map($cell).collect();
                let levels: Vec<i16> = cells.iter().map(|cell| cell.is_some().into()).collect();
                let (values, mut column) = (
                    Vec::from_iter(cells.into_iter().flatten()),
                    group.next_column().unwrap().unwrap(),
                );
                column.typed::<$kind>().write_batch(&values, Some(&levels), None).unwrap();
                column.close().unwrap();
            };
        }
        column!(Int64Type, |row| row.0);
        column!(ByteArrayType, |row| row.1.as_deref().map(Into::into));
        column!(Int64Type, |row| row.2);
        column!(DoubleType, |row| row.3);
        group.close().unwrap();
    }
    file.into_inner().unwrap()
}

/// The slow, obvious version.
fn csv(rows: &[Row]) -> String {
    fn cell(value: &Option<impl ToString>) -> String {
        let text = value.as_ref().map(ToString::to_string).unwrap_or_default();
        let needs_quotes = text.contains([',', '"', '\n']) || text.starts_with('#');
        if needs_quotes { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
    }
    let line =
        |row: &Row| [cell(&row.0), cell(&row.1), cell(&row.2), cell(&row.3)].join(",") + "\n";
    "source,note,target,weight\n".to_owned() + &rows.iter().map(line).collect::<String>()
}

fn rows() -> impl Strategy<Value = Vec<Row>> {
    let digits = (0..19_u32, any::<u64>()).prop_map(|(count, it)| (it % 10_u64.pow(count)) as i64);
    let id = prop_oneof![30 => 0..100_000_000_i64, 3 => digits, 1 => any::<i64>()];
    let id = prop::option::weighted(0.97, id);
    let weight = prop::option::of((-999..999).prop_map(|eighths| f64::from(eighths) / 8.0));
    prop::collection::vec((id.clone(), prop::option::of("[aé#,\"\n ]{0,4}"), id, weight), 0..40)
}

fn codecs() -> impl Strategy<Value = Compression> {
    prop::sample::select(vec![
        Compression::UNCOMPRESSED,
        Compression::SNAPPY,
        Compression::LZ4,
        Compression::LZ4_RAW,
        Compression::GZIP(Default::default()),
        Compression::ZSTD(Default::default()),
        Compression::BROTLI(Default::default()),
    ])
}

proptest! {
    #![proptest_config(cases(120))]

    #[test]
    fn parquet_is_printed_as_its_rows(rows in rows(), group_rows in 1..9_usize, codec in codecs()) {
        let sandbox = Sandbox::with("t", parquet(&rows, group_rows, codec));
        prop_assert_eq!(sandbox.ok("table-cat t"), csv(&rows));
        // Integers alone take the fast path.
        let ends = Vec::from_iter(rows.iter().map(|row| (row.0, None, row.2, None)));
        sandbox.write("ends.csv", csv(&ends));
        sandbox.ok("cut -d, -f1,3 ends.csv | cmp - <(cat t | table-cat --columns source,target)");
    }
}

#[test]
fn long_columns_of_integers_are_printed_at_any_width() {
    let rows = Vec::from_iter((0..2000).map(|n: i64| (Some(n * n * 25), None, Some(n), None)));
    let sandbox = Sandbox::with("t.csv", csv(&rows));
    sandbox.write("t", parquet(&rows, 1500, Compression::SNAPPY));
    for (columns, fields) in [("3", "$3"), ("1,3", "$1, $3"), ("3,1,3", "$3, $1, $3")] {
        let expected = sandbox.ok(&format!("awk -F, -v OFS=, '{{ print {fields} }}' t.csv"));
        assert_eq!(sandbox.ok(&format!("table-cat --columns {columns} t")), expected);
    }
}

/// More rows than a sample, after which only the needed columns are decoded.
fn long_rows() -> Vec<Row> {
    let row = |n: i64| {
        (
            Some(n % 997),
            Some(format!("note, {}", n % 5)),
            Some(n * 7 % 1009),
            Some((n % 9) as f64 / 2.0),
        )
    };
    (0..40_000).map(row).collect()
}

#[test]
fn every_reader_takes_a_long_table_as_it_takes_its_csv() {
    let mut rows = long_rows();
    rows[30_000].2 = None;
    let sandbox = Sandbox::with("t.csv", csv(&rows));
    sandbox.write("t.parquet", parquet(&rows, 15_000, Compression::SNAPPY));
    for command in [
        "graph-ingest",
        "pagerank",
        "pagerank --weighted --threads 1",
        "graph-ingest --columns target,source --where 'note=note, 3'",
        "graph-ingest --bipartite --repeats count",
        "kmeans-step -k 3 --columns weight,source",
        "kmeans-step -k 3 --columns target --skip-incomplete",
        "kmeans-step -k 3 --columns weight --append",
        "hll-count --delimiter , --header --field target --group-by note",
        "bloom-build --items 2000 --delimiter , --header --field 1",
    ] {
        let [from_text, from_parquet] =
            ["t.csv", "t.parquet"].map(|file| sandbox.ends(&format!("{command} {file}"), 0));
        assert!(
            from_text.0 == from_parquet.0 && from_text.1.is_empty() == from_parquet.1.is_empty(),
            "{command}"
        );
    }
    assert!(
        sandbox
            .error("kmeans-step -k 3 --columns target t.parquet")
            .contains("t.parquet:30002: column 3 has ''")
    );
}

#[test]
fn a_column_that_is_not_needed_is_not_decoded_and_damage_to_another_fails() {
    let whole = parquet(
        &[long_rows(), long_rows(), long_rows(), long_rows()].concat(),
        150_000,
        Compression::SNAPPY,
    );
    let reader = SerializedFileReader::new(bytes::Bytes::from(whole.clone())).unwrap();
    let damaged = |column| {
        let (mut bytes, (start, _)) =
            (whole.clone(), reader.metadata().row_group(1).column(column).byte_range());
        bytes[start as usize..][..9].fill(0xff);
        bytes
    };
    let sandbox = Sandbox::with("whole", &whole);
    (0..4).for_each(|column| sandbox.write(&format!("damaged-{column}"), damaged(column)));
    for unneeded in ["damaged-1", "damaged-3"] {
        assert_eq!(sandbox.ok(&format!("pagerank {unneeded}")), sandbox.ok("pagerank whole"));
        assert!(sandbox.error(&format!("table-cat {unneeded}")).contains("damaged"));
    }
    let error = sandbox.error("echo old > out; pagerank damaged-2 -o out");
    assert!(error.starts_with("pagerank: damaged-2: the file is cut off or damaged"), "{error}");
    assert_eq!(sandbox.read("out"), "old\n");
}

/// Returns `cells.xlsx` with other rows in its first sheet.
fn workbook(rows: &str) -> Vec<u8> {
    let bytes = std::fs::read(project("testdata/tables/cells.xlsx")).unwrap();
    let (mut old, mut new) = (
        zip::ZipArchive::new(Cursor::new(bytes)).unwrap(),
        zip::ZipWriter::new(Cursor::new(Vec::new())),
    );
    let sheet = "xl/worksheets/sheet1.xml";
    new.start_file(sheet, SimpleFileOptions::default()).unwrap();
    write!(new, "<worksheet><sheetData>{rows}</sheetData></worksheet>").unwrap();
    for index in
        (0..old.len()).filter(|&index| Some(index) != old.index_for_name(sheet)).collect::<Vec<_>>()
    {
        new.raw_copy_file(old.by_index(index).unwrap()).unwrap();
    }
    new.finish().unwrap().into_inner()
}

#[test]
fn a_workbook_past_a_limit_is_refused() {
    let far = workbook(r#"<row><c r="A1"><v>1</v></c><c r="XFD1048576"><v>2</v></c></row>"#);
    let sandbox = Sandbox::with("far", far);
    assert!(sandbox.error("pagerank far").contains("over the limit of 200000000 cells"));
    // The sheet is the first entry of the archive's directory, and its size is at offset 24 there.
    let mut large = workbook("");
    let entry = memchr::memmem::find(&large, b"PK\x01\x02").unwrap();
    large[entry + 24..][..4].copy_from_slice(&(1_u32 << 31).to_le_bytes());
    // The flag 8 says that the entry was written as a stream.
    for flag in [0, 8] {
        large[entry + 8] |= flag;
        sandbox.write("large", &large);
        let message = sandbox.error("pagerank large");
        assert!(message.contains("more than the limit of 1073741824 bytes"), "{message}");
    }
}

#[test]
fn only_table_cat_holds_the_decoders() {
    let sandbox = Sandbox::new();
    for name in tools::ALL.iter().map(|tool| tool.manual.name) {
        let found =
            sandbox.run(&format!("grep -qaE 'Corrupt footer|sheetData' $(command -v {name})"));
        assert_eq!(found.status.success(), name == "table-cat", "{name}");
    }
}
