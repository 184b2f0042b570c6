//! The edits to the application since its policy was extracted.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;
use serde::Deserialize;
use similar::{Algorithm, DiffTag, capture_diff_slices};

use crate::evidence::Place;
use crate::names;

/// An edit within this many lines of a step of the run is taken to be about that step.
const NEAR: usize = 5;

#[derive(Default, Deserialize)]
pub struct Edits {
    /// The text of each file that differs, as it was and as it is.
    files: BTreeMap<String, (String, String)>,
    /// The files that each handler has run.
    used: BTreeMap<String, BTreeSet<String>>,
}

/// Lines that have taken the place of others.
#[derive(Clone, PartialEq, Eq)]
pub struct Hunk<'a> {
    pub path: &'a str,
    pub line: usize,
    pub was: Vec<&'a str>,
    pub is: Vec<&'a str>,
}

impl Edits {
    /// Comments, blank lines and indentation do not count.
    pub fn hunks(&self) -> Vec<Hunk<'_>> {
        let hunks = self.files.iter().flat_map(|(path, (before, after))| {
            let [(_, was), (numbers, is)] = [before, after].map(|text| code(text));
            let changes = capture_diff_slices(Algorithm::Patience, &was, &is).into_iter().map(|op| op.as_tag_tuple());
            let changes = changes.filter(|(tag, ..)| *tag != DiffTag::Equal);
            changes.map(move |(_, old, new)| {
                // What is only taken out stood after the line before it.
                let after = numbers[..new.start].last().map_or(1, |line| line + 1);
                let line = numbers.get(new.start).filter(|_| !new.is_empty()).copied().unwrap_or(after);
                Hunk { path, line, was: was[old].to_vec(), is: is[new].to_vec() }
            })
        });
        hunks.collect()
    }

    /// The edit that is the likeliest to have changed what a handler does, and whether it is the only one that can have.
    /// `places` are on the way to the change, and `words` are in the conditions and columns that have changed.
    pub fn blame<'h, 'a>(
        &self,
        hunks: &'h [Hunk<'a>],
        handler: &str,
        places: &[&Place],
        words: &[&str],
    ) -> Option<(&'h Hunk<'a>, bool)> {
        let ran = hunks
            .iter()
            .filter(|hunk| self.used.get(handler).is_some_and(|used| used.contains(hunk.path)))
            .collect_vec();
        // The body of a class runs at boot, and so for no handler.
        let suspects = if ran.is_empty() { hunks.iter().collect() } else { ran };
        let clues = |hunk: &Hunk| {
            let lines = places.iter().filter_map(|place| place.file_and_line()).filter(|(path, _)| *path == hunk.path);
            let distance = lines.map(|(_, line)| line.abs_diff(hunk.line)).min();
            let (was, is) = (hunk.was.join(" "), hunk.is.join(" "));
            let is_named = words.iter().any(|word| names::mentions(&was, &[word]) != names::mentions(&is, &[word]));
            let clues =
                [is_named, distance.is_some_and(|lines| lines <= NEAR), names::checks(&was) || names::denies(&was)];
            (Reverse(clues.into_iter().filter(|clue| *clue).count()), distance.unwrap_or(usize::MAX))
        };
        let best = suspects.iter().min_by_key(|hunk| clues(hunk))?;
        let is_sure = suspects.len() == 1;
        (is_sure || clues(best).0.0 > 0).then_some((*best, is_sure))
    }
}

/// The number and the text of each line that has code.
fn code(text: &str) -> (Vec<usize>, Vec<&str>) {
    let lines = (1..).zip(text.trim_start_matches('\u{feff}').lines().map(str::trim));
    lines.filter(|(_, line)| !line.is_empty() && *line != "#" && !line.starts_with("# ")).unzip()
}

#[cfg(test)]
mod tests {
    use super::Edits;

    fn edits(files: &[(&str, &str, &str)], used: &[&str]) -> Edits {
        Edits {
            files: files.iter().map(|(path, was, is)| ((*path).into(), ((*was).into(), (*is).into()))).collect(),
            used: [("show".into(), used.iter().map(|path| (*path).into()).collect())].into(),
        }
    }

    #[test]
    fn comments_and_line_endings_are_no_edit() {
        assert!(edits(&[("a.rb", "one\ntwo\n", "\u{feff}# Why\r\n  one\r\n\r\ntwo")], &[]).hunks().is_empty());
    }

    #[test]
    fn the_edit_that_drops_a_lost_column_is_blamed_among_those_that_the_handler_ran() {
        let edits = edits(
            &[
                ("helper.rb", "def title\n1\nend", "def title\n2\nend"),
                ("other.rb", "where(hidden: false)", "all"),
                ("post.rb", "# Posts\nclass Post\nwhere(hidden: false)\nend", "# Posts\nclass Post\nall\nend"),
            ],
            &["helper.rb", "post.rb"],
        );
        let hunks = edits.hunks();
        let blamed = |words| edits.blame(&hunks, "show", &[], words).map(|(hunk, sure)| (hunk.path, hunk.line, sure));
        assert_eq!((blamed(&["hidden"]), blamed(&["score"])), (Some(("post.rb", 3, false)), None));
    }
}
