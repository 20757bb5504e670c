//! The styles of drawn table, and how each style's rows are split into cells.

use std::ops::Range;

use super::lines::{BARS, DRAWN_BARS, is_box_junction};

#[derive(Clone)]
pub enum Style {
    /// `a | b` below `--+--`. `joints` are the character positions of the ruler's `+` marks.
    Barred { joints: Vec<usize>, is_framed: bool },
    /// Columns as wide as the runs of `---  ---`.
    Aligned { spans: Vec<Range<usize>> },
    /// Rows with a delimiter of their own, below a line of dashes.
    Underlined,
}

impl Style {
    pub fn of(ruler: &str) -> Self {
        let characters: Vec<char> = ruler.trim_end().chars().collect();
        let joints: Vec<_> =
            (0..characters.len()).filter(|&at| is_box_junction(characters[at])).collect();
        if !joints.is_empty() {
            return Self::Barred {
                joints,
                is_framed: ruler.trim_start().starts_with(is_box_junction),
            };
        }
        let (mut spans, mut start) = (Vec::new(), 0);
        for run in characters.chunk_by(|a, b| (*a == ' ') == (*b == ' ')) {
            if run[0] != ' ' {
                spans.push(start..start + run.len());
            }
            start += run.len();
        }
        let is_aligned = spans.len() > 1 && !ruler.contains(['\t', ',', ';']);
        if is_aligned { Self::Aligned { spans } } else { Self::Underlined }
    }

    pub fn cells<'a>(&self, line: &'a str) -> Vec<&'a str> {
        match self {
            Self::Barred { joints, is_framed } if line.contains(BARS) => {
                between_bars(line, joints, *is_framed)
            }
            Self::Aligned { spans } => within_spans(line, spans),
            _ => vec![line],
        }
    }
}

/// Splits a row at its bars. A bar inside a cell is escaped in Markdown. In other tables, such a
/// bar is not in line with a joint of the ruler.
fn between_bars<'a>(line: &'a str, joints: &[usize], is_framed: bool) -> Vec<&'a str> {
    let marks = if line.starts_with(DRAWN_BARS) { &DRAWN_BARS[..] } else { &['|'] };
    let all = line.char_indices().enumerate().filter(|(_, (_, it))| marks.contains(it));
    let mut bars: Vec<_> = all.map(|(place, (at, bar))| (place, at..at + bar.len_utf8())).collect();
    let is_at_a_joint = |place: &usize| joints.binary_search(place).is_ok();
    if bars.iter().filter(|(place, _)| is_at_a_joint(place)).count() == joints.len() {
        bars.retain(|(place, _)| is_at_a_joint(place));
    } else {
        bars.retain(|(_, bar)| !line[..bar.start].ends_with('\\'));
    }
    let starts = std::iter::once(0).chain(bars.iter().map(|(_, bar)| bar.end));
    let ends = bars.iter().map(|(_, bar)| bar.start).chain([line.len()]);
    let mut cells: Vec<_> = starts.zip(ends).map(|(start, end)| &line[start..end]).collect();
    let columns = if is_framed { joints.len() - 1 } else { joints.len() + 1 };
    if cells.len() > columns && cells[0].trim().is_empty() {
        cells.remove(0);
    }
    if cells.len() > columns {
        cells.pop_if(|last| last.trim().is_empty());
    }
    cells
}

/// Splits a row at the ruler's columns. Wide characters shift the columns, so a split at double
/// spaces is tried first.
fn within_spans<'a>(line: &'a str, spans: &[Range<usize>]) -> Vec<&'a str> {
    let spaced: Vec<_> = line.split("  ").filter(|it| !it.trim().is_empty()).collect();
    if spaced.len() == spans.len() {
        return spaced;
    }
    let offsets: Vec<usize> = line.char_indices().map(|(at, _)| at).collect();
    let offset = |place: usize| offsets.get(place).copied().unwrap_or(line.len());
    let part = |start, end| &line[offset(start)..offset(end)];
    if !spans.windows(2).all(|pair| part(pair[0].end, pair[1].start).trim().is_empty()) {
        return line.split_whitespace().collect();
    }
    let ends = spans.iter().skip(1).map(|next| next.start).chain([usize::MAX]);
    let starts = std::iter::once(0).chain(ends.clone());
    starts.zip(ends).map(|(start, end)| part(start, end)).collect()
}
