//! Aliases that depend only on the shape of a statement.

use ote_model::{Alias, Column, Expr, Join, Order, Relation, Select, Source};

/// Numbers the sources from 0, each query's own before those of its subqueries.
///
/// Unlike [`Select::renumber`] it follows scopes, so two copies of one subquery end up with different aliases.
/// Columns of no source get the highest alias.
pub fn number_aliases(select: &Select) -> Select {
    Numbering::default().select(select)
}

#[derive(Default)]
struct Numbering {
    visible: Vec<(Alias, Alias)>,
    next: u32,
}

impl Numbering {
    fn select(&mut self, select: &Select) -> Select {
        let (outer, first) = (self.visible.len(), self.next);
        self.next += select.from.len() as u32;
        let relations: Vec<_> = select.from.iter().map(|source| self.relation(&source.relation)).collect();
        self.visible.extend(select.from.iter().zip(first..).map(|(source, new)| (source.alias, Alias(new))));
        let outputs = self.terms(&select.outputs);
        let from = select.from.iter().zip(relations).zip(first..).map(|((source, relation), new)| {
            let join = source.on().map_or(Join::Inner, |on| Join::Left(self.term(on)));
            Source { alias: Alias(new), relation, join, label: source.label.clone() }
        });
        let numbered = Select {
            outputs,
            from: from.collect(),
            filter: self.term(&select.filter),
            distinct: select.distinct,
            group_by: self.terms(&select.group_by),
            having: select.having.as_ref().map(|term| self.term(term)),
            order_by: select.order_by.iter().map(|order| Order { by: self.term(&order.by), ..*order }).collect(),
            limit: select.limit.as_ref().map(|term| self.term(term)),
            offset: select.offset.as_ref().map(|term| self.term(term)),
        };
        self.visible.truncate(outer);
        numbered
    }

    fn relation(&mut self, relation: &Relation) -> Relation {
        match relation {
            Relation::Table(_) => relation.clone(),
            Relation::Derived(arms) => Relation::Derived(arms.iter().map(|arm| self.select(arm)).collect()),
        }
    }

    fn terms(&mut self, terms: &[Expr]) -> Vec<Expr> {
        terms.iter().map(|term| self.term(term)).collect()
    }

    fn term(&mut self, term: &Expr) -> Expr {
        term.rewrite(&mut |expr| match expr {
            Expr::Column(column) => {
                let found = self.visible.iter().rfind(|(old, _)| *old == column.alias);
                Some(Expr::Column(Column { alias: found.map_or(Alias(u32::MAX), |(_, new)| *new), ..*column }))
            }
            Expr::Exists(select) => Some(Expr::exists(self.select(select))),
            Expr::Scalar(select) => Some(Expr::Scalar(Box::new(self.select(select)))),
            _ => None,
        })
    }
}
