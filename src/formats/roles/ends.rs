//! Chooses the source and target among named columns. These two columns are called the *ends*.

use anyhow::{Result, anyhow, bail};

use super::vocabulary::{self, Stem};
use super::weight::names_a_measure;
use super::{RoleChooser, two_kinds};
use crate::io::diagnostics::shell_word;
use crate::table::cell::Class;
use crate::table::profile::Profile;
use crate::table::rules::{Decision, Guess, Rule, SAID, Why, decide, guess, rule, sure, why};

/// Two columns that share this fraction of their values hold the same kind of thing.
pub const MUCH_OVERLAP: f64 = 0.5;

/// A column may count up by chance in fewer rows than this.
pub const TELLING_ROWS: usize = 4;

const PARENTS: &[&str] = &["parent", "manager", "boss", "supervisor", "reports"];
const TIMES: &[&str] = &["time", "timestamp", "date", "year", "day"];

struct Choice<'r, 'a> {
    /// The columns, without any that `--weight` names.
    columns: Vec<&'r Profile<'a>>,
    /// The words of each column's name. Empty for a column of dates, which cannot be an end.
    words: Vec<Vec<String>>,
    /// The number of leading columns that hold a row id or a time.
    leading: usize,
}

/// A rule's test, which returns the ends as indices into [`Choice::columns`].
type Test = fn(&Choice) -> Option<Guess<[usize; 2]>>;

const RULES: &[Rule<Test>] = &[
    rule("named-ends", "their names are a pair such as from and to, or gene1 and gene2", named),
    rule("parent", "one names a parent or manager, and holds values of the other", parent),
    rule("around-relation", "the column between them holds a few words for relations", related),
];

pub const FIRST_TWO: Why = why("first-two", "they come first, after any row's id or time");

const ONLY_LIST: Why = why("only-list", "one holds lists, and there is no other column");

impl RoleChooser<'_, '_> {
    /// Like [`RoleChooser::ends`], where some columns may hold lists of neighbours or of anything
    /// else.
    pub fn ends_among_lists(
        &self,
        is_list: impl Fn(&Profile) -> bool,
    ) -> Result<Decision<[usize; 2]>> {
        let ends = self.ends()?;
        let (lists, others): (Vec<_>, Vec<_>) = self.columns.iter().partition(|it| is_list(it));
        let share_names = matches!(
            ends.value.map(|end| self.columns.get(end)),
            [Some(from), Some(to)] if from.overlap(to) > 0.0
        );
        match (&others[..], &lists[..]) {
            _ if ends.why != FIRST_TWO || share_names => Ok(ends),
            ([], _) | (_, []) => Ok(ends),
            ([head], [list]) => Ok(Decision::by(ONLY_LIST, [head.index, list.index])),
            ([head, ..], [list, ..]) => {
                let names = [head, list].map(|it| it.name.unwrap_or_default()).join(&b',');
                bail!(
                    "{}: {} holds lists, which may or may not be neighbours; \
                     name the ends, as in --columns {}",
                    self.place,
                    list.title(),
                    shell_word(&String::from_utf8_lossy(&names))
                )
            }
        }
    }

    /// The ends that `--columns` names, if it is given.
    pub fn said_ends(&self) -> Result<Option<Decision<[usize; 2]>>> {
        let [source, target, ..] = &self.options.columns[..] else { return Ok(None) };
        let find = |wanted| {
            self.find("--columns", wanted).map_err(|error| anyhow!("{}: {error}", self.place))
        };
        Ok(Some(Decision::by(SAID, [find(source)?, find(target)?])))
    }

