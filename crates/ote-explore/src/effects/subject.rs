//! What is known of a handler's terms and atoms once its search is over.

use itertools::Itertools;
use ote_model::{Atom, AtomId, Catalog, Expr, Literal, Name, Op, Param, ParamKind, QueryId, Schema, Type};

use crate::recorder::{Knowledge, Term, allowed_values, origin};

pub struct Subject<'a> {
    pub schema: &'a Schema,
    pub knowledge: Knowledge,
    /// Whether the search left out decisions that a verdict calls irrelevant.
    pub has_verdicts: bool,
    terms: Vec<Expr>,
    /// By term, whether each of its values is a decision, as a boolean's are.
    finite: Vec<bool>,
}

impl<'a> Subject<'a> {
    pub fn new(terms: Vec<Expr>, mut knowledge: Knowledge, catalog: &Catalog, schema: &'a Schema) -> Self {
        knowledge.secrets.add_plain_tests(catalog);
        let finite = terms.iter().map(|term| is_finite(term, catalog, schema)).collect();
        Self { schema, knowledge, has_verdicts: false, terms, finite }
    }

    /// None unless it was met during the search, and comes from the database.
    pub fn stored(&self, term: Term) -> Option<&Expr> {
        self.terms.get(term.0 as usize).filter(|expr| expr.any(|part| part.field().is_some()))
    }

    pub fn is_finite(&self, term: Term) -> bool {
        self.finite.get(term.0 as usize) == Some(&true)
    }

    /// Whether the user decides the atom, with nothing that they must have been given.
    pub fn is_choice(&self, atom: AtomId, catalog: &Catalog) -> bool {
        let Atom::Branch(test) = catalog.atom(atom) else { return false };
        let is_fact =
            |part: &Expr| matches!(part, Expr::Field(_) | Expr::Param(Param { kind: ParamKind::Session, .. }));
        let is_beyond_them = test.is_hurdle() || self.knowledge.secrets.tests.contains(&atom);
        test.any(Expr::is_request) && !test.any(is_fact) && !is_beyond_them
    }

    /// The choices among `atoms` that say nothing of which rows the others, or `query`, are about.
    pub fn free_choices(&self, atoms: &[AtomId], rows: &[Literal], catalog: &Catalog) -> Vec<AtomId> {
        let (choices, facts): (Vec<_>, Vec<_>) = atoms.iter().copied().partition(|atom| self.is_choice(*atom, catalog));
        let facts =
            catalog.closure(facts.into_iter().map(|atom| Literal { atom, holds: true }).chain(rows.iter().copied()));
        let bound = facts.iter().flat_map(|fact| requested(catalog.parts(fact.atom))).collect_vec();
        let is_free = |atom: &AtomId| {
            matches!(catalog.atom(*atom), Atom::Branch(Expr::Apply(Op::IsNull, _)))
                || requested(catalog.parts(*atom)).all(|name| !bound.contains(&name))
        };
        choices.into_iter().filter(is_free).collect()
    }
}

/// The names of the request parameters among the terms.
pub fn requested<'a>(parts: impl IntoIterator<Item = &'a Expr>) -> impl Iterator<Item = &'a Name> {
    parts.into_iter().filter_map(|part| match part {
        Expr::Param(param) if param.kind == ParamKind::Request => Some(&param.name),
        _ => None,
    })
}

pub fn is_finite(term: &Expr, catalog: &Catalog, schema: &Schema) -> bool {
    term.field().is_some()
        && (term.sort().ty == Type::Boolean
            || origin(catalog, term).is_some_and(|(table, at)| allowed_values(schema, table, at).is_some()))
}

/// The queries whose rows the terms read.
pub fn rows_of<'a>(terms: impl IntoIterator<Item = &'a Expr>) -> Vec<QueryId> {
    let fields = terms.into_iter().flat_map(Expr::parts).filter_map(Expr::field);
    fields.map(|field| field.query).sorted().dedup().collect()
}
