//! All that the handlers let users do, each access with its evidence.

use std::collections::BTreeSet;

use itertools::Itertools;
use ote_model::marks::COMPUTED;
use ote_model::{Change, ColumnDef, Name, Schema, Type};
use ote_policy::list;

use crate::access::{Access, Action, Audience, Ownership};
use crate::evidence::{Evidence, Sign, Step, Store, ViewEvidence, Witness, is_request, last_key};

/// A view with only these marks lets nobody in whom the code does not.
const HARMLESS: [&str; 3] = ["a LIMIT ", "a condition on the request parameter ", "one case of an OR "];

pub struct Survey<'a> {
    pub store: &'a Store,
    pub schema: &'a Schema,
    pub ownership: Ownership<'a>,
    pub all: Vec<Seen<'a>>,
}

/// An access through one handler.
pub struct Seen<'a> {
    pub access: Access<'a>,
    pub evidence: &'a Evidence,
    pub own: &'a ViewEvidence,
}

impl<'a> Survey<'a> {
    pub fn new(store: &'a Store, schema: &'a Schema) -> Self {
        let all = store.all().flat_map(|(evidence, own)| Seen::all(evidence, own, schema)).collect();
        Self { store, schema, ownership: Ownership::new(store.all().map(|(_, own)| &own.view.select), schema), all }
    }

    /// What is shown or written.
    pub fn effects(&self) -> impl Iterator<Item = &Seen<'a>> {
        self.all.iter().filter(|seen| seen.access.action != Action::Read)
    }
}

impl<'a> Seen<'a> {
    pub fn all(evidence: &'a Evidence, own: &'a ViewEvidence, schema: &'a Schema) -> Vec<Self> {
        let accesses = Access::all(&own.view.select, own.view.effect, evidence.signed_in, schema);
        accesses.into_iter().map(|access| Self { access, evidence, own }).collect()
    }

