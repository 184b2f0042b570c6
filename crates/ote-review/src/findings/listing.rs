//! Findings on a terminal.

use itertools::Itertools;
use ote_policy::counted;

use super::{Finding, Findings};
use crate::text::Page;

const MENTIONS_SHOWN: usize = 4;

impl Findings {
    /// The first `most` of those that are open, or else every finding with its advice.
    pub fn text(&self, most: Option<usize>) -> String {
        let (mut page, open) = (Page::default(), self.open().count());
        let accepted = Some(self.all.len() - open).filter(|count| *count > 0);
        let accepted = accepted.map_or_else(String::new, |count| format!(", and {count} accepted"));
        page.line(0, format!("{}{accepted}.", if open == 0 { "No findings".into() } else { counted(open, "finding") }));
        let shown = most.map_or(self.all.len(), |most| most.min(open));
        for (finding, rank) in self.all.iter().take(shown).zip(1..) {
            finding.describe(&mut page, rank, most.is_none());
        }
        if shown < open {
            page.heading(format!("For the other {}, run `rake ote:findings` or `rake ote:report`.", open - shown));
        }
        if open > 0 {
            page.heading("To accept one: rake ote:accept FINDING=fingerprint NOTE=\"why it is fine\"");
        }
        self.notes.iter().for_each(|note| page.heading(note));
        page.finish()
    }
}

impl Finding {
    fn describe(&self, page: &mut Page, rank: usize, in_full: bool) {
        page.heading(format!("{rank}. [{}] {}", self.label(), self.title));
        for ((role, place), excerpt) in self.mentions.iter().take(if in_full { usize::MAX } else { MENTIONS_SHOWN }) {
            let code = excerpt.as_ref().map_or_else(String::new, |excerpt| format!(": {}", excerpt.code()));
            page.line(2, format!("{role} {place}{code}"));
        }
        page.line(2, format!("Handlers: {}", self.handlers.iter().join(", ")));
        if !self.views.is_empty() {
            page.line(2, format!("Views: {}", self.views.iter().join(", ")));
        }
        page.line(2, format!("Fingerprint: {}", self.fingerprint));
        match &self.note {
            Some(note) => page.line(2, format!("Note: {note}")),
            None if in_full => page.line(2, self.rule.advice),
            None => {}
        }
    }
}
