//! Proposes another reading of the lines: a header, a preamble or a decimal comma.

use super::Change;
use crate::diff::{Rules, Side, Verdict};
use crate::io::number::{Decimal, is_written};

/// The most rows that a preamble has.
const PREAMBLE_ROWS: usize = 100;

/// `--header` and `--skip`.
pub fn first_rows<'a>(verdict: &Verdict, rules: &Rules<'a>) -> Vec<Change<'a>> {
    let (sides, mut changes) = ([&verdict.expected, &verdict.actual], Vec::new());
    let differs =
        [&verdict.unpaired.expected, &verdict.unpaired.actual].map(|rows| rows.first() == Some(&0));
    let is_like_last = |side: &Side, row| {
        row_shape(verdict, side, row) == row_shape(verdict, side, side.rows.len() - 1)
    };
    let [expected, actual] = verdict.row_counts();
    let is_text = |side: usize| {
        differs[side] && sides[side].rows.get(0).iter().all(|it| it.number().is_none())
    };
    let is_headed =
        |side: usize| is_text(side) && (expected != actual || !is_like_last(sides[side], 0));
    if !rules.header && (is_headed(0) || is_headed(1)) {
        changes.push(rules.changed("--header", "the first row is a header", |it| it.header = true));
    }
    let unlike = sides.map(|side| {
        (0..side.rows.len().min(PREAMBLE_ROWS)).take_while(|&row| !is_like_last(side, row)).count()
    });
    let surplus = [expected.saturating_sub(actual), actual.saturating_sub(expected)];
    let is_preamble = |(at, rows): (usize, usize)| {
        let side = sides[at];
        let is_set_apart = |last| {
            (last == 0 && is_headed(at))
                || !is_like_last(side, last)
                || side.table.has_blank_below(last)
        };
        rows == 0 || (rows < side.rows.len().min(PREAMBLE_ROWS) && is_set_apart(rows - 1))
    };
    let fits = |rows: &[usize; 2]| {
        *rows != [0, 0]
            && expected - rows[0] == actual - rows[1]
            && (0..).zip(*rows).all(is_preamble)
    };
    if let Some(rows) = [surplus, unlike].into_iter().find(fits).filter(|_| differs.contains(&true))
    {
        let skip = [0, 1].map(|side| {
            if rows[side] > 0 { sides[side].table.lines[rows[side]] } else { rules.skip[side] }
        });
        let flag = if skip[1] > 0 {
            format!("--skip {},{}", skip[0], skip[1])
        } else {
            format!("--skip {}", skip[0])
        };
        changes.push(rules.changed(flag, "the first lines are a preamble", |it| it.skip = skip));
    }
    changes
}

/// What tells a preamble from the rows below it.
fn row_shape(verdict: &Verdict, side: &Side, row: usize) -> impl PartialEq + use<> {
    let values = side.rows.get(row);
    let (first, last) = (values[0], values[values.len() - 1]);
    let separator = verdict.dictionary.grouping(side.rows.grouping(row)).separator_before(1);
    (first.number().is_some(), last.number().map(|it| it.is_integer), values.len() > 1, separator)
}

pub fn decimal_mark<'a>(verdict: &Verdict, rules: &Rules<'a>) -> Vec<Change<'a>> {
    let has_comma = |side: &Side, unpaired: &[usize]| {
        let mut cells = side.table.text(unpaired[0]).split(|byte| b"\t ".contains(byte));
        cells.any(|cell| cell.contains(&b',') && is_written(cell))
    };
    let Verdict { expected, actual, unpaired, .. } = verdict;
    let is_likely = rules.decimal.is_none()
        && verdict.first_differing_row().is_some()
        && has_comma(expected, &unpaired.expected) != has_comma(actual, &unpaired.actual);
    let change = || {
        rules.changed("--decimal comma", "the comma is a decimal mark", |it| {
            it.decimal = Some(Decimal::Comma)
        })
    };
    is_likely.then(change).into_iter().collect()
}
