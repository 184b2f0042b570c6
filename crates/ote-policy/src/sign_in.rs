//! Ties views to the user, where a cookie names a row of sessions and that row names the user.

use ote_model::{Alias, Expr, Join, Name, ParamKind, Schema, Select, Source, Table, View};
use serde::Deserialize;

use crate::tidy;

/// The row of `sessions` whose `key` is the session parameter `cookie` has `:MyUserId` as its `owner`, and a request
/// has that parameter only if there is such a row. Handlers and enforcement both give their parameters so.
#[derive(Clone, Debug, Deserialize)]
pub struct SignIn {
    sessions: Name,
    key: Name,
    cookie: Name,
    owner: Name,
    users: Name,
}

impl SignIn {
    /// The view with `:MyUserId` in place of the session's owner, and without the session if it needs no more of it.
    #[must_use]
    pub fn tie(&self, view: View, schema: &Schema) -> View {
        let tie = |select: Select, source: &Source| self.through(&select, source, schema).unwrap_or(select);
        let tied = view.select.from.iter().fold(view.select.clone(), tie);
        if tied == view.select { view } else { View { select: tidy(&tied, schema).unwrap_or(tied), ..view } }
    }

    fn through(&self, select: &Select, source: &Source, schema: &Schema) -> Option<Select> {
        let (sessions, users) = (schema.table(&self.sessions)?, schema.table(&self.users)?);
        let &[id] = users.primary_key.as_slice() else { return None };
        let column = |name: &str| Some(sessions.column(source.alias, sessions.position(name)?));
        let (key, owner) = (column(&self.key)?, column(&self.owner)?);
        let is_session = source.join == Join::Inner && source.table_name() == Some(&sessions.name);
        let lookup = select.filter.conjuncts().iter().find(|test| is_session && self.finds(test, &key))?;

        let me = Expr::Param(ote_model::Param::session("MyUserId", users.columns[id].sort.ty));
        let others = Expr::and(select.filter.conjuncts().iter().filter(|test| *test != lookup).cloned());
        let rest = Select { filter: others, ..select.clone() };
        let mut tied = rest.rewrite(&mut |term| (*term == owner).then(|| me.clone()));
        if !tied.any(|term| matches!(term, Expr::Column(column) if column.alias == source.alias)) {
            return Some(with_user(tied, source.alias, users, id, me));
        }
        // The row must show whose it is, for that is how `:MyUserId` is known.
        tied.outputs.clone_from(&select.outputs);
        let owned = rest.filter.any(|term| *term == owner).then(|| owner.equals(me));
        tied.filter = Expr::and([tied.filter, lookup.clone()].into_iter().chain(owned));
        Some(tied)
    }

    fn finds(&self, test: &Expr, key: &Expr) -> bool {
        let bare = |side: &'_ Expr| side.unlowered().unwrap_or(side).clone();
        let is_cookie =
            |side: Expr| matches!(side, Expr::Param(it) if it.kind == ParamKind::Session && it.name == self.cookie);
        test.sides()
            .is_some_and(|(a, b)| [(a, b), (b, a)].into_iter().any(|(a, b)| bare(a) == *key && is_cookie(bare(b))))
    }
}

/// A visitor has no such row.
fn with_user(mut select: Select, alias: Alias, users: &Table, id: usize, me: Expr) -> Select {
    select.from.iter_mut().filter(|it| it.alias == alias).for_each(|it| *it = Source::table(alias, &users.name));
    Select { filter: Expr::and([select.filter, users.column(alias, id).equals(me)]), ..select }
}