    pub fn ends(&self) -> Result<Decision<[usize; 2]>> {
        if let Some(said) = self.said_ends()? {
            return Ok(said);
        }
        let weight = self.options.weight.as_ref().and_then(|it| self.find("--weight", it).ok());
        let columns: Vec<_> = self.columns.iter().filter(|it| Some(it.index) != weight).collect();
        if columns.len() < 2 {
            return Ok(Decision::by(FIRST_TWO, [0, 1]));
        }
        let words = |column: &&Profile| match column.is_all(Class::Date) && columns.len() > 2 {
            true => Vec::new(),
            false => column.words.clone(),
        };
        let leading = (0..columns.len() - 2).take_while(|&at| is_of_rows(&columns[at..])).count();
        let choice = Choice { words: columns.iter().map(words).collect(), columns, leading };
        let mut decision = decide(RULES, |test| test(&choice)).unwrap_or_else(|| Decision {
            doubt: choice.doubt_first_two(),
            ..Decision::by(FIRST_TWO, [leading, leading + 1])
        });
        let ends = decision.value;
        decision.doubt =
            choice.doubt_series(ends).or(decision.doubt).or_else(|| choice.doubt_flags(ends));
        let [source, target] = ends.map(|at| choice.columns[at]);
        decision.value = [source.index, target.index];
        if decision.doubt.is_none() && source.overlap(target) > 0.0 {
            decision.doubt = self.doubt_shared_ids(&decision);
        }
        Ok(decision)
    }

    /// Returns the warning that is due if the `ends` share an id.
    pub(super) fn doubt_shared_ids(&self, ends: &Decision<[usize; 2]>) -> Option<String> {
        let [source, target] = ends.value.map(|end| self.columns.get(end));
        let is_said = self.options.bipartite || ends.why == SAID;
        let are_paired = ends.why != FIRST_TWO || self.customary.is_some();
        two_kinds::doubt(source?, target?, are_paired).filter(|_| !is_said)
    }
}

/// Returns whether the first of three or more columns holds a row id or a time.
fn is_of_rows(columns: &[&Profile]) -> bool {
    let [first, second, third, ..] = *columns else { return false };
    if names_a_measure(third) || third.is_times() {
        return false;
    }
    let is_apart = !first.has_repeats() && second.overlap(third) > first.overlap(second);
    let is_unnamed_id = first.cells.len() >= TELLING_ROWS && second.overlap(third) >= MUCH_OVERLAP;
    let is_time = first.has_word(TIMES);
    (first.is_named_an_id() && (first.numbers_the_rows() || is_apart))
        || (first.numbers_the_rows() && is_unnamed_id && is_apart)
        || ((first.is_times() || is_time) && !second.is_times())
}

fn named(choice: &Choice) -> Option<Guess<[usize; 2]>> {
    let Choice { columns, words, leading } = choice;
    let [first, second] = [*leading, leading + 1].map(|at| columns[at]);
    // Boolean columns such as `to_all` and `from_all` describe the edge between the first two
    // columns.
    let are_flags =
        |ends: &[usize; 2]| ends.iter().all(|&end| end > leading + 1 && is_yes_or_no(columns[end]));
    let are_exact = |ends: &[usize; 2]| !are_flags(ends) || first.overlap(second) == 0.0;
    if let Some(ends) = vocabulary::named_ends(words).filter(are_exact) {
        return sure(ends);
    }
    // `start_time` and `end_time` form a pair too, but come after the real ends.
    let are_ends = |ends: &[usize; 2]| {
        let [source, target] = ends.map(|at| columns[at]);
        let holds_vertices =
            source.overlap(target) > 0.0 || vocabulary::ends_in_a_noun(&source.words);
        ends.contains(leading) || (holds_vertices && !source.is_times() && !are_flags(ends))
    };
    let follow_ids = |&[source, _]: &[usize; 2]| {
        source == *leading
            || (source == 1 && columns[0].is_named_an_id() && !columns[0].has_repeats())
    };
    let ends = (vocabulary::paired_ends(words).find(are_ends))
        .or_else(|| vocabulary::numbered_ends(words, Stem::Noun).filter(|it| !are_flags(it)))
        .or_else(|| vocabulary::numbered_ends(words, Stem::Any).filter(follow_ids))
        .or_else(|| vocabulary::dependency_ends(words))?;
    // In `giver,taker,from_team,to_team`, the first two columns may be the real ends.
    let have_a_rival = ends.iter().all(|&end| end > leading + 1)
        && first.overlap(second) >= MUCH_OVERLAP
        && first.values.len() > columns[ends[0]].values.len()
        && !first.is_times()
        && !first.has_word(TIMES);
    guess(ends, have_a_rival.then(|| choice.doubt(ends)))
}