    pub fn witness(&self) -> Option<&'a Witness> {
        self.own.witness.as_ref()
    }

    fn steps(&self) -> impl Iterator<Item = &'a Step> + use<'a> {
        self.witness().into_iter().flat_map(|witness| witness.conditions.iter().chain([&witness.query]))
    }

    /// Whether the view may lack a condition that the code has.
    pub fn is_broader(&self) -> bool {
        self.own.view.approximations.iter().any(|mark| HARMLESS.iter().all(|start| !mark.starts_with(start)))
    }

    /// Whether it may have what was only read or tested.
    pub fn is_supposed(&self) -> bool {
        self.own.view.is_supposed() || self.own.view.approximations.contains(COMPUTED)
    }

    /// Whether a plain request has had its effect, and nothing that the view leaves out can explain that.
    pub fn is_certain(&self) -> bool {
        let is_whole = self.access.way.exact && !self.is_broader();
        self.witness().filter(|witness| witness.issued.is_some()).is_some_and(|witness| match self.access.audience {
            Audience::User if self.access.action != Action::Read => {
                witness.demonstration.is_some()
                    && (is_whole || (self.is_witnessed() && !matches!(witness.sign, Sign::Status(_))))
            }
            _ => is_whole && witness.unmet.is_empty(),
        })
    }

    /// Whether the witness is of this very access. It may be of another table of the view, or only of a decision.
    pub fn is_witnessed(&self) -> bool {
        let table = self.access.table;
        let printed = self.witness().map_or("", |witness| &witness.query.text).split(", ").collect_vec();
        let is_printed = |at: usize| printed.contains(&&*format!("{}.{}", table.name, table.columns[at].name));
        self.access.action != Action::See || self.news().into_iter().any(is_printed)
    }

    /// Its content, but for the columns that the request itself has named the row by.
    pub fn news(&self) -> BTreeSet<usize> {
        let table = self.access.table;
        let is_named = |at: &usize| {
            let column = format!("{}.{}", table.name, table.columns[*at].name);
            self.access.action == Action::See && self.steps().any(|step| step.named.contains_key(&column))
        };
        self.access.content().into_iter().filter(|at| !is_named(at)).collect()
    }

    /// The lookups by which the request chooses the row, or one that it belongs to.
    pub fn lookups(&self) -> impl Iterator<Item = (&'a Step, &'a Name)> {
        let tables = self.access.lineage().map(|table| format!("{}.", table.name)).collect_vec();
        let named = self.steps().flat_map(|step| step.named.iter().map(move |(column, name)| (step, column, name)));
        named
            .filter(move |(_, column, _)| tables.iter().any(|it| column.starts_with(it)))
            .map(|(step, _, name)| (step, name))
    }

    /// The first step that finds the row. That of the user's own account is not it, unless the row is theirs.
    pub fn source(&self) -> Option<&'a Step> {
        let is_sign_in =
            |step: &Step| step.personal && step.columns.len() == 1 && self.access.audience != Audience::Owner;
        self.steps().find(|step| step.table.as_ref() == Some(&self.access.table.name) && !is_sign_in(step))
    }

    /// The steps that decide who gets through, in the order of the run.
    pub fn checks(&self) -> Vec<&'a Step> {
        let guarded: BTreeSet<_> = self.access.guards.iter().flat_map(|guard| &guard.columns).collect();
        let tests_guard = |step: &Step| step.columns.iter().any(|it| guarded.contains(it) && !it.ends_with(".id"));
        let checks =
            self.steps().filter(|step| tests_guard(step) || (step.personal && step.table.is_none())).collect_vec();
        let signs_in = checks.is_empty() && self.access.audience != Audience::Visitor;
        if signs_in { self.steps().find(|step| step.personal).into_iter().collect() } else { checks }
    }

    /// Whether the request chooses the column's value. `:Any` also stands for a random or a computed one.
    pub fn chooses(&self, column: usize) -> bool {
        let stated = self.access.change.as_ref().and_then(|change| change.value(column));
        let made = self.witness().and_then(|witness| Change::of(&witness.select)?.value(column).cloned());
        let mut keys =
            self.witness().and_then(|it| self.evidence.run(it)).into_iter().flat_map(|run| run.input.request.keys());
        stated.is_some_and(|value| value.is_any_value())
            && (made.is_some_and(|value| value.any(|term| is_request(term) || term.field().is_some()))
                || keys.any(|key| last_key(key) == &*self.access.table.columns[column].name))
    }

    /// Whether it only does to an account what signing in and resetting a password do.
    pub fn is_upkeep(&self) -> bool {
        let is_plain = |def: &ColumnDef| !def.is_secret() && def.sort.ty != Type::Time;
        !self.access.definitions().any(|(at, def)| is_plain(def) && self.chooses(at))
    }

    /// As in "GET /posts/7 as user 9 (answered 200)".
    pub fn request(&self, schema: &Schema) -> Option<String> {
        let run = self.evidence.run(self.witness()?)?;
        let request = run.requests.last()?;
        // Exploration makes up parameters too, and their names have spaces.
        let sent = run.input.request.iter().filter(|(name, _)| !name.contains(' '));
        let sent = sent.filter_map(|(name, value)| Some((name, value.to_text()?)));
        let sent = sent.filter(|(_, text)| !request.path.split(['/', '?', '.', '&', '=']).contains(&text.as_str()));
        let sent = list(sent.map(|(name, text)| format!("{name}={text}")));
        let with = if sent.is_empty() { sent } else { format!(" with {sent}") };
        let who = match run.input.session.get("MyUserId") {
            Some(id) => format!("user {}", crate::text::literal(id, schema)),
            None => if self.evidence.signed_in { "a signed-in user" } else { "a visitor" }.to_owned(),
        };
        let answer = request.status.map_or_else(String::new, |status| format!(" (answered {status})"));
        Some(format!("{} {}{with}, as {who}{answer}", request.method, request.path))
    }
}
