//! Encodes joins: the rows of a query, spelled out over the bounded tables.

use ote_model::{Expr, Join, Relation, Select, Source, Type, Value};
use z3::ast::{Bool, Int};

use super::encoder::Encoder;
use super::scope::{Candidate, Members, RowRef, Scope};
use super::sym::{Sym, all, any, constant, count, implies, not};

impl Encoder {
    pub(super) fn exists(&mut self, select: &Select, scope: &Scope) -> Bool {
        if select.is_plain() {
            any(self.members(select, scope).into_iter().map(|(holds, _)| holds))
        } else {
            any(self.results(select, scope).into_iter().map(|(holds, _)| holds))
        }
    }

    pub(super) fn scalar(&mut self, select: &Select, scope: &Scope) -> Sym {
        let results = self.results(select, scope);
        results.iter().rev().fold(Sym::null(Type::Other), |rest, (holds, row)| row[0].or_else(holds, &rest))
    }

    /// Every combination of source rows, with the condition under which it passes the filter.
    pub(super) fn members(&mut self, select: &Select, outer: &Scope) -> Members {
        let mut waiting: Vec<&Source> = select.from.iter().collect();
        let mut conjuncts: Vec<&Expr> = select.filter.conjuncts().iter().collect();
        let mut members = vec![(constant(true), outer.clone())];
        loop {
            for conjunct in conjuncts.extract_if(.., |conjunct| !reads(conjunct, &waiting)) {
                for (holds, scope) in &mut members {
                    *holds = all([holds.clone(), self.is(conjunct, true, scope)]);
                }
            }
            members.retain(|(holds, _)| holds.as_bool() != Some(false));
            let rank = |source: &Source| (source.join != Join::Inner, self.key(source, &conjuncts, &waiting).is_none());
            let Some(next) = (0..waiting.len()).min_by_key(|n| rank(waiting[*n])) else { return members };
            let key = self.key(waiting[next], &conjuncts, &waiting);
            conjuncts.retain(|conjunct| Some(*conjunct) != key);
            let source = waiting.remove(next);
            let rows = self.candidates(source, outer);
            members = members.iter().flat_map(|member| self.join(member, source, &rows, key)).collect();
        }
    }

    /// A conjunct that picks at most one row of an inner source, given the sources already joined.
    fn key<'a>(&self, source: &Source, conjuncts: &[&'a Expr], waiting: &[&Source]) -> Option<&'a Expr> {
        let picks = |conjunct: &&Expr| source.join == Join::Inner && self.picks_one(source, conjunct, waiting);
        conjuncts.iter().copied().find(picks)
    }

    fn picks_one(&self, source: &Source, conjunct: &Expr, waiting: &[&Source]) -> bool {
        let (Some(table), Some((a, b))) = (source.table_name(), conjunct.sides()) else { return false };
        [(a, b), (b, a)].into_iter().any(|(own, other)| {
            matches!(own, Expr::Column(column)
                if column.alias == source.alias && self.schema.keys(table).any(|key| key == [column.index]))
                && !reads(other, waiting)
        })
    }

    /// A join on a key chooses a row instead of multiplying the combinations.
    fn join(&mut self, member: &(Bool, Scope), source: &Source, rows: &[Candidate], key: Option<&Expr>) -> Members {
        let (holds, scope) = member;
        let mut rows = self.matching(source, rows, key, scope);
        let keyed = match &source.join {
            Join::Left(on) => on.conjuncts().iter().any(|conjunct| self.picks_one(source, conjunct, &[source])),
            Join::Inner => key.is_some(),
        };
        if keyed {
            rows = vec![(any(rows.iter().map(|(matches, _)| matches.clone())), RowRef::Choice(rows.into()))];
        }
        rows.into_iter().map(|(matches, row)| (all([holds.clone(), matches]), scope.with(source.alias, row))).collect()
    }

    /// The rows that meet the source's own join condition, and for a left join the missing row.
    pub(super) fn matching(
        &mut self,
        source: &Source,
        rows: &[Candidate],
        key: Option<&Expr>,
        scope: &Scope,
    ) -> Vec<Candidate> {
        let condition = source.on().or(key).unwrap_or(&Expr::TRUE);
        let rows = rows.iter().map(|(present, row)| {
            (all([present.clone(), self.is(condition, true, &scope.with(source.alias, row.clone()))]), row.clone())
        });
        let mut rows: Vec<_> = rows.filter(|(matches, _)| matches.as_bool() != Some(false)).collect();
        if source.join != Join::Inner {
            rows.push((not(&any(rows.iter().map(|(matches, _)| matches.clone()))), RowRef::Missing));
        }
        rows
    }

    pub(super) fn candidates(&mut self, source: &Source, outer: &Scope) -> Vec<Candidate> {
        match &source.relation {
            Relation::Table(name) => {
                let (table, rows) = self.database.open(name);
                rows.into_iter().enumerate().map(|(row, present)| (present, RowRef::Stored { table, row })).collect()
            }
            Relation::Derived(arms) => {
                let results = arms.iter().flat_map(|arm| self.results(arm, outer));
                results.map(|(holds, row)| (holds, RowRef::Derived(row.into()))).collect()
            }
        }
    }

    /// The output rows of a subquery.
    fn results(&mut self, select: &Select, outer: &Scope) -> Vec<(Bool, Vec<Sym>)> {
        let members = self.members(select, outer);
        let members = if select.is_aggregate() { self.groups(select, members, outer) } else { members };
        let mut rows: Vec<(Bool, Vec<Sym>)> = Vec::new();
        for (holds, scope) in members {
            let row: Vec<_> = select.outputs.iter().map(|output| self.term(output, &scope)).collect();
            let earlier = rows.iter().filter(|_| select.distinct);
            let repeated = any(earlier.map(|(kept, other)| all([kept.clone(), same_rows(&row, other)])));
            rows.push((all([holds, not(&repeated)]), row));
        }
        if select.limit.is_some() || select.offset.is_some() {
            self.window(select, &mut rows, outer);
        }
        rows
    }

    /// Order is not encoded. Any rows may be the ones that a `LIMIT` keeps, and the guess is that all are.
    fn window(&mut self, select: &Select, rows: &mut [(Bool, Vec<Sym>)], outer: &Scope) {
        let mut number = |term: &Option<Expr>, absent| {
            self.term(term.as_ref().unwrap_or(&Expr::Lit(Value::Integer(absent))), outer).number(Type::Integer)
        };
        let (limit, offset) = (number(&select.limit, i64::from(i32::MAX)), number(&select.offset, 0));
        let zero = Int::from_i64(0);
        let left = count(rows.iter().map(|(holds, _)| holds.clone())) - offset;
        let size = left.lt(&zero).ite(&zero, &left.gt(&limit).ite(&limit, &left));
        for (holds, _) in rows.iter_mut() {
            let kept = Bool::fresh_const("kept");
            self.solver.assert(implies(&kept, holds.clone()));
            self.hint(implies(holds, kept.clone()));
            *holds = kept;
        }
        self.solver.assert(count(rows.iter().map(|(kept, _)| kept.clone())).eq(&size));
    }
}

pub fn same_rows(a: &[Sym], b: &[Sym]) -> Bool {
    all(a.iter().zip(b).map(|(a, b)| a.same(b)))
}

fn reads(expr: &Expr, sources: &[&Source]) -> bool {
    expr.any(|expr| matches!(expr, Expr::Column(column) if sources.iter().any(|source| source.alias == column.alias)))
}
