//! Checks an input split that has to guess its layout from its own rows.
//!
//! The first split refuses any layout that the other splits could not guess. Every split records
//! the choices that it made, and a reducer checks that all splits chose alike.

use anyhow::Result;

use super::layout::{EdgeLayout, Layout, Shape};
use crate::formats::Input;
use crate::io::diagnostics::quoted;
use crate::io::number::Decimal;
use crate::table::dialect::{SAMPLE_ROWS, cells, is_comment};
use crate::table::row::Row;
use crate::text::split::{InputSplit, SplitPosition};

pub fn check(input: &mut Input, split: &InputSplit, layout: &Layout) -> Result<()> {
    if layout.sides.is_some() {
        let problem =
            "the first lines name the two sides, and other splits lack them; give --opening";
        return Err(input.sample.error(0, problem));
    }
    if needs_opening(input, layout) {
        let problem = "the first lines say how to read the rest, and other splits lack them; \
                       give --opening, or --columns by number and --undirected if it applies";
        return Err(input.sample.error(0, problem));
    }
    let is_data = |row: &Row| row.line.offset >= layout.body && !is_comment(row.line.text);
    let rows = layout.splitting.rows(&input.sample).filter(is_data).take(SAMPLE_ROWS);
    let mut choices = choices(layout, &rows.collect::<Vec<_>>());
    if !layout.header.is_empty() {
        choices.push(("header", quoted(&layout.header.names.join(&b' '))));
    } else if split.position == SplitPosition::First {
        choices.push(("header", "none".into()));
    }
    input.findings.choices = choices;
    input.findings.header_as_edge = header_as_edge(layout);
    Ok(())
}

fn header_as_edge(layout: &Layout) -> Option<[Vec<u8>; 2]> {
    let (source, target) = match layout.shape {
        Shape::Edges(EdgeLayout { roles, .. }) => (roles.source, roles.target),
        Shape::Adjacency { .. } => (0, 1),
        Shape::Triples => (0, 2),
    };
    let name = |column: usize| layout.header.names.get(column).filter(|it| !it.is_empty()).cloned();
    Some([name(source)?, name(target)?])
}

/// Returns whether the rows would be read differently without the header or comment above them.
fn needs_opening(input: &Input, layout: &Layout) -> bool {
    let Shape::Edges(EdgeLayout { roles, mutual, .. }) = layout.shape else { return false };
    let is_usual = (roles.source, roles.target) == (0, 1)
        && (layout.header.names.len() <= 2 || roles.weight == Some(2));
    let says_undirected = mutual || roles.direction.is_some();
    (input.options.columns.is_empty() && !is_usual)
        || (says_undirected && !input.options.rules.undirected)
}

fn choices(layout: &Layout, rows: &[Row]) -> Vec<(&'static str, String)> {
    let Layout { splitting, shape, width, decimal, .. } = *layout;
    let holds = |column, marks: &[u8]| cells(rows, column).flatten().any(|it| marks.contains(it));
    let mut choices = Vec::new();
    let mut choose = |had_a_choice: bool, topic, value: String| {
        if had_a_choice {
            choices.push((topic, value));
        }
    };
    choose(width > 1 || holds(0, b",;| "), "delimiter", splitting.delimiter.to_string());
    choose(splitting.list.is_some() || holds(1, b", "), "fields", splitting.to_string());
    if let Shape::Edges(EdgeLayout { roles, has_float_ids, .. }) = shape {
        choose(width > 2, "layout", shape.to_string());
        let has_points = holds(roles.source, b".") || holds(roles.target, b".");
        choose(has_points, "name 2.0", if has_float_ids { "2" } else { "2.0" }.into());
        let mark = if decimal == Some(Decimal::Comma) { "comma" } else { "point" };
        choose(roles.weight.is_some_and(|it| holds(it, b".,")), "decimal mark", mark.into());
    } else {
        choose(width > 1, "layout", shape.to_string());
    }
    choices
}
