//! Warns if the source and target columns use the same ids for different things, such as users and
//! films. Read as one kind of vertex, user 1 and film 1 would be merged.

use crate::bits::Bits;
use crate::ingest::batch::Batch;
use crate::io::number::small_integer;
use crate::table::profile::Profile;

const PEOPLE: &[&str] = &["user", "customer", "author", "actor", "student", "member"];
const THINGS: &[&str] = &["item", "movie", "film", "product", "book", "paper", "song", "course"];

/// Words that any kind of vertex may have in its column's name.
const ANY_KIND: &[&str] = &["id", "ids", "key", "no", "nr", "num", "number", "node", "vertex"];

/// Words for a vertex's part in a tie with another of its kind.
#[rustfmt::skip]
const RELATIVES: &[&str] = &[
    "from", "to", "source", "target", "src", "dst", "in", "out", "left", "right", "first", "second",
    "parent", "child", "manager", "boss", "supervisor", "reports", "mentor", "advisor", "friend",
    "partner", "peer", "contact", "neighbor", "neighbour", "opponent", "other", "follower",
    "follows", "leader", "depends", "dependency", "requires", "prerequisite", "next", "previous",
    "prev", "predecessor", "successor", "before", "after", "ref", "reference", "reply", "referrer",
    "related", "link", "voter", "init", "term", "head", "tail",
];

/// Words that start with this many equal letters name one kind, as `rater` and `ratee` do.
const STEM_LETTERS: usize = 4;

/// Larger ids are not watched, to bound the memory.
const WATCHED_IDS: u32 = 1 << 27;

/// The integer ids that each side has had so far. The first rows of a sorted file need not show
/// that the sides share any.
#[derive(Default)]
pub struct SeenIds([Bits; 2]);

impl SeenIds {
    /// Adds a batch, and returns whether it has an id that the other side has too.
    pub fn collide_in(&mut self, batch: &Batch) -> bool {
        let mut collide = false;
        for (side, names) in [&batch.heads, &batch.targets].into_iter().enumerate() {
            let ids = names.tokens.iter().filter(|&&id| id < WATCHED_IDS).map(|&id| id as usize);
            let bound = ids.clone().max().map_or(0, |last| last + 1);
            self.0.iter_mut().for_each(|seen| seen.grow(bound));
            for id in ids {
                self.0[side].insert(id);
                collide |= self.0[1 - side].contains(id);
            }
        }
        collide
    }
}

/// Returns the warning that is due if the columns share an id. `are_paired` is whether a rule has
/// found the columns to be a pair, such as `from` and `to`.
pub fn doubt(source: &Profile, target: &Profile, are_paired: bool) -> Option<String> {
    let neo4j_space = |column: &Profile<'_>| {
        let name = column.name?;
        Some(name[memchr::memmem::find(name, b"_ID(")?..].to_vec())
    };
    let are_known_to_differ = (source.has_word(PEOPLE) && target.has_word(THINGS))
        || (source.has_word(THINGS) && target.has_word(PEOPLE))
        || neo4j_space(source).zip(neo4j_space(target)).is_some_and(|(from, to)| from != to);
    let may_differ = !are_paired && are_integers(source) && are_integers(target);
    (are_known_to_differ || (may_differ && name_different_things(source, target))).then(|| {
        format!(
            "{} and {} hold the same ids, which are read as the same vertices; \
             if they are different things, use --bipartite, and if not, accept that with --columns",
            source.title(),
            target.title()
        )
    })
}

fn are_integers(column: &Profile) -> bool {
    column.is_nearly_all(|cell| small_integer(cell).is_some())
}

fn name_different_things(source: &Profile, target: &Profile) -> bool {
    let [first, second] = [source, target].map(kind_words);
    let are_alike =
        |a: &str, b: &str| a.chars().take(STEM_LETTERS).eq(b.chars().take(STEM_LETTERS));
    let is_plain = |column: &Profile| !column.is_anonymous && !column.has_word(RELATIVES);
    // `u,v` and `id_i,id_j` are the two ends of any edge.
    let are_variables = matches!((&first[..], &second[..]), ([a], [b])
        if a.len() == 1 && b.len() == 1 && a.as_bytes()[0].abs_diff(b.as_bytes()[0]) == 1);
    let are_letters = [source, target].iter().all(|it| it.name.is_some_and(|name| name.len() == 1));
    is_plain(source)
        && is_plain(target)
        && !(first.is_empty() || second.is_empty() || are_variables || are_letters)
        && !first.iter().any(|a| second.iter().any(|b| are_alike(a, b)))
}

/// Returns the words of a column's name that may say what kind of thing it holds.
fn kind_words<'a>(column: &'a Profile) -> Vec<&'a str> {
    let is_telling = |word: &&str| !ANY_KIND.contains(word) && word.parse::<u64>().is_err();
    column.words.iter().map(String::as_str).filter(is_telling).collect()
}
