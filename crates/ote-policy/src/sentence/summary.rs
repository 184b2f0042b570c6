//! The gist of a view that has no short, exact wording: what it shows, how that is linked to the user, and what else
//! it tests.

use std::collections::VecDeque;

use itertools::Itertools;
use ote_model::{Alias, Column, Expr, Name, Select};

use super::english::{counted, list};
use super::{Teller, shown, untold};
use crate::canonical::{names_user, revealed_source};
use crate::tidy::mentions;

/// A chain of joins from the revealed source to a column that holds the user's id.
struct Link<'a> {
    sources: Vec<Alias>,
    conditions: Vec<&'a Expr>,
}

impl Teller<'_> {
    /// It names as much as fits in `room` characters.
    pub(super) fn summary(&self, select: &Select, room: usize) -> String {
        self.gist(select, room).unwrap_or_else(|| {
            let tables = select.tables().into_iter().unique().map(Name::to_string).collect_vec();
            let (what, named) = (self.shows(select, ""), if tables.len() > 4 { 3 } else { 4 });
            match tables.is_empty() {
                true => what,
                false => format!("{what}, as the query below selects from {}", shortened(&tables, named, "more table")),
            }
        })
    }

    fn gist(&self, select: &Select, room: usize) -> Option<String> {
        let (conditions, main) = (untold(select)?.conditions, revealed_source(select).map(|source| source.alias));
        let main = main.filter(|_| !select.outputs.is_empty());
        let link = main.and_then(|main| link(main, &conditions));
        let whole = main.is_some_and(|main| !conditions.iter().any(|condition| mentions(condition, main)));
        let mut text = self.shows(select, if whole { "all " } else { "" });
        if let Some(Link { sources, conditions }) = &link {
            let tables = sources[1..].iter().map(|alias| Some(self.table(*alias)?.name.to_string()));
            text += &match tables.collect::<Option<Vec<_>>>()?.as_slice() {
                [] => format!(" whose {} is theirs", self.column(names_user(conditions.last()?)?, main)?),
                tables => format!(" linked to them through {}", list(tables)),
            };
        }
        let tested = self.tested(select, main, link.as_ref())?;
        let texts = (1..=tested.len()).rev();
        let mut texts = texts.map(|named| format!("{text}, depending on {}", shortened(&tested, named, "other")));
        texts.find(|text| text.chars().count() <= room)
    }

    /// The revealed table, and how many more lend columns.
    fn shows(&self, select: &Select, quantifier: &str) -> String {
        let main = revealed_source(select).map(|source| source.alias);
        let revealed = select.from.iter().map(|source| source.alias).filter(|alias| !shown(select, *alias).is_empty());
        let mut revealed = revealed.sorted_by_key(|alias| Some(*alias) != main).map(|alias| match self.table(alias) {
            Some(table) => format!("{}{quantifier}{}", self.columns(select, alias).unwrap_or_default(), table.name),
            None => "the result of a subquery".into(),
        });
        match (revealed.next(), revealed.count()) {
            (None, _) if select.outputs.is_empty() => "whether some rows exist".into(),
            (None, _) => "a computed value".into(),
            (Some(first), 0) => first,
            (Some(first), more) => format!("{first} (with columns of {})", counted(more, "more table")),
        }
    }

    /// The columns that the conditions outside the link test, and then the other tables that they look into. Tests of
    /// the revealed rows come first, and those of the user's own account, which most views share, come last.
    fn tested(&self, select: &Select, main: Option<Alias>, link: Option<&Link>) -> Option<Vec<String>> {
        let (linked, used) = link.map_or((&[][..], &[][..]), |link| (&link.sources, &link.conditions));
        let all = select.filter.conjuncts();
        let is_account = |alias| {
            let user = all.iter().filter_map(names_user).any(|column| column.alias == alias);
            user && !all.iter().any(|condition| joined(condition, alias).is_some())
        };
        let mut names = Vec::new();
        for condition in all.iter().filter(|condition| !used.contains(condition) && names_user(condition).is_none()) {
            let (columns, mut tables) = (condition.free_columns(), Vec::new());
            condition.walk(&mut |term| {
                if let Expr::Exists(inner) | Expr::Scalar(inner) = term {
                    tables.extend(inner.tables().into_iter().map(|table| (2, table.to_string())));
                }
            });
            let is_join = columns.iter().any(|column| joined(condition, column.alias).is_some());
            for column in columns.iter().filter(|_| !is_join) {
                let rank = if Some(column.alias) == main { 0 } else { 1 + 2 * u8::from(is_account(column.alias)) };
                let name = self.column(*column, Some(column.alias))?;
                names.extend((name != "id" && (tables.is_empty() || !name.ends_with("_id"))).then_some((rank, name)));
            }
            names.extend(tables);
        }
        // That the user has an account goes without saying.
        let is_id = |column: &Column| self.column(*column, Some(column.alias)).is_some_and(|name| name == "id");
        let accounts = all.iter().filter_map(names_user).filter(is_id).map(|column| column.alias);
        let said = accounts.chain(main).chain(linked.iter().copied()).collect_vec();
        for source in select.from.iter().filter(|source| !said.contains(&source.alias)) {
            names.push((2, source.table_name()?.to_string()));
        }
        Some(names.into_iter().sorted_by_key(|(rank, _)| *rank).map(|(_, name)| name).unique().collect())
    }
}

/// The shortest one.
fn link<'a>(main: Alias, conditions: &[&'a Expr]) -> Option<Link<'a>> {
    let (mut open, mut seen) = (VecDeque::from([Link { sources: vec![main], conditions: Vec::new() }]), vec![main]);
    while let Some(link) = open.pop_front() {
        let (end, with) = (*link.sources.last()?, |condition| [&link.conditions[..], &[condition]].concat());
        if let Some(last) = conditions.iter().find(|test| names_user(test).is_some_and(|column| column.alias == end)) {
            return Some(Link { conditions: with(last), sources: link.sources });
        }
        for (join, next) in conditions.iter().filter_map(|join| Some((*join, joined(join, end)?))) {
            if !seen.contains(&next) {
                seen.push(next);
                open.push_back(Link { sources: [&link.sources[..], &[next]].concat(), conditions: with(join) });
            }
        }
    }
    None
}

/// The other source, if the condition joins one to this.
fn joined(condition: &Expr, alias: Alias) -> Option<Alias> {
    let (Expr::Column(a), Expr::Column(b)) = condition.sides()? else { return None };
    [(a, b), (b, a)].into_iter().find(|(own, other)| own.alias == alias && other.alias != alias).map(|(_, at)| at.alias)
}

/// The first `named`, and a count of the rest.
fn shortened(names: &[String], named: usize, noun: &str) -> String {
    let rest = (names.len() > named).then(|| counted(names.len() - named, noun));
    list(names.iter().take(named).cloned().chain(rest))
}
