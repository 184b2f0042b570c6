//! Gives a secret in the request a session parameter, so that a test against it stays in the view.

use std::collections::BTreeMap;

use itertools::Itertools;
use ote_model::{Atom, AtomId, Catalog, ColumnDef, Expr, Name, Op, PRESENTED, Param, Schema, Secrets, Select, Type};

struct Presenter<'a> {
    catalog: &'a Catalog,
    secrets: &'a Secrets,
    schema: &'a Schema,
    /// By what the request gives.
    names: BTreeMap<Expr, String>,
}

/// The catalog for what a handler shows and changes. A user can choose any other request parameter.
pub fn with_presented(catalog: &Catalog, secrets: &Secrets, schema: &Schema) -> Catalog {
    let mut presenter = Presenter { catalog, secrets, schema, names: BTreeMap::new() };
    catalog.rewritten(|atom, select, term| presenter.term(atom, select, term))
}

impl<'a> Presenter<'a> {
    fn term(&mut self, atom: AtomId, select: Option<&Select>, term: &Expr) -> Option<Expr> {
        let is_test = self.secrets.tests.contains(&atom) && *self.catalog.atom(atom) == Atom::Branch(term.clone());
        let sides = term.sides().into_iter().flat_map(|(a, b)| [(a, b), (b, a)]);
        for (given, stored) in sides.filter(|(given, stored)| is_given(given) && !stored.any(is_computed)) {
            let columns = stored.parts().into_iter().filter_map(|part| self.column(part, select)).collect_vec();
            let signed = self.is_signed(given);
            if let Some(def) = columns.iter().find(|def| is_test || signed || def.is_secret()) {
                let name = format!("{}{}", if signed { "Signed" } else { "" }, camel(&def.name));
                return Some(stored.clone().equals(self.param(given, &name, given.sort().ty)));
            }
        }
        if is_test && term.any(Expr::is_request) {
            let is_password = matches!(term, Expr::Apply(Op::Ruby(name, _), _) if is_of_password(name));
            return Some(self.param(term, if is_password { "Password" } else { "Secret" }, Type::Boolean));
        }
        // A test of the request alone stays the user's choice.
        let is_used = select.is_some() || !self.catalog.needs(atom).is_empty();
        (is_used && is_given(term) && term.sort().ty != Type::Boolean && self.is_signed(term))
            .then(|| self.param(term, "SignedValue", term.sort().ty))
    }

    fn is_signed(&self, given: &Expr) -> bool {
        given.any(
            |part| matches!(part, Expr::Param(param) if part.is_request() && self.secrets.signed.contains(&param.name)),
        )
    }

    fn column(&self, term: &Expr, select: Option<&Select>) -> Option<&'a ColumnDef> {
        let (table, at): (&Name, _) = match term.field() {
            Some(field) => {
                self.catalog.query(field.query).stored(&self.catalog.query(field.query).outputs[field.index])?
            }
            None => select?.stored(term)?,
        };
        self.schema.table(table)?.columns.get(at)
    }

    /// Each thing that is given keeps the first name that it gets, and shares it with no other.
    fn param(&mut self, given: &Expr, name: &str, ty: Type) -> Expr {
        let numbered =
            (1..).map(|n| if n == 1 { format!("{PRESENTED}{name}") } else { format!("{PRESENTED}{name}{n}") });
        let free = { numbered }.find(|name| !self.names.values().contains(name)).unwrap_or_default();
        Expr::Param(Param::session(self.names.entry(given.clone()).or_insert(free), ty))
    }
}

/// Whether it comes from the request alone.
fn is_given(term: &Expr) -> bool {
    term.any(Expr::is_request)
        && !term.any(|part| part.column().is_some() || part.field().is_some() || part.is_subquery())
}

fn is_of_password(name: &str) -> bool {
    name.lines().next().is_some_and(|step| step.contains("password"))
}

fn is_computed(term: &Expr) -> bool {
    matches!(term, Expr::Apply(Op::Ruby(..), _))
}

fn camel(name: &str) -> String {
    let words = name.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    words.map(|word| word[..1].to_uppercase() + &word[1..]).collect()
}
