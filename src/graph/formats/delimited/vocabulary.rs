//! What the names in a header mean. Each name is given as its words, in lower case.

/// Names for the two ends of an edge, the most telling first.
const ENDS: &[(&[&str], &[&str])] = &[
    (
        &["source", "src", "from", "origin", "orig"],
        &["target", "tgt", "trg", "dst", "dest", "destination", "to"],
    ),
    (&["follower"], &["followee", "followed", "following"]),
    (&["sender"], &["receiver", "recipient"]),
    (&["parent"], &["child"]),
    (&["citing"], &["cited"]),
    (&["start"], &["end"]),
    (&["caller"], &["callee"]),
    (&["employee"], &["manager"]),
    (&["quelle", "von"], &["ziel", "nach"]),
];

/// Words for a vertex. They may accompany a name of an end, or be numbered, as in `node1,node2`.
const NOUNS: &[&str] = &[
    "node",
    "vertex",
    "id",
    "name",
    "user",
    "person",
    "page",
    "url",
    "city",
    "station",
    "airport",
    "account",
    "address",
    "paper",
    "protein",
    "gene",
    "item",
    "character",
    "actor",
    "author",
    "code",
];

const NEIGHBOUR: &[&str] = &["friend", "follows", "neighbour", "neighbor", "link"];
const NEIGHBOURS: &[&str] =
    &["friends", "neighbours", "neighbors", "links", "outlinks", "targets", "adjacency"];

/// These name a weight even among other words, as in `edge_cost`; the others only alone.
const PLAIN_WEIGHTS: &[&str] = &["weight", "gewicht", "cost", "distance"];
const WEIGHTS: &[&str] = &["dist", "length", "value", "w", "wt", "count", "strength", "score"];

/// Whether a name is one of `list`, perhaps with words for a vertex.
fn means(words: &[String], list: &[&str]) -> bool {
    let within = |list: &[&str], word: &String| list.contains(&word.as_str());
    words.iter().any(|word| within(list, word))
        && words.iter().all(|word| within(list, word) || within(NOUNS, word))
}

/// The columns of names such as `from` and `to`, or `user` and `friend`.
pub fn named_ends(words: &[Vec<String>]) -> Option<[usize; 2]> {
    // Of `source` and `source_name`, the plainer one is meant.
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

/// The columns of names such as `node1` and `node2`.
pub fn numbered_ends(words: &[Vec<String>]) -> Option<[usize; 2]> {
    let follows = |pair: &[Vec<String>]| match (pair[0].split_last(), pair[1].split_last()) {
        (Some((first, stem)), Some((second, other))) => {
            stem == other
                && means(stem, NOUNS)
                && [("1", "2"), ("a", "b")].contains(&(first.as_str(), second.as_str()))
        }
        _ => false,
    };
    words.windows(2).position(follows).map(|column| [column, column + 1])
}

/// Whether the names are such as `user` and `friends`.
pub fn announce_lists(words: &[Vec<String>]) -> bool {
    matches!(words, [head, list] if means(head, NOUNS) && means(list, NEIGHBOURS))
}

/// The column whose name is the most like a weight's.
pub fn weight(words: &[Vec<String>]) -> Option<usize> {
    let is = |name: &[String], weight: &str| match name {
        [only] => only == weight,
        _ => name.iter().any(|word| word == weight) && PLAIN_WEIGHTS.contains(&weight),
    };
    let mut weights = PLAIN_WEIGHTS.iter().chain(WEIGHTS);
    weights.find_map(|weight| words.iter().position(|name| is(name, weight)))
}
