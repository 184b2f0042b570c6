//! Encodes `GROUP BY` and aggregates.

use ote_model::{Aggregate, Expr, Select, Type, undetermined};
use z3::ast::{Bool, Int};

use super::encoder::Encoder;
use super::relational::same_rows;
use super::scope::{Members, Scope};
use super::sym::{Data, Sym, all, any, constant, count, not};

impl Encoder {
    /// One member for each group that passes `HAVING`, with the group in its scope.
    pub(super) fn groups(&mut self, select: &Select, members: Members, outer: &Scope) -> Members {
        if select.group_by.is_empty() {
            let scope = self.one_group(select, members, outer);
            return vec![(self.having(select, &scope), scope)];
        }
        let groups = members.iter().enumerate().map(|(n, (holds, scope))| {
            let scope = self.group_of(select, scope, &members);
            let first = not(&any(scope.group[..n].iter().map(|(earlier, _)| earlier.clone())));
            (all([holds.clone(), first, self.having(select, &scope)]), scope)
        });
        groups.collect()
    }

    /// The scope of a query that has aggregates and no `GROUP BY`.
    pub(super) fn one_group(&self, select: &Select, members: Members, outer: &Scope) -> Scope {
        let mut scope = outer.grouping(members);
        scope.bounded = undetermined(select, &[], &self.schema).is_empty();
        scope
    }

    pub(super) fn group_of(&mut self, select: &Select, member: &Scope, members: &Members) -> Scope {
        let mut key = |scope: &Scope| select.group_by.iter().map(|term| self.term(term, scope)).collect::<Vec<_>>();
        let own = key(member);
        let peers =
            members.iter().map(|(holds, peer)| (all([holds.clone(), same_rows(&own, &key(peer))]), peer.clone()));
        member.grouping(peers.collect())
    }

    pub(super) fn having(&mut self, select: &Select, scope: &Scope) -> Bool {
        self.is(select.having.as_ref().unwrap_or(&Expr::TRUE), true, scope)
    }

    pub(super) fn aggregate(&mut self, function: Aggregate, distinct: bool, arg: Option<&Expr>, scope: &Scope) -> Sym {
        let mut values: Vec<(Bool, Sym)> = Vec::new();
        for (holds, member) in scope.group.iter() {
            let value = self.term(arg.unwrap_or(&Expr::TRUE), member);
            let earlier = values.iter().filter(|_| distinct);
            let repeated = any(earlier.map(|(counted, other)| all([counted.clone(), other.matches(&value)])));
            values.push((all([holds.clone(), not(&value.null), not(&repeated)]), value));
        }
        let counted = || values.iter().map(|(counted, _)| counted.clone());
        let ty = arg.map_or(Type::Integer, |arg| arg.sort().ty);
        let first = || values.iter().rev().fold(Sym::null(ty), |rest, (counted, value)| value.or_else(counted, &rest));
        match function {
            Aggregate::Count | Aggregate::Sum if self.open_ended && !scope.bounded => {
                let ty = if function == Aggregate::Sum && ty == Type::Real { ty } else { Type::Integer };
                let (total, some) = (Sym { ty, null: constant(false), data: Data::fresh(ty) }, any(counted()));
                if function == Aggregate::Sum {
                    return Sym { null: not(&some), ..total };
                }
                let number = total.number(ty);
                self.solver.assert(some.ite(&number.ge(count(counted())), &number.eq(Int::from_i64(0))));
                total
            }
            Aggregate::Count => Sym::from_number(Type::Integer, count(counted()), constant(false)),
            Aggregate::Sum => {
                let (ty, zero) = (if ty == Type::Real { ty } else { Type::Integer }, Int::from_i64(0));
                let terms = values.iter().map(|(counted, value)| counted.ite(&value.number(ty), &zero));
                Sym::from_number(ty, Int::add(&terms.chain([zero.clone()]).collect::<Vec<_>>()), not(&any(counted())))
            }
            Aggregate::Min | Aggregate::Max if !matches!(ty, Type::Text | Type::Other) => {
                values.iter().fold(Sym::null(ty), |best, (counted, value)| {
                    let (new, old) = (value.data.code(), best.data.code());
                    let better = if function == Aggregate::Min { new.lt(&old) } else { new.gt(&old) };
                    value.or_else(&all([counted.clone(), any([best.null.clone(), better])]), &best)
                })
            }
            // Over a single row, each of the others is that row's value.
            _ => {
                self.hint(count(counted()).le(Int::from_i64(1)));
                let ty = if function == Aggregate::Avg { Type::Real } else { ty };
                Sym { null: not(&any(counted())), ..self.unknown(ty, Some(&first())) }
            }
        }
    }
}
