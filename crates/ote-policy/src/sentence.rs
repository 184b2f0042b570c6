//! Who sees what, in one English sentence.
//!
//! A sentence states every condition of its view, or else counts those that it leaves out.

mod change;
mod condition;
pub mod english;
mod summary;

use itertools::Itertools;
use ote_model::{Alias, Change, Column, Expr, Join, Schema, Select, Source, Table};

use crate::canonical::{is_identity, revealed_source};
use crate::definitions::{Definitions, Naming, has_definitions};
use english::{list, one, singular};
use summary::summary;

const LONGEST: usize = 200;

pub fn sentence(select: &Select, schema: &Schema) -> String {
    if !has_definitions(select) {
        return folded_sentence(select, select, schema);
    }
    let mut definitions = Definitions::new(schema);
    folded_sentence(select, &definitions.fold(select, Naming::Label), &definitions.schema)
}

/// When a definition has a row.
pub(crate) fn definition_sentence(select: &Select, schema: &Schema) -> String {
    let mut teller = Teller::new(select, schema);
    let full = teller.existence(select, true).map(|when| format!("It holds when {when}."));
    full.filter(|text| text.chars().count() <= LONGEST)
        .unwrap_or_else(|| format!("It tests rows of {}.", list(select.tables().into_iter().sorted().dedup())))
}

/// `select` is `whole`, folded.
pub(crate) fn folded_sentence(whole: &Select, select: &Select, schema: &Schema) -> String {
    let who = who(whole);
    if let Some(change) = Change::of(select) {
        return change::sentence(&who, &change.anchored(schema), schema);
    }
    let mut teller = Teller::new(select, schema);
    let full = teller.view(select).map(|what| format!("{who} sees {what}."));
    let room = LONGEST.saturating_sub(format!("{who} sees .").len());
    full.filter(|text| text.chars().count() <= LONGEST)
        .unwrap_or_else(|| format!("{who} sees {}.", summary(select, schema, room)))
}

fn who(select: &Select) -> String {
    let secrets =
        select.params().into_iter().filter_map(|param| param.presented()).map(english::words).sorted().dedup();
    match (list(secrets), select.any(is_identity)) {
        (secrets, true) if secrets.is_empty() => "A user".into(),
        (secrets, false) if secrets.is_empty() => "Anyone".into(),
        (secrets, true) => format!("Whoever presents the {secrets} and is signed in"),
        (secrets, false) => format!("Whoever presents the {secrets}"),
    }
}

/// Its methods give `None` for what has no short, exact wording.
struct Teller<'a> {
    schema: &'a Schema,
    sources: Vec<&'a Source>,
    /// The sources that the sentence has named so far.
    told: Vec<Alias>,
}

/// What is still to be said about one query.
struct Untold<'a> {
    sources: Vec<Alias>,
    conditions: Vec<&'a Expr>,
}

impl<'a> Teller<'a> {
    fn new(select: &'a Select, schema: &'a Schema) -> Self {
        Self { schema, sources: select.sources(), told: Vec::new() }
    }

    fn view(&mut self, select: &'a Select) -> Option<String> {
        if select.outputs.is_empty() {
            return Some(format!("whether {}", self.existence(select, true)?));
        }
        let main = revealed_source(select)?.alias;
        let (rows, proviso) = self.rows(main, untold(select)?)?;
        let mut text = format!("{}{rows}{proviso}", self.columns(select, main)?);
        let others = select.from.iter().map(|source| source.alias).filter(|alias| *alias != main);
        let others = others.filter(|alias| !shown(select, *alias).is_empty());
        let others = others.map(|alias| Some(format!("{}that {}", self.columns(select, alias)?, self.noun(alias)?)));
        let others: Vec<_> = others.collect::<Option<_>>()?;
        if !others.is_empty() {
            text += &format!(", with {}", list(&others));
        }
        let tests = select.outputs.iter().filter(|output| output.column().is_none());
        let tests = tests.map(|test| self.condition(Some(test).filter(|it| is_test(it))?, true, Some(main)));
        let tests: Vec<_> = tests.collect::<Option<_>>()?;
        Some(if tests.is_empty() { text } else { format!("{text}, and whether {}", tests.join(" and whether ")) })
    }

    /// "the posts whose …", and any ", if …" that follows.
    fn rows(&mut self, main: Alias, mut untold: Untold<'a>) -> Option<(String, String)> {
        let (table, conditions) = (&self.table(main)?.name, self.about(main, &mut untold)?);
        let rows = match conditions.as_slice() {
            [] => format!("all {table}"),
            [only] if only.starts_with('(') && only.ends_with(')') => {
                format!("the {table} where {}", &only[1..only.len() - 1])
            }
            [first, ..] if first.starts_with('(') => format!("the {table} where {}", conditions.join(" and ")),
            _ => format!("the {table} whose {}", conditions.join(" and ")),
        };
        Some((rows, self.proviso(untold)?))
    }

    fn proviso(&mut self, mut untold: Untold<'a>) -> Option<String> {
        let rest = self.rest(&mut untold)?;
        Some(if rest.is_empty() { String::new() } else { format!(", if {}", rest.join(" and ")) })
    }

