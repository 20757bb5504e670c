//! What the names in a header mean. Each name is given as its words, in lower case.

/// Names for the source and the target, most conclusive first.
const ENDS: &[(&[&str], &[&str])] = &[
    (
        &["source", "src", "from", "origin", "orig"],
        &["target", "tgt", "trg", "dst", "dest", "destination", "to"],
    ),
    (&["follower"], &["followee", "followed", "following"]),
    (&["sender"], &["receiver", "recipient"]),
    (&["send"], &["receive"]),
    (&["parent"], &["child"]),
    (&["citing"], &["cited"]),
    (&["start"], &["end"]),
    (&["caller"], &["callee"]),
    (&["employee"], &["manager"]),
    (&["quelle", "von"], &["ziel", "nach"]),
];

/// More pairs of names for the ends. These imply no direction, so the earlier column is the source.
const PAIRS: &[[&str; 2]] = &[
    ["subject", "object"],
    ["head", "tail"],
    ["init", "term"],
    ["ego", "alter"],
    ["bait", "prey"],
    ["exporter", "importer"],
    ["buyer", "seller"],
    ["lender", "borrower"],
    ["winner", "loser"],
    ["home", "away"],
    ["origen", "destino"],
    ["origem", "destino"],
    ["source", "cible"],
];

/// Words that rule a pair of names out as ends, as in `start_time` and `end_time`.
const NO_VERTICES: &[&str] =
    &["time", "date", "year", "day", "at", "lat", "lon", "lng", "latitude", "longitude", "x", "y"];

/// Words for a vertex. They may accompany a name of an end, or be numbered, as in `node1,node2`.
#[rustfmt::skip]
const NOUNS: &[&str] = &[
    "node", "vertex", "id", "name", "user", "person", "page", "url", "city", "station", "airport",
    "account", "address", "paper", "protein", "gene", "item", "character", "actor", "author", "code",
    "interactor", "entity",
];

const NEIGHBOUR: &[&str] = &["friend", "follows", "neighbour", "neighbor", "link"];
const NEIGHBOURS: &[&str] =
    &["friends", "neighbours", "neighbors", "links", "outlinks", "targets", "adjacency"];

/// Words for a thing that depends on others, and the verbs and nouns for what it depends on.
#[rustfmt::skip]
const DEPENDENTS: &[&str] = &[
    "package", "pkg", "module", "crate", "library", "project", "service", "task", "job", "course",
];
const DEPENDS: &[&str] = &["depends", "requires", "imports", "needs"];
#[rustfmt::skip]
const DEPENDENCY: &[&str] = &[
    "dependency", "dependencies", "dep", "deps", "requirement", "requirements", "prerequisite",
    "prerequisites",
];

/// The forms of numbered names that are accepted as ends.
#[derive(Clone, Copy, PartialEq)]
pub enum Stem {
    /// A word for a vertex, then the number: `node1`.
    Noun,
    /// Any words, with the number anywhere after the first word: `gene A symbol`.
    Any,
}

/// Returns whether a name has a word from `list`, and otherwise only words for a vertex.
fn means(words: &[String], list: &[&str]) -> bool {
    let within = |list: &[&str], word: &String| list.contains(&word.as_str());
    words.iter().any(|word| within(list, word))
        && words.iter().all(|word| within(list, word) || within(NOUNS, word))
}

/// The columns of names such as `from` and `to`, or `user` and `friend`.
pub fn named_ends(words: &[Vec<String>]) -> Option<[usize; 2]> {
    // Between `source` and `source_name`, prefer the shorter name.
    let find = |list| {
        (0..words.len())
            .filter(|&column| means(&words[column], list))
            .min_by_key(|&column| words[column].len())
    };
    let friends = || {
        let target = find(NEIGHBOUR)?;
        let source = (0..target).rfind(|&column| means(&words[column], NOUNS))?;
        Some([source, target])
    };
    ENDS.iter()
        .find_map(|(sources, targets)| Some([find(sources)?, find(targets)?]))
        .or_else(friends)
}

