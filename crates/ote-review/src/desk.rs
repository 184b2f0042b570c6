//! What a person asks of the evidence.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::atomic::AtomicBool;

use ote_compare::Effort;
use ote_model::Schema;
use ote_policy::Location;
use serde::{Deserialize, Serialize};

use crate::evidence::Store;
use crate::explain::{explain_table, explain_view};
use crate::findings::{Accepted, Findings};
use crate::report::{Page, Report};
use crate::review::Review;
use crate::survey::Survey;
use crate::{Mistake, Rerun};

#[derive(Deserialize)]
pub struct Request {
    evidence: PathBuf,
    policy: Option<Location>,
    /// Whether the policy was merged from the evidence. If not, it is the broad views.
    merged: bool,
    accepted: String,
    /// Those that the application has now, or the one that `only` names.
    handlers: Vec<String>,
    only: Option<String>,
}

#[derive(Serialize)]
struct Listed {
    text: String,
    conclusion: String,
    #[serde(flatten)]
    findings: Findings,
}

/// The evidence of the last extraction, opened.
pub struct Desk<'a> {
    schema: &'a Schema,
    request: Request,
    store: Store,
}

impl<'a> Desk<'a> {
    pub fn open(request: Request, schema: &'a Schema) -> Result<Self, Mistake> {
        let store = Store::open(&request.evidence, schema)?;
        if store.handlers.is_empty() {
            let place = request.evidence.display();
            return Err(Mistake(format!("there is no evidence in {place}. Run `rake ote:extract` first.")));
        }
        Ok(Self { schema, request, store })
    }

    pub fn explain_view(&self, id: &str) -> Result<String, Mistake> {
        self.review(|review| explain_view(review, id, self.only()))?
    }

    pub fn explain_table(&self, name: &str) -> Result<String, Mistake> {
        self.review(|review| explain_table(review, name, self.only()))?
    }

    pub fn rerun<T>(&self, id: &str, work: impl FnOnce(Rerun) -> T) -> Result<T, Mistake> {
        self.review(|review| Rerun::new(review, id, self.only()).map(work))?
    }

    /// The text has the first `most`.
    pub fn list_findings(&self, most: Option<usize>) -> Result<impl Serialize + use<>, Mistake> {
        let mut findings = self.findings(&self.survey())?;
        findings.all.retain(|finding| self.only().is_none_or(|handler| finding.handlers.contains(handler)));
        Ok(Listed { text: findings.text(most), conclusion: findings.conclusion(), findings })
    }

    /// The new text of the file of accepted findings.
    pub fn accept(&self, fingerprint: &str, note: &str) -> Result<String, Mistake> {
        Accepted::read(&self.request.accepted)?.with(fingerprint, note, &self.findings(&self.survey())?.all)
    }

    pub fn report(&self, page: Page, stop: &AtomicBool) -> Result<String, Mistake> {
        let survey = &self.survey();
        let findings = &self.findings(survey)?;
        self.review(|review| {
            let changes = page.committed.changes(review, &page.edits, Effort::new(page.seconds, stop));
            Report { page: &page, review, survey, findings, changes }.html()
        })
    }

    fn review<T>(&self, work: impl FnOnce(&Review) -> T) -> Result<T, Mistake> {
        let Request { policy, merged, handlers, .. } = &self.request;
        let policy = policy.as_ref().map(|policy| policy.read(self.schema, &BTreeSet::new())).transpose();
        let policy = policy.map_err(|error| Mistake(format!("{error}.")))?.unwrap_or_default();
        Ok(work(&Review::new(self.schema, &self.store, &policy, *merged, handlers)))
    }

    fn survey(&self) -> Survey<'_> {
        Survey::new(&self.store, self.schema)
    }

    fn findings(&self, survey: &Survey) -> Result<Findings, Mistake> {
        Ok(Findings::new(survey, &Accepted::read(&self.request.accepted)?, &self.request.handlers))
    }

    fn only(&self) -> Option<&str> {
        self.request.only.as_deref()
    }
}
