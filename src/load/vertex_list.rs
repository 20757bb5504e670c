//! Reads the file of `--vertices`. The file comes before the edges, so its reading can only be
//! checked afterwards.

use std::path::Path;

use anyhow::Result;

use super::side_files::{each_name, find};
use crate::formats::Sink;
use crate::ingest::batch::Batch;
use crate::io::diagnostics::{self, quoted};
use crate::names::Names;
use crate::table::dialect::SAMPLE_ROWS;

/// The part of the list that is kept for checking against the graph.
#[derive(Default)]
pub struct VertexList {
    file: String,
    count: usize,
    /// The name and the fields of each of the first rows that have several fields.
    rows: Vec<(Vec<u8>, Vec<Vec<u8>>)>,
}

impl VertexList {
    /// Passes the vertices to `sink`.
    pub fn read(path: &Path, sink: Sink) -> Result<Self> {
        let mut batch = Batch::default();
        let mut list = Self { file: path.display().to_string(), ..Self::default() };
        each_name(path, |name, row| {
            batch.head(name)?;
            list.count += 1;
            if row.fields.len() > 1 && list.count <= SAMPLE_ROWS {
                list.rows.push((name.into(), row.fields.iter().map(|it| it.to_vec()).collect()));
            }
            Ok(())
        })?;
        sink(&batch).map(|()| list)
    }

    /// Warns if one of the list's columns holds mostly vertices that were not read from the list.
    /// The listed vertices are the first of the `names`.
    pub fn doubt_columns(&self, names: &Names) {
        let Some((name, first)) = self.rows.first() else { return };
        let most = self.count.min(SAMPLE_ROWS).min(names.len().saturating_sub(self.count));
        let holds_vertices = |&column: &usize| {
            let cells = self.rows.iter().filter_map(|(_, fields)| fields.get(column));
            let found = cells.filter_map(|cell| find(names, cell).ok());
            let mut unlisted: Vec<_> = found.filter(|&it| it as usize >= self.count).collect();
            unlisted.sort_unstable();
            unlisted.dedup();
            2 * unlisted.len() >= most.max(self.count.min(3))
        };
        if let Some(column) = (0..first.len()).find(holds_vertices) {
            diagnostics::warn(format_args!(
                "{}: {} is read as a vertex, though the edges name those in column {}; \
                 cut that column out, and give it alone",
                self.file,
                quoted(name),
                column + 1
            ));
        }
    }
}
