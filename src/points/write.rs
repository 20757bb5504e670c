//! Writes a clustering: its rows with their clusters, or a description of each cluster.

use anyhow::Result;

use super::Points;
use super::kept_rows::KeptRows;
use super::set::PointInput;
use crate::column::attributes::Headings;
use crate::io::number::float_text;
use crate::io::output::{Output, RUN_COST};
use crate::spill::Array;
use crate::table::csv_writer::CsvWriter;

const CLUSTER: &str = "cluster";

/// The columns of a [`description`] before the coordinates.
pub const DESCRIPTION: [&str; 2] = [CLUSTER, "size"];

/// Returns whether a header is that of a [`description`] of points with this many coordinates.
pub fn is_description(header: &[Vec<u8>], dimensions: usize) -> bool {
    header.len() == DESCRIPTION.len() + dimensions
        && header.iter().zip(DESCRIPTION).all(|(a, b)| a == b.as_bytes())
}

/// Writes the rows that were kept, each with its cluster, below any header that was kept.
pub fn rows(
    table: &PointInput,
    kept: KeptRows,
    clusters: &Array<u32>,
    output: &mut Output,
) -> Result<()> {
    if let Some((line, names)) =
        table.start.format.header.as_ref().filter(|_| kept == KeptRows::Text)
    {
        let names: Vec<_> = names.iter().map(|name| String::from_utf8_lossy(name)).collect();
        let heading = Headings::new(names.iter().map(|name| &**name)).take(CLUSTER);
        output.write(&[line, heading.as_bytes(), b"\n"].concat())?;
    }
    output.write_runs(
        table.block_count(),
        |_| RUN_COST,
        |blocks, (), out| {
            let (points, rows) = table.rows(blocks);
            kept.write(&rows, &clusters.window(points), out);
            Ok(())
        },
    )
}

/// Writes CSV with each cluster's index, size and centre. Coordinates without `names` are numbered.
pub fn description(
    centres: &Points,
    names: &[Vec<u8>],
    clusters: &Array<u32>,
    raw: bool,
    output: &mut Output,
) -> Result<()> {
    let mut sizes = vec![0_u64; centres.len()];
    clusters.iter().for_each(|cluster| sizes[cluster as usize] += 1);
    let name = |index: usize| match names.get(index).filter(|name| !name.is_empty()) {
        Some(name) => String::from_utf8_lossy(name).into_owned(),
        None => format!("column_{}", index + 1),
    };
    let (mut headings, mut text) = (Headings::default(), Vec::new());
    let header =
        DESCRIPTION.map(String::from).into_iter().chain((0..centres.dimensions()).map(name));
    CsvWriter::append(&mut text, raw, |csv| {
        csv.row(header.map(|name| headings.take(&name)))?;
        centres.iter().zip(sizes).enumerate().try_for_each(|(cluster, (centre, size))| {
            csv.row(
                [cluster.to_string(), size.to_string()]
                    .into_iter()
                    .chain(centre.iter().copied().map(float_text)),
            )
        })
    })?;
    output.write(&text)
}