    /// "the id and name of ", or nothing for a whole row.
    fn columns(&self, select: &Select, alias: Alias) -> Option<String> {
        let (table, shown) = (self.table(alias)?, shown(select, alias));
        let columns = table.columns.iter().enumerate().map(|(index, def)| (index, def.name.to_string()));
        let (shown, hidden): (Vec<_>, Vec<_>) = columns.partition(|(index, _)| shown.contains(index));
        let names = |columns: Vec<(usize, String)>| list(columns.into_iter().map(|(_, name)| name));
        Some(match (shown.len(), hidden.len()) {
            (_, 0) => String::new(),
            (0, _) => "something of ".into(),
            (..=4, _) => format!("the {} of ", names(shown)),
            (_, ..=3) => format!("all but the {} of ", names(hidden)),
            (count, _) => format!("{count} columns of "),
        })
    }

    fn existence(&mut self, select: &'a Select, holds: bool) -> Option<String> {
        let (first, mut untold) = (select.from.last()?.alias, untold(select)?);
        let (noun, conditions) = (self.noun(first)?, self.about(first, &mut untold)?);
        let subject = if holds { one(&noun) } else { format!("no {noun}") };
        let conditions = [conditions, self.rest(&mut untold)?].concat();
        Some(format!("there is {}", qualified(subject, &conditions)))
    }

    /// The conditions on one source, then its joins, each with all that hangs from it.
    fn about(&mut self, alias: Alias, untold: &mut Untold<'a>) -> Option<Vec<String>> {
        self.told.push(alias);
        untold.sources.retain(|other| *other != alias);
        let mut phrases = self.settled(Some(alias), untold)?;
        while let Some((at, own, other)) = next_join(alias, untold) {
            untold.conditions.remove(at);
            let (own, noun) = (self.column(own, Some(alias))?, one(&self.noun(other.alias)?));
            let name = self.column(other, Some(other.alias))?;
            let target = if name == own || name == "id" { noun } else { format!("the {name} of {noun}") };
            let conditions = self.about(other.alias, untold)?;
            // Otherwise the next join would seem to be one of these conditions.
            let enclosed = !conditions.is_empty() && next_join(alias, untold).is_some();
            phrases.push(match enclosed {
                true => format!("{own} matches {target} (where {})", conditions.join(" and ")),
                false => format!("{own} matches {}", qualified(target, &conditions)),
            });
        }
        Some(phrases)
    }

    /// The sources that no join leads to.
    fn rest(&mut self, untold: &mut Untold<'a>) -> Option<Vec<String>> {
        let mut phrases = Vec::new();
        while let Some(alias) = untold.sources.first().copied() {
            let subject = one(&self.noun(alias)?);
            phrases.push(format!("there is {}", qualified(subject, &self.about(alias, untold)?)));
        }
        phrases.extend(self.settled(None, untold)?);
        Some(phrases)
    }

    /// The conditions that read `subject` and no source that is still to be named; without one, all that are left.
    fn settled(&mut self, subject: Option<Alias>, untold: &mut Untold<'a>) -> Option<Vec<String>> {
        let ready = |term: &mut &Expr| {
            let aliases = term.aliases();
            subject.is_none_or(|alias| aliases.contains(&alias)) && !aliases.iter().any(|a| untold.sources.contains(a))
        };
        let ready = untold.conditions.extract_if(.., ready).collect_vec();
        ready.into_iter().map(|term| self.condition(term, true, subject)).collect()
    }

    fn noun(&self, alias: Alias) -> Option<String> {
        Some(singular(&self.table(alias)?.name))
    }

    fn table(&self, alias: Alias) -> Option<&'a Table> {
        self.schema.table(self.sources.iter().find(|source| source.alias == alias)?.table_name()?)
    }
}

fn untold(select: &Select) -> Option<Untold<'_>> {
    let simple = select.is_plain() && select.from.iter().all(|source| source.join == Join::Inner);
    let sources = select.from.iter().map(|source| source.alias).collect();
    simple.then(|| Untold { sources, conditions: select.filter.conjuncts().iter().collect() })
}

/// An equality between a column of `alias` and one of a source that is still to be named, and its position.
fn next_join(alias: Alias, untold: &Untold) -> Option<(usize, Column, Column)> {
    untold.conditions.iter().enumerate().find_map(|(at, term)| {
        let (Expr::Column(a), Expr::Column(b)) = term.sides()? else { return None };
        let leads_on = |(own, other): &(Column, Column)| own.alias == alias && untold.sources.contains(&other.alias);
        [(*a, *b), (*b, *a)].into_iter().find(leads_on).map(|(own, other)| (at, own, other))
    })
}

fn shown(select: &Select, alias: Alias) -> Vec<usize> {
    let columns = select.outputs.iter().filter(|output| !is_test(output)).flat_map(Expr::free_columns);
    columns.filter(|column| column.alias == alias).map(|column| column.index).collect()
}

/// Such an output shows how a test goes, and not the columns that it reads.
pub(crate) fn is_test(output: &Expr) -> bool {
    output.column().is_none() && output.sort().ty == ote_model::Type::Boolean
}

fn qualified(noun: String, conditions: &[String]) -> String {
    if conditions.is_empty() { noun } else { format!("{noun} where {}", conditions.join(" and ")) }
}
