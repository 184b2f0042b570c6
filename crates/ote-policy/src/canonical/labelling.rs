//! Canonical labelling of a statement's sources, by colour refinement as for graphs.

use std::collections::BTreeMap;

use itertools::Itertools;
use ote_model::{Alias, Column, Expr, Op, Relation, Select};

/// Labels start above any alias of an enclosing query, which keeps its own.
const FIRST_LABEL: u32 = 1 << 24;
/// Sources that refinement cannot tell apart are nearly always interchangeable, so few ties are worth trying both ways.
const TRIES: usize = 32;
/// Refinement copies the statement for each source that shares a colour, so one with more sources is sketched first.
const MANY_SOURCES: usize = 32;

type Colours = BTreeMap<Alias, u32>;

/// The statement with aliases that its structure decides, and every list whose order means nothing sorted.
/// That includes the sources, so left joins may be out of order.
pub(super) fn labelled(select: &Select) -> Select {
    let mut colours = uniform(select);
    if colours.len() > MANY_SOURCES {
        let digests = super::sketch::digests(select);
        colours = ranked(&colours, &digests.values().collect_vec());
    }
    least(select, colours, &mut { TRIES })
}

/// The same with one label for all sources. Statements that differ in this differ in that.
pub(super) fn unlabelled(select: &Select) -> Select {
    Painter(&uniform(select)).statement(select)
}

fn uniform(select: &Select) -> Colours {
    select.sources().iter().map(|source| (source.alias, FIRST_LABEL)).collect()
}

/// Colours the same sources by the order of their `looks`.
fn ranked(colours: &Colours, looks: &[impl Ord]) -> Colours {
    let kinds = looks.iter().sorted().dedup().collect_vec();
    let ranks = looks.iter().map(|look| FIRST_LABEL + kinds.partition_point(|kind| *kind < look) as u32);
    colours.keys().copied().zip(ranks).collect()
}

fn least(select: &Select, colours: Colours, tries: &mut usize) -> Select {
    let colours = refined(select, colours);
    let Some(tied) = colours.values().duplicates().min().copied() else { return Painter(&colours).statement(select) };
    let mut forms = Vec::new();
    for (alias, _) in colours.iter().filter(|(_, colour)| **colour == tied) {
        if !forms.is_empty() {
            let Some(left) = tries.checked_sub(1) else { break };
            *tries = left;
        }
        forms.push(least(select, singled_out(&colours, *alias), tries));
    }
    forms.into_iter().min().unwrap_or_else(|| select.clone())
}

/// Splits each colour by how the statement looks from each of its sources, until none splits.
fn refined(select: &Select, mut colours: Colours) -> Colours {
    loop {
        let counts = colours.values().copied().counts();
        let look =
            |alias, colour| (counts[&colour] > 1).then(|| Painter(&singled_out(&colours, alias)).statement(select));
        let looks = colours.iter().map(|(alias, colour)| (*colour, look(*alias, *colour))).collect_vec();
        colours = ranked(&colours, &looks);
        if colours.values().unique().count() == counts.len() {
            return colours;
        }
    }
}

fn singled_out(colours: &Colours, alias: Alias) -> Colours {
    let mut colours = colours.clone();
    colours.insert(alias, FIRST_LABEL - 1);
    colours
}

/// Puts colours in place of aliases. It must not simplify: two sources of one colour are still two sources.
struct Painter<'a>(&'a Colours);

impl Painter<'_> {
    fn statement(&self, select: &Select) -> Select {
        let mut painted = self.select(select);
        painted.outputs.sort();
        painted
    }

    fn select(&self, select: &Select) -> Select {
        select.map(&mut |term| self.term(term), &|alias| self.alias(alias), &|mut level| {
            for source in &mut level.from {
                if let Relation::Derived(arms) = &mut source.relation {
                    arms.sort();
                }
            }
            level.from.sort();
            level.group_by.sort();
            level
        })
    }

    fn term(&self, term: &Expr) -> Expr {
        match term {
            Expr::Column(column) => Expr::Column(Column { alias: self.alias(column.alias), ..*column }),
            Expr::Apply(op @ (Op::And | Op::Or | Op::Eq), args) => {
                Expr::Apply(op.clone(), args.iter().map(|arg| self.term(arg)).sorted().collect())
            }
            Expr::Apply(op, args) => Expr::Apply(op.clone(), args.iter().map(|arg| self.term(arg)).collect()),
            _ => term.map_subquery(|select| self.select(select)).unwrap_or_else(|| term.clone()),
        }
    }

    fn alias(&self, alias: Alias) -> Alias {
        self.0.get(&alias).map_or(alias, |colour| Alias(*colour))
    }
}
