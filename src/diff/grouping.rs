//! How a row groups its values, and whether two rows with the same values group them alike.
//!
//! Any separator may replace any other, and brackets may be left out, as long as that cannot hide a
//! value that is in the wrong group.

use std::ops::Range;

use ahash::AHashMap;

use super::fields;
use super::tokens::{Separator, Token, TokenKind};

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Grouping {
    /// The gap before each value, and the gap after the last value.
    gaps: Vec<ValueGap>,
    /// The bracketed groups. An outer group comes before the groups inside it.
    groups: Vec<BracketGroup>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct ValueGap {
    separator: Separator,
    empty_cells: u8,
    has_bracket: bool,
    is_quoted: bool,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct BracketGroup {
    values: Range<usize>,
    parent: Option<usize>,
}

/// A set of separators.
#[derive(Clone, Copy, Default)]
struct Separators(u8);

impl Separators {
    fn with(self, separator: Separator) -> Self {
        Self(self.0 | 1 << separator as u8)
    }

    fn has(self, separator: Separator) -> bool {
        self.0 & 1 << separator as u8 != 0
    }

    /// Returns whether all of these separators are stronger than those in `inner`. Spaces and
    /// commas rank equally, so either may be the outer separator, as in `1,2 3,4`.
    fn cut_deeper_than(self, inner: Self) -> bool {
        let ranked = |it: Self| match it.has(Separator::Space) {
            true => Self(it.0 - Self::default().with(Separator::Space).0).with(Separator::Comma).0,
            false => it.0,
        };
        let strongest_inner = ranked(inner).checked_ilog2().unwrap_or(0);
        self.0 & inner.0 == 0 && strongest_inner <= ranked(self).trailing_zeros()
    }
}

impl Grouping {
    /// Reads the grouping of a row. Round brackets around the whole row are ignored.
    pub fn read(&mut self, tokens: &[Token]) {
        let inner = fields::unwrapped(tokens);
        let is_tuple = inner.start > 0 && tokens[inner.start - 1].text == b"(";
        self.gaps.clear();
        self.groups.clear();
        let (mut gap, mut count, mut open, mut is_quoted) =
            (ValueGap::default(), 0_u8, None, false);
        for token in if is_tuple { &tokens[inner] } else { tokens } {
            let next = self.gaps.len();
            match token.kind {
                TokenKind::Word => {
                    self.push(gap, count.saturating_sub(u8::from(next > 0)));
                    (gap, count) = (ValueGap { is_quoted, ..ValueGap::default() }, 0);
                }
                TokenKind::Separator(separator) if separator > gap.separator => {
                    (gap.separator, count) = (separator, 1)
                }
                TokenKind::Separator(separator) => {
                    count = count.saturating_add(u8::from(separator == gap.separator))
                }
                TokenKind::Open => {
                    self.groups.push(BracketGroup { values: next..next, parent: open });
                    (open, gap.has_bracket) = (Some(self.groups.len() - 1), true);
                }
                TokenKind::Close => {
                    if let Some(group) = open.map(|index| &mut self.groups[index]) {
                        group.values.end = next;
                        (open, gap.has_bracket) = (group.parent, true);
                    }
                }
                TokenKind::OpenQuote => is_quoted = true,
                TokenKind::CloseQuote => (is_quoted, gap.is_quoted) = (false, false),
            }
        }
        self.push(gap, count);
    }

    fn push(&mut self, gap: ValueGap, empty_cells: u8) {
        let has_cells = !gap.has_bracket && gap.separator != Separator::Space;
        self.gaps.push(ValueGap { empty_cells: if has_cells { empty_cells } else { 0 }, ..gap });
    }

    pub fn separator_before(&self, value: usize) -> Separator {
        self.gaps.get(value).map_or(Separator::Space, |gap| gap.separator)
    }

    /// Returns whether two rows group their values alike. The rows must have equally many values.
    pub fn agrees(&self, other: &Self) -> bool {
        let (own, theirs) = (self.lacking_in(other), other.lacking_in(self));
        self.separators_agree(other)
            && self.lists_stay_apart(other)
            && other.lists_stay_apart(self)
            && self.empty_cells_agree(other)
            && self.quotes_agree(other)
            // If each has brackets that the other lacks, neither is the other with some left out.
            && (own.is_empty() || theirs.is_empty())
            && self.may_leave_out(&own, other)
            && other.may_leave_out(&theirs, self)
    }

    /// Returns both rows' gaps between consecutive values, in pairs.
    fn inner_gaps<'a>(
        &'a self,
        other: &'a Self,
    ) -> impl Iterator<Item = (&'a ValueGap, &'a ValueGap)> + Clone {
        self.gaps.iter().zip(&other.gaps).skip(1).take(self.gaps.len().saturating_sub(2))
    }

    /// Two separators that both rows use may not be swapped: `a,b;c` is not `a;b,c`.
    fn separators_agree(&self, other: &Self) -> bool {
        let bare = self.inner_gaps(other).filter(|(a, b)| !a.has_bracket && !b.has_bracket);
        let mut pairs = bare.map(|(a, b)| (a.separator, b.separator));
        let [mut own, mut theirs] = [Separators::default(); 2];
        for (a, b) in pairs.clone() {
            own = own.with(a);
            theirs = theirs.with(b);
        }
        !pairs.any(|(a, b)| a != b && theirs.has(a) && own.has(b))
    }

    /// Adjacent lists may not merge: `1,2 ⇥ 3,4` is not `1,2,3,4`.
    fn lists_stay_apart(&self, other: &Self) -> bool {
        let is_shared_comma = |(a, b): &(&ValueGap, &ValueGap)| {
            [a, b]
                .iter()
                .all(|gap| gap.separator == Separator::Comma && !gap.is_quoted && !gap.has_bracket)
        };
        let is_lost_cut = |(a, b): &(&ValueGap, &ValueGap)| {
            a.separator > Separator::Comma && b.separator == Separator::Comma && !b.has_bracket
        };
        let mut gaps = self.inner_gaps(other);
        !(gaps.any(|it| is_shared_comma(&it))
            && gaps.any(|it| is_lost_cut(&it))
            && gaps.any(|it| is_shared_comma(&it)))
    }

    /// An empty cell must keep its place: `a,,1` is neither `a,1,` nor `a,1`. Extra tabs may be
    /// padding.
    fn empty_cells_agree(&self, other: &Self) -> bool {
        let surplus = |a: &Self, b: &Self| {
            let more = a.gaps.iter().zip(&b.gaps).filter(|(a, b)| a.empty_cells > b.empty_cells);
            more.fold(Separators::default(), |all, (gap, _)| all.with(gap.separator))
        };
        let is_lost = |(a, b): (&ValueGap, &ValueGap)| {
            let is_bare = !a.has_bracket && !b.has_bracket;
            is_bare
                && a.separator == b.separator
                && a.separator != Separator::Tab
                && a.empty_cells != b.empty_cells
        };
        surplus(self, other).0 & surplus(other, self).0 == 0 && !self.inner_gaps(other).any(is_lost)
    }

    /// `"a b" c` is not `a "b c"`.
    fn quotes_agree(&self, other: &Self) -> bool {
        let quotes_more = |a: &Self, b| a.inner_gaps(b).any(|(a, b)| a.is_quoted && !b.is_quoted);
        !(quotes_more(self, other) && quotes_more(other, self))
    }

    /// The indices of the groups that `other` has neither in brackets nor as `name:value`.
    fn lacking_in(&self, other: &Self) -> Vec<usize> {
        let mut theirs = AHashMap::<_, usize>::new();
        other.groups.iter().for_each(|group| *theirs.entry(&group.values).or_default() += 1);
        let is_lacking = |&index: &usize| {
            let values = &self.groups[index].values;
            match theirs.get_mut(values).filter(|count| **count > 0) {
                Some(count) => *count -= 1,
                None => return !other.is_pair(values),
            }
            false
        };
        (0..self.groups.len()).filter(is_lacking).collect()
    }

    fn is_pair(&self, values: &Range<usize>) -> bool {
        let only_name = Separators::default().with(Separator::Space).with(Separator::Colon);
        values.len() > 1
            && self.separator_before(values.end - 1) == Separator::Colon
            && self.separator_before(values.end) != Separator::Colon
            && self.within(values).0 & !only_name.0 == 0
    }

    /// The separators between some values.
    fn within(&self, values: &Range<usize>) -> Separators {
        values
            .clone()
            .skip(1)
            .fold(Separators::default(), |all, at| all.with(self.separator_before(at)))
    }

    /// Returns whether `other` shows the same groups without the brackets that it is `lacking`.
    ///
    /// A lone group needs no marks: `a [1, 2]` is `a 1 2`. Adjacent groups need a stronger
    /// separator between them: `[[1, 2], [3]]` is `1,2|3` and not `1 2 3`. No brackets may be left
    /// out inside brackets that both rows have.
    fn may_leave_out(&self, lacking: &[usize], other: &Self) -> bool {
        // For each parent: the end of its last child so far, and the separators that `other` has
        // between its children.
        let mut families = AHashMap::<_, (usize, Separators)>::new();
        for BracketGroup { values, parent } in self.groups.iter().filter(|_| !lacking.is_empty()) {
            let between = |(end, cuts): (usize, Separators)| {
                cuts.with(other.separator_before(end)).with(other.separator_before(values.start))
            };
            let cuts = families.get(parent).copied().map_or_else(Separators::default, between);
            families.insert(*parent, (values.end, cuts));
        }
        lacking.iter().all(|&index| {
            let BracketGroup { values, parent } = &self.groups[index];
            let (cuts, inner) = (families[parent].1, other.within(values));
            let ends_a_cell = |at: usize| {
                at == 0
                    || at + 1 >= other.gaps.len()
                    || other.separator_before(at) == Separator::Tab
            };
            let shows = match cuts.0 {
                0 => {
                    !inner.has(Separator::Tab)
                        || (ends_a_cell(values.start) && ends_a_cell(values.end))
                }
                _ => !values.is_empty() && cuts.cut_deeper_than(inner),
            };
            shows && parent.is_none_or(|parent| lacking.binary_search(&parent).is_ok())
        })
    }
}
