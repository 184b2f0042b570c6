//! `Ote::Native::Review`: what a person asks of the evidence. Each call takes a [`Request`] as JSON.

use std::collections::BTreeSet;
use std::path::PathBuf;

use magnus::{Error, Module, Object, RModule, Ruby, Value, function};
use ote_audit::{Accepted, Findings, Mistake, Rerun, Review};
use ote_compare::Effort;
use ote_evidence::{Host, Store};
use ote_policy::Policy;
use ote_report::{Changes, Report, Summary, Verdict};
use serde::Deserialize;

use super::comparison::limit;
use super::evidence::{RubyHost, parse};
use super::policy_file::Location;
use super::schema::Schema;
use crate::helpers::errors::{guarded, setup};
use crate::helpers::nogvl::nogvl;

#[derive(Deserialize)]
struct Request {
    evidence: PathBuf,
    policy: Option<Location>,
    /// Whether the policy was merged from the evidence. If not, it is the broad views.
    merged: bool,
    accepted: String,
    /// Those that the application has now, or the one that `only` names.
    handlers: Vec<String>,
    only: Option<String>,
}

#[derive(Deserialize)]
struct Page {
    application: String,
    /// Or why there is none.
    committed: Committed,
    summaries: Vec<Summary>,
    excluded: Vec<String>,
    verdicts: Vec<Verdict>,
    seconds: f64,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Committed {
    Found { path: String, name: String },
    Missing(String),
}

struct Opened<'a> {
    ruby: &'a Ruby,
    schema: &'a Schema,
    request: Request,
    store: Store,
}

impl<'a> Opened<'a> {
    fn with<T>(
        ruby: &'a Ruby,
        schema: &'a Schema,
        request: &str,
        work: impl FnOnce(&Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        guarded(ruby, || {
            let request: Request = parse(ruby, request)?;
            let store = Store::open(&request.evidence, &schema.0).map_err(|error| setup(ruby, error))?;
            if store.handlers.is_empty() {
                let place = request.evidence.display();
                return Err(setup(ruby, format!("there is no evidence in {place}. Run `rake ote:extract` first.")));
            }
            work(&Self { ruby, schema, request, store })
        })
    }

    fn review<T>(&self, work: impl FnOnce(&Review) -> Result<T, Error>) -> Result<T, Error> {
        let policy = self.request.policy.as_ref().map(|policy| self.read(policy)).transpose()?.unwrap_or_default();
        work(&Review::new(&self.schema.0, &self.store, &policy, self.request.merged, &self.request.handlers))
    }

    fn read(&self, policy: &Location) -> Result<Policy, Error> {
        policy.read(self.ruby, self.schema, &BTreeSet::new())
    }

    fn accepted(&self) -> Result<Accepted, Error> {
        self.mended(Accepted::read(&self.request.accepted))
    }

    fn findings(&self) -> Result<Findings, Error> {
        Ok(Findings::new(&self.store, &self.schema.0, &self.accepted()?, &self.request.handlers))
    }

    fn only(&self) -> Option<&str> {
        self.request.only.as_deref()
    }

    fn mended<T>(&self, result: Result<T, Mistake>) -> Result<T, Error> {
        result.map_err(|mistake| setup(self.ruby, mistake))
    }
}

fn explain_view(ruby: &Ruby, schema: &Schema, request: String, id: String) -> Result<String, Error> {
    Opened::with(ruby, schema, &request, |opened| {
        opened.review(|review| opened.mended(ote_audit::explain_view(review, &id, opened.only())))
    })
}

fn explain_table(ruby: &Ruby, schema: &Schema, request: String, name: String) -> Result<String, Error> {
    Opened::with(ruby, schema, &request, |opened| {
        opened.review(|review| opened.mended(ote_audit::explain_table(review, &name, opened.only())))
    })
}

/// The name of the handler that a replay runs, and what to announce.
fn plan_replay(ruby: &Ruby, schema: &Schema, request: String, id: String) -> Result<(String, String), Error> {
    Opened::with(ruby, schema, &request, |opened| {
        opened.review(|review| {
            let rerun = opened.mended(Rerun::new(review, &id, opened.only()))?;
            Ok((rerun.evidence.handler.clone(), rerun.announcement()))
        })
    })
}

/// What happened, and whether the view's query was issued.
fn replay(ruby: &Ruby, schema: &Schema, request: String, id: String, replayer: Value) -> Result<(String, bool), Error> {
    Opened::with(ruby, schema, &request, |opened| {
        opened.review(|review| {
            let rerun = opened.mended(Rerun::new(review, &id, opened.only()))?;
            Ok(rerun.outcome(&RubyHost { ruby, replayer, deadly: Vec::new() }.replay(&rerun.run.input, None)?))
        })
    })
}

/// The text, and how many findings are open.
fn findings(ruby: &Ruby, schema: &Schema, request: String, most: Option<usize>) -> Result<(String, usize), Error> {
    Opened::with(ruby, schema, &request, |opened| {
        let mut findings = opened.findings()?;
        findings.all.retain(|finding| opened.only().is_none_or(|handler| finding.handlers.contains(handler)));
        Ok((findings.text(most), findings.open().count()))
    })
}

/// The new text of the file of accepted findings.
fn accept(ruby: &Ruby, schema: &Schema, request: String, fingerprint: String, note: String) -> Result<String, Error> {
    Opened::with(ruby, schema, &request, |opened| {
        opened.mended(opened.accepted()?.with(&fingerprint, &note, &opened.findings()?))
    })
}

/// Raises unless the file of accepted findings can be read.
fn check_accepted(ruby: &Ruby, path: String) -> Result<(), Error> {
    guarded(ruby, || Accepted::read(&path).map(drop).map_err(|mistake| setup(ruby, mistake)))
}

fn report(ruby: &Ruby, schema: &Schema, request: String, page: String) -> Result<String, Error> {
    Opened::with(ruby, schema, &request, |opened| {
        let (Page { application, committed, summaries, excluded, verdicts, seconds }, findings) =
            (parse(ruby, &page)?, opened.findings()?);
        // A migration since the commit may leave a policy that no longer fits the tables.
        let committed = match committed {
            Committed::Found { path, name } => match Policy::load(&path, &schema.0, &BTreeSet::new()) {
                Ok(policy) => Ok(Policy { path: name, ..policy }),
                Err(error) => Err(format!("Nothing is compared, since {name} cannot be read: {error}.")),
            },
            Committed::Missing(why) => Err(why),
        };
        opened.review(|review| {
            nogvl(ruby, |stop| {
                let effort = Effort { limit: limit(seconds), stop };
                let changes =
                    committed.as_ref().map(|policy| Changes::new(review, policy, effort)).map_err(String::clone);
                let (application, summaries, excluded, verdicts) = (&application, &summaries, &excluded, &verdicts);
                Report { application, review, findings: &findings, changes, summaries, excluded, verdicts }.html()
            })
        })
    })
}

pub fn define(native: RModule) -> Result<(), Error> {
    let module = native.define_module("Review")?;
    module.define_singleton_method("explain_view", function!(explain_view, 3))?;
    module.define_singleton_method("explain_table", function!(explain_table, 3))?;
    module.define_singleton_method("plan_replay", function!(plan_replay, 3))?;
    module.define_singleton_method("replay", function!(replay, 4))?;
    module.define_singleton_method("findings", function!(findings, 3))?;
    module.define_singleton_method("accept", function!(accept, 4))?;
    module.define_singleton_method("check_accepted", function!(check_accepted, 1))?;
    module.define_singleton_method("report", function!(report, 3))
}
