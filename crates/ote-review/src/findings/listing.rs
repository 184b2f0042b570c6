//! Findings on a terminal.

use itertools::Itertools;
use ote_policy::{counted, list};

use super::{Finding, Findings, Severity};
use crate::text::Page;

const MENTIONS_SHOWN: usize = 4;

impl Findings {
    /// As in "3 findings: 1 high and 2 low, and 1 accepted."
    pub fn conclusion(&self) -> String {
        let open = self.open().count();
        let accepted = Some(self.all.len() - open).filter(|count| *count > 0);
        let accepted = accepted.map_or_else(String::new, |count| format!(", and {count} accepted"));
        let ranks = self.open().map(Finding::label).dedup_with_count().map(|(count, label)| format!("{count} {label}"));
        match open {
            0 => format!("No findings{accepted}."),
            _ => format!("{} ({}){accepted}.", counted(open, "finding"), list(ranks)),
        }
    }

    /// The first `most` of those that are open and not low, or else every finding with its advice.
    pub fn text(&self, most: Option<usize>) -> String {
        let (mut page, open) = (Page::default(), self.open().count());
        page.line(0, self.conclusion());
        let grave = self.open().filter(|finding| finding.severity != Severity::Low).count();
        let shown = most.map_or(self.all.len(), |most| most.min(grave));
        for (finding, rank) in self.all.iter().take(shown).zip(1..) {
            finding.describe(&mut page, rank, most.is_none());
        }
        if shown < open {
            page.heading("For all of them, run `rake ote:findings` or `rake ote:report`.");
        }
        if shown.min(open) > 0 {
            page.heading("To accept one: rake ote:accept FINDING=fingerprint NOTE=\"why it is fine\"");
        }
        self.notes.iter().for_each(|note| page.heading(note));
        page.finish()
    }
}

impl Finding {
    fn describe(&self, page: &mut Page, rank: usize, in_full: bool) {
        page.heading(format!("{rank}. [{}] {}", self.label(), self.title));
        for it in self.mentions.iter().take(if in_full { usize::MAX } else { MENTIONS_SHOWN }) {
            let code = it.excerpt.as_ref().map_or_else(String::new, |excerpt| format!(": {}", excerpt.code()));
            page.line(2, format!("{} {}{code}", it.role, it.place));
        }
        self.request.iter().for_each(|request| page.line(2, format!("Request: {request}")));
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