fn is_yes_or_no(column: &Profile) -> bool {
    const ANSWERS: [&[u8]; 6] = [b"0", b"1", b"true", b"false", b"yes", b"no"];
    column.is_nearly_all(|cell| ANSWERS.iter().any(|it| cell.eq_ignore_ascii_case(it)))
}

pub fn names_a_parent(column: &Profile) -> bool {
    column.has_word(PARENTS)
}

fn parent(choice: &Choice) -> Option<Guess<[usize; 2]>> {
    let target = (2..choice.columns.len()).find(|&at| names_a_parent(choice.columns[at]))?;
    let holds_them = |&at: &usize| {
        let column = choice.columns[at];
        !column.has_repeats() && choice.columns[target].share_in(column) >= MUCH_OVERLAP
    };
    sure([(0..target).find(holds_them)?, target])
}

fn related(choice: &Choice) -> Option<Guess<[usize; 2]>> {
    let [subject, relation, object, ..] = choice.columns[choice.leading..] else { return None };
    let is_called_so = relation.has_word(&["relation", "relationship", "predicate", "interaction"]);
    let is_apart = relation.overlap(subject) == 0.0 && relation.overlap(object) == 0.0;
    let looks_so = relation.has_few_values()
        && !relation.is_numeric()
        && !object.is_numeric()
        && subject.overlap(object) > 0.0;
    let is_relation = is_apart && (is_called_so || looks_so) && !names_a_measure(object);
    guess([choice.leading, choice.leading + 2], None).filter(|_| is_relation)
}

impl Choice<'_, '_> {
    /// Warns about using the first two columns, unless they share names or no other column could
    /// hold names.
    fn doubt_first_two(&self) -> Option<String> {
        let [source, target, ref rest @ ..] = self.columns[self.leading..] else { return None };
        let may_hold_names = |column: &&&Profile| {
            let is_text = !column.is_numeric() || column.is_named_an_id();
            is_text && !column.is_times() && !column.cells.is_empty()
        };
        let overlap = source.overlap(target);
        let is_next_pair_better = rest.first().is_some_and(|next| {
            !names_a_measure(next) && target.overlap(next) >= MUCH_OVERLAP.max(2.0 * overlap)
        });
        let is_open = overlap == 0.0 && rest.iter().any(|column| may_hold_names(&column));
        (is_open || is_next_pair_better).then(|| self.doubt([self.leading, self.leading + 1]))
    }

    fn doubt(&self, ends: [usize; 2]) -> String {
        let [from, to] = ends.map(|at| self.columns[at].title());
        format!("edges are read from {from} to {to}; to choose, use --columns SOURCE,TARGET")
    }

    /// Warns if the ends hold only 0 and 1 while two other columns share names.
    fn doubt_flags(&self, ends: [usize; 2]) -> Option<String> {
        let share_names = |pair: &[&Profile]| {
            pair.iter().all(|it| !is_yes_or_no(it) && !it.is_times() && !names_a_measure(it))
                && pair[0].overlap(pair[1]) >= MUCH_OVERLAP
        };
        let are_flags = ends.iter().all(|&end| is_yes_or_no(self.columns[end]));
        (are_flags && self.columns.windows(2).any(share_names)).then(|| self.doubt(ends))
    }

    /// Warns about `id,choice1,choice2,choice3`, which may be an adjacency list. `id,team1,team2`
    /// is an edge.
    fn doubt_series(&self, ends: [usize; 2]) -> Option<String> {
        let (stem, head) = (vocabulary::series(&self.words)?, self.columns[0]);
        let is_a_pair =
            self.columns.len() == 3 && ends == [1, 2] && !vocabulary::names_a_neighbour(stem);
        let lists = "if each row is a vertex and its neighbours, use --from adjacency";
        (!is_a_pair && !head.has_repeats() && !head.is_anonymous)
            .then(|| format!("{}; {lists}", self.doubt(ends)))
    }
}
