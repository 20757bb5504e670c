//! Decides whether neighbours such as `1:85` and `1-0.5` carry a weight, or are plain names.

use super::body::Body;
use crate::formats::delimited::splitting::split_weight;
use crate::io::diagnostics::quoted;
use crate::io::number::{is_plain_integer, is_port};
use crate::table::fields::SLASH;

/// The characters that may join a neighbour to its weight.
const MARKS: [u8; 3] = [b':', b'-', b','];

/// Returns the joining character if the neighbours carry weights, and any warning about that
/// choice.
pub fn mark(body: &Body) -> (Option<u8>, Option<String>) {
    let items: Vec<&[u8]> = body.neighbours().filter(|item| !item.is_empty()).collect();
    let pairs = |mark| items.iter().filter_map(move |item| split_weight(item, mark));
    let mark = MARKS.into_iter().find(|&mark| 2 * pairs(mark).count() > items.len());
    if let Some(said) = body.options.inline_weights {
        return (said.then_some(mark.unwrap_or(b':')), None);
    }
    let heads = &body.columns[0].values;
    // A head never has a weight. If a head has the same form as the neighbours, they are all plain
    // names.
    let is_in_a_head = |&mark: &u8| heads.iter().any(|head| split_weight(head, mark).is_some());
    let Some(mark) = mark.filter(|mark| !is_in_a_head(mark)) else { return (None, None) };
    let signs = Signs {
        are_numbered: heads.iter().copied().chain(pairs(mark).map(|it| it.0)).all(is_plain_integer),
        are_all_joined: pairs(mark).count() == items.len(),
        name_heads: pairs(mark).any(|(name, _)| heads.contains(name)),
        have_fractions: pairs(mark).any(|(_, weight)| weight.fract() != 0.0),
        are_ports: pairs(mark).all(|(_, number)| is_port(number)),
        come_in_lists: body.widest > 2,
    };
    let (is_weighted, is_doubtful) = match mark {
        b',' => (signs.are_numbered && signs.come_in_lists && signs.are_all_joined, false),
        b'-' => signs.of_hyphens(),
        _ if body.splitting.delimiter == SLASH => (true, false),
        _ => signs.of_colons(),
    };
    let (reading, other) =
        if is_weighted { ("a name and a weight", "no") } else { ("one name", "yes") };
    let item = quoted(items[0]);
    let doubt = format!("{item} is read as {reading}; if it is not, use --inline-weights {other}");
    (is_weighted.then_some(mark), is_doubtful.then_some(doubt))
}

/// The evidence from splitting the neighbours at the mark.
struct Signs {
    are_numbered: bool,
    are_all_joined: bool,
    /// The part before the mark is also the head of some row.
    name_heads: bool,
    have_fractions: bool,
    are_ports: bool,
    come_in_lists: bool,
}

/// Each method returns whether the numbers are weights, and whether that choice needs a warning.
impl Signs {
    /// Hyphens are common in names: `IL-6`.
    fn of_hyphens(&self) -> (bool, bool) {
        let is_shown = self.name_heads || (self.have_fractions && self.are_numbered);
        (self.are_all_joined && is_shown, self.name_heads && !self.have_fractions)
    }

    /// Colons are in the names of services: `db:5432`.
    fn of_colons(&self) -> (bool, bool) {
        if self.are_numbered || (self.name_heads && self.have_fractions) {
            (true, false)
        } else if self.are_ports || !self.are_all_joined {
            (self.name_heads && !self.are_ports, self.name_heads)
        } else {
            (self.name_heads || self.have_fractions || self.come_in_lists, !self.name_heads)
        }
    }
}
