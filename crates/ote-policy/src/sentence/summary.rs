//! The gist of a view that has no short, exact wording: the conditions that matter most, and a count of the others.

use std::collections::VecDeque;

use itertools::Itertools;
use ote_model::{Alias, Expr, Name, Op, Schema, Select};

use super::english::{counted, list};
use super::{Teller, untold};
use crate::canonical::{is_identity, names_user, revealed_source};
use crate::tidy::mentions;

/// Each costs a sentence, and few can fit.
const MOST_TRIED: usize = 32;
const TABLES_NAMED: usize = 4;

/// A query with only some of its conditions, in words.
pub(super) struct Part {
    select: Select,
    /// "the posts whose …", and any ", if …" that follows.
    pub rows: String,
    pub proviso: String,
    /// How many conditions it lacks.
    rest: String,
}

/// It states as much as fits in `room` characters.
pub(super) fn summary(select: &Select, schema: &Schema, room: usize) -> String {
    let main = revealed_source(select).map(|source| source.alias);
    gist(select, main, schema, room, |part| shown(select, part, main, schema).unwrap_or_default()).unwrap_or_else(
        || {
            let tables = select.tables().into_iter().unique().map(Name::to_string).collect_vec();
            let rest = (tables.len() > TABLES_NAMED).then(|| counted(tables.len() - TABLES_NAMED, "more table"));
            match list(tables.into_iter().take(TABLES_NAMED).chain(rest)) {
                tables if tables.is_empty() => "a computed value".into(),
                tables => format!("what the query below selects from {tables}"),
            }
        },
    )
}

/// With the columns by name, and then by their number.
fn shown(whole: &Select, part: &Part, main: Option<Alias>, schema: &Schema) -> Option<Vec<String>> {
    let (Part { select, rows, proviso, .. }, mut teller) = (part, Teller::new(&part.select, schema));
    if whole.outputs.is_empty() {
        return Some(vec![teller.view(select)?]);
    }
    let others = Some(whole.outputs.len() - select.outputs.len()).filter(|others| *others > 0);
    let others = others.map(|others| format!(", with {}", counted(others, "more value"))).unwrap_or_default();
    let columns = [teller.columns(select, main?)?, format!("{} of ", counted(select.outputs.len(), "column"))];
    Some(columns.map(|columns| format!("{columns}{rows}{proviso}{others}")).into())
}

/// The first of the `wordings` that fits, for as much of the query as has one. `main` has the rows that it is about.
pub(super) fn gist(
    select: &Select,
    main: Option<Alias>,
    schema: &Schema,
    room: usize,
    wordings: impl Fn(&Part) -> Vec<String>,
) -> Option<String> {
    let all = untold(select)?.conditions;
    let chains = main.map(|main| chains(main, &all)).unwrap_or_default();
    let chain = |alias: &Alias| chains.iter().find(|(end, _)| end == alias).map(|(_, joins)| joins.as_slice());
    let users = all.iter().filter_map(|condition| names_user(condition)).map(|column| column.alias).collect_vec();
    // What ties the rows to the user comes first, then what says which rows they are, and then the user's account.
    let rank = |condition: &&Expr| {
        let (aliases, says_who) = (condition.aliases(), says_who(condition, schema));
        let joins = aliases.iter().filter_map(chain).map(<[_]>::len).max();
        let is_remote = joins.is_none() && !aliases.iter().all(|alias| users.contains(alias));
        (joins.is_none(), is_remote, !says_who, condition.any(Expr::is_subquery), joins)
    };
    let fitting = |kept: &[&Expr]| {
        let part = Part::new(select, main, kept, schema)?;
        wordings(&part).into_iter().map(|text| text + &part.rest).find(|text| text.chars().count() <= room)
    };
    let (mut kept, mut text) = (Vec::new(), fitting(&[])?);
    for condition in all.iter().copied().filter(|it| ends(it).is_none()).sorted_by_cached_key(rank).take(MOST_TRIED) {
        let joins = condition.aliases().iter().filter_map(chain).flatten().copied().collect_vec();
        let more = all.iter().copied().filter(|it| *it == condition || joins.contains(it) || kept.contains(it));
        let more = more.collect_vec();
        if let Some(longer) = fitting(&more) {
            (kept, text) = (more, longer);
        }
    }
    Some(text)
}

fn says_who(condition: &Expr, schema: &Schema) -> bool {
    let is_secret = |term: &Expr| matches!(term, Expr::Param(param) if param.presented().is_some());
    // That a row is not the user's is seldom why they get it.
    let is_denial = matches!(condition, Expr::Apply(Op::Not, _));
    !is_denial && (schema.application(condition).is_some() || condition.any(|it| is_identity(it) || is_secret(it)))
}

impl Part {
    fn new(select: &Select, main: Option<Alias>, kept: &[&Expr], schema: &Schema) -> Option<Self> {
        let is_named = |alias| Some(alias) == main || kept.iter().any(|condition| mentions(condition, alias));
        let from = select.from.iter().filter(|source| is_named(source.alias)).cloned().collect();
        let own = select.outputs.iter().filter(|output| output.column().is_some_and(|it| Some(it.alias) == main));
        let part = Select::plain(own.cloned().collect(), from, Expr::and(kept.iter().copied().cloned()));
        let mut teller = Teller::new(&part, schema);
        let (rows, proviso) = match main {
            Some(main) if mentions(&select.filter, main) && !mentions(&part.filter, main) => {
                (format!("some {}", teller.table(main)?.name), teller.rows(main, untold(&part)?)?.1)
            }
            Some(main) => teller.rows(main, untold(&part)?)?,
            None => (String::new(), teller.proviso(untold(&part)?)?),
        };
        // A table that no condition reads must still have a row.
        let idle = select.from.iter().filter(|it| Some(it.alias) != main && !mentions(&select.filter, it.alias));
        let rest = match select.filter.conjuncts().len() - kept.len() + idle.count() {
            0 => String::new(),
            left if kept.is_empty() => format!(", subject to {} below", counted(left, "condition")),
            left => format!(", subject to {} below", counted(left, "more condition")),
        };
        Some(Self { select: part, rows, proviso, rest })
    }
}

/// Each source that joins lead to from `main`, with the fewest that do.
fn chains<'a>(main: Alias, conditions: &[&'a Expr]) -> Vec<(Alias, Vec<&'a Expr>)> {
    let (mut found, mut open) = (vec![(main, Vec::new())], VecDeque::from([0]));
    while let Some(at) = open.pop_front() {
        for (join, [a, b]) in conditions.iter().filter_map(|join| Some((*join, ends(join)?))) {
            let next = [(a, b), (b, a)].into_iter().find(|(own, _)| *own == found[at].0).map(|(_, other)| other);
            if let Some(next) = next.filter(|next| found.iter().all(|(known, _)| known != next)) {
                open.push_back(found.len());
                found.push((next, [found[at].1.as_slice(), &[join]].concat()));
            }
        }
    }
    found
}

/// The two sources, if the condition is a join.
fn ends(condition: &Expr) -> Option<[Alias; 2]> {
    let (Expr::Column(a), Expr::Column(b)) = condition.sides()? else { return None };
    (a.alias != b.alias).then_some([a.alias, b.alias])
}