/// The columns of names such as `package` and `depends_on`. A verb gives the direction. With a noun,
/// as in `prerequisite,course`, people mean either way, so the earlier column is the source.
pub fn dependency_ends(words: &[Vec<String>]) -> Option<[usize; 2]> {
    let is_filler = |word: &String| word == "on" || DEPENDENTS.contains(&word.as_str());
    let core = |name: &[String]| Vec::from_iter(name.iter().filter(|it| !is_filler(it)).cloned());
    let find = |list| words.iter().position(|name| means(&core(name), list));
    let (verb, noun) = (find(DEPENDS), find(DEPENDENCY));
    let needed = verb.or(noun)?;
    let needing = words
        .iter()
        .position(|name| means(name, DEPENDENTS) || (words.len() == 2 && means(name, NOUNS)))?;
    // Only an id may come before the ends. In `giver,taker,task,needs`, these two describe an edge.
    let (first, second) = (needing.min(needed), needing.max(needed));
    (first <= 1).then_some(if verb.is_some() { [needing, needed] } else { [first, second] })
}

/// The columns of names that differ in one word, as `from_stop` and `to_stop` do.
pub fn paired_ends(words: &[Vec<String>]) -> impl Iterator<Item = [usize; 2]> {
    let ordered = ENDS.iter().flat_map(|(sources, targets)| {
        sources
            .iter()
            .flat_map(|source| targets.iter().map(move |target| ([*source, *target], true)))
    });
    let all = ordered.chain(PAIRS.iter().map(|pair| (*pair, false)));
    let is_plain =
        |word: &String| !NO_VERTICES.contains(&word.as_str()) && word.parse::<u64>().is_err();
    all.flat_map(move |([first, second], is_ordered)| {
        words.iter().enumerate().filter_map(move |(source, name)| {
            let at = name.iter().position(|word| word == first)?;
            let mut other = name.clone();
            other[at] = second.into();
            let target = words.iter().position(|name| *name == other)?;
            let ends = if is_ordered {
                [source, target]
            } else {
                [source.min(target), source.max(target)]
            };
            name.iter().all(is_plain).then_some(ends)
        })
    })
}

/// Returns whether a name is common for a column, and rare for a vertex.
pub fn names_a_column(name: &[String]) -> bool {
    const OTHERS: &[&str] =
        &["type", "label", "relation", "relationship", "note", "comment", "date"];
    means(name, NOUNS) || means(name, OTHERS) || (name.len() > 1 && name[name.len() - 1] == "id")
}

pub fn has_a_noun(name: &[String]) -> bool {
    name.iter().any(|word| NOUNS.contains(&word.as_str()))
}

pub fn ends_in_a_noun(name: &[String]) -> bool {
    name.last().is_some_and(|word| NOUNS.contains(&word.as_str()))
}

/// The columns of names such as `node1` and `node2`, side by side or with one between them.
pub fn numbered_ends(words: &[Vec<String>], kind: Stem) -> Option<[usize; 2]> {
    let follows = |ends: &[usize; 2]| {
        let [first, second] = ends.map(|column| &words[column]);
        let Some(at) = first.iter().zip(second).position(|(a, b)| a != b) else { return false };
        let (before, after) = (&first[..at], &first[at + 1..]);
        at > 0
            && *after == second[at + 1..]
            && (kind == Stem::Any || (means(before, NOUNS) && after.is_empty()))
            && [("1", "2"), ("a", "b")].contains(&(&first[at], &second[at]))
    };
    let apart = |gap: usize| (gap..words.len()).map(move |target| [target - gap, target]);
    apart(1).chain(apart(2)).find(follows)
}

/// Returns the stem that is numbered in every name after the first, like `friend` in
/// `id,friend1,friend2`.
pub fn series(words: &[Vec<String>]) -> Option<&[String]> {
    let [head, members @ ..] = words else { return None };
    let (_, stem) = members.first()?.split_last()?;
    let is_member = |(name, number): (&Vec<String>, usize)| {
        name.split_last() == Some((&number.to_string(), stem))
    };
    let is_headed = !head.is_empty() && !head.starts_with(stem);
    (is_headed && members.len() > 1 && members.iter().zip(1..).all(is_member)).then_some(stem)
}

pub fn names_a_neighbour(name: &[String]) -> bool {
    means(name, NEIGHBOUR)
}

/// Returns whether the header is that of adjacency lists, like `user,friends` or
/// `id,friend1,friend2,friend3`.
pub fn announce_lists(words: &[Vec<String>]) -> bool {
    match words {
        [head, list] => means(head, NOUNS) && means(list, NEIGHBOURS),
        _ => words.len() > 3 && series(words).is_some_and(names_a_neighbour),
    }
}
