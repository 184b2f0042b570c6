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

/// It states as much as fits in `room` characters.
pub(super) fn summary(select: &Select, schema: &Schema, room: usize) -> String {
    gist(select, schema, room).unwrap_or_else(|| {
        let tables = select.tables().into_iter().unique().map(Name::to_string).collect_vec();
        let rest = (tables.len() > TABLES_NAMED).then(|| counted(tables.len() - TABLES_NAMED, "more table"));
        match list(tables.into_iter().take(TABLES_NAMED).chain(rest)) {
            tables if tables.is_empty() => "a computed value".into(),
            tables => format!("what the query below selects from {tables}"),
        }
    })
}

fn gist(select: &Select, schema: &Schema, room: usize) -> Option<String> {
    let (all, main) = (untold(select)?.conditions, revealed_source(select)?.alias);
    let chains = chains(main, &all);
    let chain = |alias: &Alias| chains.iter().find(|(end, _)| end == alias).map(|(_, joins)| joins.as_slice());
    let users = all.iter().filter_map(|condition| names_user(condition)).map(|column| column.alias).collect_vec();
    // What ties the rows to the user comes first, then what says which rows they are, and then the user's account.
    let rank = |condition: &&Expr| {
        let (aliases, says_who) = (condition.aliases(), says_who(condition, schema));
        let joins = aliases.iter().filter_map(chain).map(<[_]>::len).max();
        let is_remote = joins.is_none() && !aliases.iter().all(|alias| users.contains(alias));
        (joins.is_none(), is_remote, !says_who, condition.any(Expr::is_subquery), joins)
    };
    let fits = |text: &String| text.chars().count() <= room;
    let fitting = |kept: &[&Expr]| {
        [false, true].into_iter().find_map(|brief| wording(select, main, kept, brief, schema).filter(fits))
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

/// What the view shows of `main`, by the `kept` conditions alone. If `brief`, it only counts the columns.
fn wording(select: &Select, main: Alias, kept: &[&Expr], brief: bool, schema: &Schema) -> Option<String> {
    let is_named = |alias| alias == main || kept.iter().any(|condition| mentions(condition, alias));
    let from = select.from.iter().filter(|source| is_named(source.alias)).cloned().collect();
    let (own, others): (Vec<_>, Vec<_>) =
        select.outputs.iter().cloned().partition(|output| output.column().is_some_and(|it| it.alias == main));
    let part = Select::plain(own, from, Expr::and(kept.iter().copied().cloned()));
    let mut teller = Teller { schema, sources: part.sources(), told: Vec::new() };
    let mut text = match teller.columns(&part, main)? {
        _ if select.outputs.is_empty() => teller.view(&part)?,
        columns => {
            let (mut rows, proviso) = teller.rows(main, untold(&part)?)?;
            if mentions(&select.filter, main) && !mentions(&part.filter, main) {
                rows = format!("some {}", teller.table(main)?.name);
            }
            let count = format!("{} of ", counted(part.outputs.len(), "column"));
            format!("{}{rows}{proviso}", if brief && count.len() < columns.len() { count } else { columns })
        }
    };
    if !others.is_empty() {
        text += &format!(", with {}", counted(others.len(), "more value"));
    }
    // A table that no condition reads must still have a row.
    let idle = select.from.iter().filter(|source| source.alias != main && !mentions(&select.filter, source.alias));
    let noun = if kept.is_empty() { "condition" } else { "more condition" };
    Some(match select.filter.conjuncts().len() - kept.len() + idle.count() {
        0 => text,
        left => format!("{text}, subject to {} below", counted(left, noun)),
    })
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
