//! The text of `rake ote:replay`.

use ote_model::{Change, Ending, Schema};
use ote_sql::Kind;

use crate::Mistake;
use crate::evidence::{Evidence, Replay, Run, Sign, Witness};
use crate::explain::request;
use crate::review::Review;
use crate::text::Page;

/// The run that produced a view, about to be run again.
pub struct Rerun<'a> {
    pub evidence: &'a Evidence,
    pub run: &'a Run,
    id: String,
    witness: &'a Witness,
    schema: &'a Schema,
}

impl<'a> Rerun<'a> {
    pub(crate) fn new(review: &Review<'a>, id: &str, handler: Option<&str>) -> Result<Self, Mistake> {
        let item = review.item(id)?;
        let (id, schema) = (item.view.id.clone(), review.schema);
        let rerun = item.witness(handler)?;
        let rerun = rerun
            .and_then(|(evidence, witness)| Some(Self { evidence, run: evidence.run(witness)?, id, witness, schema }));
        rerun.ok_or_else(|| Mistake(format!("VIEW: {} has no run to replay: {}.", item.view.id, item.excuse())))
    }

    pub fn announcement(&self) -> String {
        let (mut page, Self { evidence, witness, id, .. }) = (Page::default(), self);
        page.line(0, format!("Replaying run {} of {}.", witness.run + 1, evidence.handler));
        page.line(0, format!("The {} of {id} was at {}.", self.subject(), witness.query.place));
        request(&mut page, self.run, self.schema);
        page.finish()
    }

    /// What happened, and whether the view's query was issued.
    pub fn outcome(&self, replay: &Replay) -> (String, bool) {
        let (mut page, Self { witness, id, .. }) = (Page::default(), self);
        let confirmation = replay.confirmation(witness, self.schema);
        let found = confirmation.as_ref().and_then(|(_, position)| *position);
        page.line(0, "");
        page.line(0, "Statements");
        for (position, issued) in replay.statements.iter().enumerate() {
            if matches!(ote_sql::kind(&issued.sql, self.schema.dialect), Kind::Read | Kind::Write { .. }) {
                let sql = issued.sql.lines().map(str::trim).collect::<Vec<_>>().join(" ");
                page.line(0, format!("{} {}: {sql}", if found == Some(position) { ">" } else { " " }, issued.place));
            }
        }
        page.gap();
        replay.requests.iter().for_each(|request| page.line(0, request.to_string()));
        replay.error.iter().for_each(|error| page.line(0, format!("The run ended with an error: {error}")));
        let (subject, text) = (self.subject(), &witness.query.text);
        match &confirmation {
            Some((_, Some(at))) => {
                page.line(0, format!("Issued the {subject} of {id} at {}.", replay.statements[*at].place))
            }
            Some((sign, None)) => page.line(0, format!("Gave the {subject} of {id}: {sign}")),
            None if matches!(witness.sign, Sign::Statement) => {
                page.line(0, format!("Did not issue the {subject} of {id}: {text}"))
            }
            None => page.line(0, format!("Did not give the {subject} of {id}: {text}")),
        }
        if confirmation.is_none() {
            page.line(0, self.likely_cause(replay));
        }
        (page.finish(), confirmation.is_some())
    }

    fn subject(&self) -> &'static str {
        match self.witness.sign {
            Sign::Statement if Change::of(&self.witness.select).is_some() => "write",
            Sign::Statement => "query",
            Sign::Values(_) | Sign::Status(_) => "response",
        }
    }

    fn likely_cause(&self, replay: &Replay) -> &'static str {
        if self.witness.issued.is_some() {
            "This input issued it during the extraction, so the application or the handler has changed since."
        } else if replay.error.is_some() && self.run.ending == Ending::Returned {
            "The traced run had no such error. The handler's warnings say what exploration took for granted."
        } else {
            "Exploration chooses the row that a handler sees, and may raise a count. A replay does neither."
        }
    }
}
