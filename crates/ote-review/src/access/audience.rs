//! The kind of user whom one way of a view lets at its rows.

use std::collections::BTreeSet;
use std::fmt;

use itertools::Itertools;
use ote_model::{Alias, Expr, Op, linked};
use ote_policy::{english, is_identity, list, names_user};

use crate::shape::{Shape, is_join, is_presence, is_secret, names_principal};
use crate::text::abridged;

/// The widest come first.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Audience {
    Visitor,
    User,
    /// Whoever has these secrets.
    Bearer(String),
    /// A user with a privilege that has nothing to do with the row.
    Holder(Standing),
    /// A user whom other rows tie to it.
    Member(Standing),
    /// Whoever meets these definitions.
    Named(String),
    Owner,
    /// The condition has too many ways to list.
    Unsorted,
}

/// What a user must have.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Standing {
    /// Those with a row that names the user, other than the account.
    pub tables: Vec<String>,
    pub privileges: Vec<String>,
}

impl Audience {
    pub fn of(way: &Shape, rows: &BTreeSet<Alias>, signed_in: bool) -> Self {
        let near = linked(rows.clone(), way.conditions.iter().copied());
        let definitions = way.definitions.iter().filter(|source| source.arms().iter().any(|arm| arm.any(is_identity)));
        let definitions = list(definitions.filter_map(|source| Some(&source.label.as_ref()?.name)).sorted().dedup());
        let asked = way.conditions.iter().filter(|test| asks_who(test, true) && !is_session(way, test)).collect_vec();
        let tied = asked.iter().any(|test| !test.aliases().is_disjoint(&near));
        let standing = Standing::of(way, &asked);
        let secrets = way.conditions.iter().flat_map(|test| test.parts()).filter(|term| is_secret(term));
        let secrets = secrets.filter_map(|term| if let Expr::Param(param) = term { param.presented() } else { None });
        let secrets = list(secrets.map(english::words).sorted().dedup());
        match () {
            _ if rows.iter().any(|row| way.is_own(*row)) => Self::Owner,
            _ if !definitions.is_empty() => Self::Named(definitions),
            _ if way.conditions.iter().any(|test| way.is_choice(test)) => Self::Unsorted,
            _ if tied => Self::Member(standing),
            _ if !standing.tables.is_empty() || !standing.privileges.is_empty() => Self::Holder(standing),
            _ if !secrets.is_empty() => Self::Bearer(secrets),
            _ if signed_in || way.select.any(is_identity) => Self::User,
            _ => Self::Visitor,
        }
    }

    /// Whether anybody can be one, at most by signing up.
    pub fn is_stranger(&self) -> bool {
        matches!(self, Self::Visitor | Self::User)
    }

    pub fn is_privileged(&self) -> bool {
        match self {
            Self::Holder(_) | Self::Named(_) | Self::Unsorted => true,
            Self::Member(standing) => !standing.privileges.is_empty(),
            _ => false,
        }
    }
}

impl Standing {
    fn of(way: &Shape, asked: &[&&Expr]) -> Self {
        let tables = asked.iter().filter(|test| !way.is_sign_in(test)).flat_map(|test| {
            let naming = test.parts().into_iter().filter(|part| part.sides().is_some() && part.any(is_identity));
            naming.flat_map(Expr::free_columns).filter_map(|column| way.select.tables_by_alias().remove(&column.alias))
        });
        let privileges =
            way.conditions.iter().filter(|test| is_privilege(way, test)).map(|test| {
                if test.disjuncts().len() > 1 { format!("({})", way.words(test)) } else { way.words(test) }
            });
        Self {
            tables: tables.map(ToString::to_string).sorted().dedup().collect(),
            privileges: privileges.sorted().dedup().collect(),
        }
    }
}

/// A test of a row that names the user, or of the roles that such a row has, which an ordinary user fails.
pub fn is_privilege(way: &Shape, condition: &Expr) -> bool {
    let (read, personal) = (condition.aliases(), way.personal());
    let is_shown = |alias: &Alias| way.node(*alias).is_some_and(|node| node.shows_content() && !node.shown.is_empty());
    let is_standing = |alias: &Alias| {
        let table = way.node(*alias).map_or("", |node| &node.table.name);
        let is_account =
            way.conditions.iter().filter_map(|it| names_user(it)).any(|it| it.alias == *alias && way.is_key(&it));
        let is_near = || !way.component(*alias).is_disjoint(&personal);
        is_account
            || (crate::names::is_membership(table) && is_near() && (personal.contains(alias) || !is_shown(alias)))
    };
    let is_lack = matches!(condition, Expr::Apply(Op::Not | Op::IsNull, _));
    let is_routine = is_lack || is_join(condition) || is_presence(condition) || way.is_sign_in(condition);
    let is_excluded = is_routine || condition.any(|term| is_identity(term) || is_secret(term));
    !is_excluded && !read.is_empty() && read.iter().all(is_standing)
}

/// A stranger passes `user_id <> :MyUserId`, and a test that nobody has blocked them.
pub fn asks_who(condition: &Expr, holds: bool) -> bool {
    match condition {
        Expr::Apply(Op::Not, parts) => parts.iter().any(|part| asks_who(part, !holds)),
        Expr::Apply(Op::And | Op::Or, parts) => parts.iter().any(|part| asks_who(part, holds)),
        Expr::Exists(select) if select.from.iter().all(|it| it.table_name().is_some()) => {
            asks_who(&select.filter, holds)
        }
        test => holds && test.any(is_identity),
    }
}

/// Everybody who is signed in has such a row.
fn is_session(way: &Shape, condition: &Expr) -> bool {
    let is_cookie = |term: &Expr| matches!(term, Expr::Param(param) if param.name.starts_with("MySession"));
    let alias = names_principal(condition).map(|column| column.alias);
    way.conditions.iter().any(|test| test.any(is_cookie) && names_principal(test).map(|it| it.alias) == alias)
        && alias.and_then(|alias| way.node(alias)).is_some_and(|node| node.shown.is_empty())
}

/// As the subject of a sentence, in lower case.
impl fmt::Display for Audience {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let rows = |it: &Standing| list(it.tables.iter().map(|table| english::one(&english::singular(table))));
        let privileges = |it: &Standing| match it.privileges.as_slice() {
            [] => String::new(),
            tests => format!(" where `{}`", abridged(tests.join(" AND "))),
        };
        match self {
            Self::Visitor => write!(out, "a visitor"),
            Self::User => write!(out, "any signed-in user"),
            Self::Bearer(secrets) => write!(out, "whoever presents the {secrets}"),
            Self::Holder(it) if it.tables.is_empty() => write!(out, "any user{}", privileges(it)),
            Self::Holder(it) => write!(out, "any user with {}{}", rows(it), privileges(it)),
            Self::Member(it) if it.tables.is_empty() => {
                write!(out, "a user whose account is tied to the row{}", privileges(it))
            }
            Self::Member(it) => write!(out, "a user who is tied to the row by {}{}", rows(it), privileges(it)),
            Self::Named(names) => write!(out, "whoever meets {names}"),
            Self::Owner => write!(out, "the owner"),
            Self::Unsorted => write!(out, "whoever meets a long condition"),
        }
    }
}
