//! Tests what a handler is said to show: two databases that agree on those views must give the same response.

use std::collections::BTreeSet;

use itertools::Itertools;
use ote_model::{Name, PRESENTED, Value};
use ote_response::{Noise, Response};
use ote_sql::tokens::{Kind, tokens};

use crate::change::Purpose;
use crate::database::{Case, Database, Parameters};
use crate::mirror::Rows;
use crate::policy::View;
use crate::query::Query;
use crate::world::World;
use crate::{Ending, Error, Run};

/// A run costs far more than a change, so one twin has all of these that no view notices.
const CHANGES: usize = 40;
const MOST_SESSIONS: usize = 64;
const WORDS_LISTED: usize = 5;

pub struct Responses {
    views: Vec<(View, BTreeSet<Name>)>,
    pub noise: Noise,
}

impl Responses {
    pub fn new(views: Vec<View>) -> Self {
        let views = views.into_iter().map(|view| (secrets(&view.sql), view)).map(|(secrets, view)| (view, secrets));
        Self { views: views.collect(), noise: Noise::default() }
    }

    /// A database that differs from the case's in what the queries read, and not in the views. None if there is none.
    pub fn twin(
        &self,
        world: &mut World,
        case: &Case,
        queries: &[std::rc::Rc<Query>],
    ) -> Result<Option<Database>, Error> {
        let (mut twin, mut order) =
            (case.database.clone(), self.looks(world, case, &case.database)?.into_iter().enumerate().collect_vec());
        for _ in 0..CHANGES {
            let (Some(query), mut changed) = (world.rng.choice(queries), twin.clone()) else { break };
            world.change(&mut changed, query, &case.session, Purpose::Run);
            if !world.repair(&mut changed, Some(&twin))? {
                continue;
            }
            world.mirror.hold(&changed)?;
            let tables = changed.changed(&twin);
            let touched = order
                .iter()
                .enumerate()
                .filter(|(_, (view, _))| self.views[*view].0.tables.iter().any(|it| tables.contains(it)));
            let mut differing = touched
                .map(|(at, (view, rows))| Ok::<_, Error>((self.look(world, case, *view)? != *rows).then_some(at)));
            match differing.find_map(Result::transpose).transpose()? {
                // The view that has told one change is the likeliest to tell the next.
                Some(at) => order[..=at].rotate_right(1),
                None => twin = changed,
            }
        }
        Ok((!twin.changed(&case.database).is_empty()).then_some(twin))
    }

    /// Whether both meet the constraints and agree on every view.
    pub fn are_twins(&self, world: &mut World, case: &Case, pair: &[Database; 2]) -> Result<bool, Error> {
        for database in pair {
            let mut repaired = database.clone();
            if !world.repair(&mut repaired, None)? || !repaired.changed(database).is_empty() {
                return Ok(false);
            }
        }
        Ok(self.looks(world, case, &pair[0])? == self.looks(world, case, &pair[1])?)
    }

    /// How two responses differ, in words. A crash shows that something is wrong, but nothing about the policy.
    pub fn difference(&self, runs: [&Run; 2]) -> Option<String> {
        let [one, other] = [response(runs[0])?, response(runs[1])?];
        if self.noise.unordered_digest(&one) == self.noise.unordered_digest(&other) {
            return None;
        }
        let [ours, theirs] = [&one, &other].map(|response| self.noise.vocabulary(response));
        let words = |words: BTreeSet<&[u8]>| {
            let texts = words
                .into_iter()
                .take(WORDS_LISTED)
                .map(|word| String::from_utf8_lossy(word).chars().take(60).collect::<String>());
            Some(texts.map(|text| format!("{text:?}")).join(", "))
                .filter(|list| !list.is_empty())
                .unwrap_or_else(|| "nothing else".into())
        };
        Some(format!(
            "{} with {}, against {} with {}",
            one.status,
            words(&ours - &theirs),
            other.status,
            words(&theirs - &ours)
        ))
    }

    fn looks(&self, world: &mut World, case: &Case, database: &Database) -> Result<Vec<Vec<Rows>>, Error> {
        world.mirror.hold(database)?;
        (0..self.views.len()).map(|view| self.look(world, case, view)).collect()
    }

    fn look(&self, world: &World, case: &Case, view: usize) -> Result<Vec<Rows>, Error> {
        let (view, secrets) = &self.views[view];
        sessions(secrets, case)
            .map(|session| world.mirror.set(&view.sql, &session).map_err(|cause| view.error(&cause)))
            .collect()
    }
}

/// None if the run did not come to an answer. One that Rails answers for an error is bare.
pub fn response(run: &Run) -> Option<Response> {
    let (status, text) = run.response.clone().unwrap_or((404, String::new()));
    matches!(run.ending, Ending::Served | Ending::Refused).then(|| Response { status, text: text.into_bytes() })
}

/// The parameters in the SQL that stand for a secret.
pub fn secrets(sql: &str) -> BTreeSet<Name> {
    let parameters = tokens(sql, ote_model::Dialect::Sqlite).into_iter().filter(|token| token.kind == Kind::Parameter);
    parameters.map(|token| &token.text[1..]).filter(|name| name.starts_with(PRESENTED)).map(Name::from).collect()
}

/// The case's session with each thing in its request as each of the secrets, and with each secret just being right.
pub fn sessions(secrets: &BTreeSet<Name>, case: &Case) -> impl Iterator<Item = Parameters> {
    let given =
        case.request.values().filter(|value| **value != Value::Null).cloned().chain([Value::Integer(1)]).unique();
    let choices = secrets.iter().map(|_| given.clone().collect_vec()).multi_cartesian_product().take(MOST_SESSIONS);
    choices.map(|values| case.session.clone().into_iter().chain(secrets.iter().cloned().zip(values)).collect())
}
