//! The branches that have been rewritten, and the ways that they have gone.

use std::ops::Range;
use std::sync::Arc;

use crate::calls::Call;
use crate::outline::Outline;
use crate::rewrite::{Branch, rewrite};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// One of the application's own files, which a finding can quote.
    Own,
    /// A template, whose Ruby is in no file, or a library that the application keeps with its code.
    Other,
}

struct Counter {
    file: Arc<str>,
    branch: Branch,
    ways: Range<usize>,
    before_query: bool,
}

#[derive(Clone, Copy, Default)]
struct Way {
    branch: usize,
    count: u32,
    /// The last run that took it. Runs count from 1.
    run: u32,
}

/// An `if`, `unless` or `case` that some run has reached.
pub struct Counted {
    pub file: Arc<str>,
    pub outline: Outline,
    /// For each arm, whether a run took it.
    pub taken: Vec<bool>,
    pub before_query: bool,
}

pub struct Tally {
    branches: Vec<Counter>,
    ways: Vec<Way>,
    run: u32,
    calls: Vec<Call>,
    /// Each file, after the number of its first call.
    files: Vec<(usize, Arc<str>)>,
}

impl Tally {
    pub const EMPTY: Self =
        Self { branches: Vec::new(), ways: Vec::new(), run: 1, calls: Vec::new(), files: Vec::new() };

    /// The source with branches that report to this tally. None if it is not valid Ruby.
    pub fn rewrite(&mut self, file: &str, source: &[u8], kind: Kind) -> Option<Vec<u8>> {
        let file = Arc::<str>::from(file);
        self.files.push((self.calls.len(), file.clone()));
        let (code, branches) = rewrite(source, self.ways.len(), &mut self.calls)?;
        for mut branch in branches {
            let ways = self.ways.len()..self.ways.len() + branch.ways;
            self.ways.resize(ways.end, Way { branch: self.branches.len(), ..Way::default() });
            branch.outline.take_if(|_| kind != Kind::Own);
            self.branches.push(Counter { file: file.clone(), branch, ways, before_query: false });
        }
        Some(code)
    }

    /// Notes that a way was taken. Gives the tests that this stands for, by way: each earlier way of its branch failed,
    /// and this one passed unless it is what remains.
    pub fn take(&mut self, number: usize) -> impl Iterator<Item = (usize, bool)> + use<> {
        let tested = self.ways.get_mut(number).map_or(0..0, |way| {
            (way.count, way.run) = (way.count.wrapping_add(1), self.run);
            let Counter { ways: Range { start, end }, branch, .. } = &self.branches[way.branch];
            if branch.is_compound { 0..0 } else { *start..(number + 1).min(end - 1).max(start + 1) }
        });
        tested.map(move |way| (way, way == number))
    }

    pub fn count(&self, way: usize) -> u32 {
        self.ways.get(way).map_or(0, |way| way.count)
    }

    /// As `file:line`.
    pub fn place(&self, way: usize) -> Option<String> {
        let Counter { file, branch, .. } = &self.branches[self.ways.get(way)?.branch];
        Some(format!("{file}:{}", branch.line))
    }

    pub fn call(&self, number: usize) -> Option<&Call> {
        self.calls.get(number)
    }

    /// As `file:line`.
    pub fn place_of_call(&self, number: usize) -> Option<String> {
        let (_, file) = &self.files[self.files.partition_point(|(first, _)| *first <= number).checked_sub(1)?];
        Some(format!("{file}:{}", self.calls.get(number)?.line))
    }

    /// Forgets the ways that have been taken.
    pub fn reset(&mut self) {
        self.ways.iter_mut().for_each(|way| way.run = 0);
        self.branches.iter_mut().for_each(|branch| branch.before_query = false);
    }

    pub fn begin_run(&mut self) {
        self.run += 1;
    }

    /// Notes that a query follows each branch that this run has reached.
    pub fn note_query(&mut self) {
        for way in self.ways.iter().filter(|way| way.run == self.run) {
            self.branches[way.branch].before_query = true;
        }
    }

    pub fn reached(&self) -> Vec<Counted> {
        let counted = self.branches.iter().filter_map(|Counter { file, branch, ways, before_query }| {
            let taken: Vec<_> = self.ways[ways.clone()].iter().map(|way| way.run > 0).collect();
            let outline = branch.outline.as_ref().filter(|_| taken.contains(&true))?.clone();
            Some(Counted { file: file.clone(), outline, taken, before_query: *before_query })
        });
        counted.collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tally(source: &str) -> Tally {
        let mut tally = Tally::EMPTY;
        tally.rewrite("a.rb", source.as_bytes(), Kind::Own).unwrap();
        tally
    }

    #[test]
    fn an_arm_stands_for_the_tests_up_to_its_own() {
        let mut tally = tally("1 if a\ncase a\nwhen 1\nwhen 2\nend\na rescue 1");
        let mut tests = |way| tally.take(way).collect::<Vec<_>>();
        assert_eq!([tests(0), tests(1)], [[(0, true)], [(0, false)]]);
        assert_eq!([tests(3), tests(4)], [[(2, false), (3, true)], [(2, false), (3, false)]]);
        assert_eq!((tests(5), tests(6)), (vec![(5, true)], vec![]));
    }

    #[test]
    fn a_query_follows_only_the_branches_of_its_own_run() {
        let mut tally = tally("1 if a\n2 unless b\n3 if c");
        _ = tally.take(4);
        tally.reset();
        _ = tally.take(0);
        tally.begin_run();
        _ = tally.take(3);
        tally.note_query();
        let reached = tally.reached().into_iter().map(|it| (it.taken, it.before_query)).collect::<Vec<_>>();
        assert_eq!(reached, [(vec![true, false], false), (vec![false, true], true)]);
        assert_eq!(tally.place(3).unwrap(), "a.rb:2");
    }

    #[test]
    fn invalid_ruby_is_left_for_ruby_to_report() {
        assert_eq!({ Tally::EMPTY }.rewrite("a.rb", b"if a", Kind::Own), None);
    }
}
