//! Chooses tests that tell some runs from others. It knows nothing of the graph.

use fixedbitset::FixedBitSet;
use itertools::Itertools;
use ote_model::AtomId;
use rustc_hash::FxHashSet;

use crate::diagram::{Test, Undecided};

/// A loose guard has tests only once this many runs have taken its link.
const CONVINCING: usize = 6;
/// It then has those that the runs would fit by chance once in e to this power.
const SIGNIFICANT: f64 = 10.0;
/// A recent decision is this much more likely than another to be a cause.
const RECENCY: f64 = 2.0;
/// Choosing one test among a thousand takes this much information, in natural units.
const CHOICE: f64 = 7.0;

/// The runs that left by a link's exit, as sets of their positions in one list.
pub struct Sample {
    pub takers: FixedBitSet,
    pub refusals: FixedBitSet,
    /// The runs that a test gets credit for shutting out.
    rivals: FixedBitSet,
    pub candidates: Vec<Candidate>,
    focused: bool,
}

pub struct Candidate {
    pub test: Test,
    /// The takers that meet it, and the other runs that it does not shut out.
    pub lets: FixedBitSet,
    /// How much more likely than others it is to be a cause, before the runs are counted.
    pub prior: f64,
}

pub type Way<'a> = Vec<&'a Candidate>;

pub fn tests(way: &Way) -> Vec<Test> {
    way.iter().map(|candidate| candidate.test).collect()
}

/// The members among this many runs.
pub fn bits(runs: usize, member: impl Fn(usize) -> bool) -> FixedBitSet {
    let mut set = FixedBitSet::with_capacity(runs);
    set.extend((0..runs).filter(|run| member(*run)));
    set
}

impl Sample {
    pub fn new(takers: FixedBitSet, refusals: FixedBitSet) -> Self {
        let mut rivals = takers.clone();
        rivals.toggle_range(..);
        Self { takers, refusals, rivals, candidates: Vec::new(), focused: false }
    }

    /// Among thousands of tests, many fit by chance. This favours those on `recent` atoms, since a decision is seldom
    /// kept for long, and gives no credit for shutting out runs that lack what all takers have.
    pub fn focus(&mut self, recent: &FxHashSet<AtomId>) {
        let near = self.candidates.iter_mut().filter(|candidate| recent.contains(&candidate.test.literal.atom));
        near.for_each(|candidate| candidate.prior *= RECENCY);
        self.focused = true;
        self.rivals.intersect_with(&self.passing(&self.agreed()));
    }

    /// At most `most` ways, which let through every taker and no refusal.
    pub fn ways(&self, most: usize) -> Option<Vec<Way<'_>>> {
        let (mut ways, mut left) = (Vec::new(), self.takers.clone());
        while !left.is_clear() {
            let way = self.way(&left).filter(|_| ways.len() < most)?;
            left.difference_with(&self.passing(&way));
            ways.push(way);
        }
        for index in (0..ways.len()).rev() {
            let (way, mut own) = (ways.remove(index), self.takers.clone());
            ways.iter().for_each(|other| own.difference_with(&self.passing(other)));
            if !own.is_clear() {
                ways.insert(index, way);
            }
        }
        Some(ways)
    }

    /// Whether the ways say more about which runs are takers than it takes to choose their tests.
    pub fn vouches_for(&self, ways: &[Way]) -> bool {
        let leaks = self.rivals.ones().filter(|run| ways.iter().any(|way| way.iter().all(|it| it.lets[*run])));
        let chosen = ways.iter().flatten().filter(|candidate| !self.takers.is_subset(&candidate.lets));
        let cost: f64 = chosen.map(|candidate| CHOICE / candidate.prior).sum();
        self.doubt(self.rivals.count_ones(..)) - self.doubt(leaks.count()) >= cost
    }

    /// The information that it takes to tell the takers from this many other runs.
    fn doubt(&self, rivals: usize) -> f64 {
        let takers = self.takers.count_ones(..);
        let part = |count: usize| count as f64 * ((takers + rivals) as f64 / count.max(1) as f64).ln();
        part(takers) + part(rivals)
    }

    /// Keeps only the plain tests on `atoms`, and makes every rival a refusal.
    pub fn within(self, atoms: &FxHashSet<AtomId>) -> Self {
        let Self { takers, rivals, mut candidates, .. } = self;
        candidates.retain(|it| it.test.undecided == Undecided::Open && atoms.contains(&it.test.literal.atom));
        Self { takers, refusals: rivals.clone(), rivals, candidates, focused: false }
    }

    /// As `ways`, if the runs say much more than it takes to choose each test among the candidates.
    pub fn explanation(&self, most: usize) -> Option<Vec<Vec<Test>>> {
        let ways = self.ways(most)?;
        let cost = ways.iter().flatten().count() as f64 * (self.candidates.len().max(1) as f64).ln();
        (self.doubt(self.refusals.count_ones(..)) >= SIGNIFICANT + cost).then(|| ways.iter().map(tests).collect())
    }

    /// Whether ways that were chosen for other runs let through every taker, and none of many refusals.
    pub fn is_explained_by(&self, ways: &[Vec<Test>]) -> bool {
        let candidate = |test: &Test| self.candidates.iter().find(|it| it.test == *test);
        let mut passing = FixedBitSet::with_capacity(self.takers.len());
        for way in ways.iter().filter_map(|way| way.iter().map(candidate).collect::<Option<Way>>()) {
            passing.union_with(&self.passing(&way));
        }
        self.takers.is_subset(&passing)
            && passing.is_disjoint(&self.refusals)
            && self.doubt(self.refusals.count_ones(..)) >= SIGNIFICANT
    }

    /// The tests that every taker meets, and that too many other runs fail for that to be chance.
    pub fn agreed(&self) -> Way<'_> {
        let plain = self.candidates.iter().filter(|candidate| candidate.test.undecided == Undecided::Open);
        let common = plain.filter(|candidate| self.takers.is_subset(&candidate.lets)).collect_vec();
        let mut runs = self.passing(&[]);
        if !self.focused {
            return common.into_iter().filter(|candidate| self.surprise(candidate, &runs).is_some()).collect();
        }
        // What only goes along with a cause says nothing more once the cause is known.
        let mut way = Way::new();
        loop {
            let ranked = common.iter().filter_map(|it| Some((self.surprise(it, &runs)? * it.prior, *it)));
            let Some((_, best)) = ranked.max_by(|a, b| a.0.total_cmp(&b.0)) else { return way };
            runs.intersect_with(&best.lets);
            way.push(best);
        }
    }

    /// How unlikely it is that all the takers would meet the test if they were any of `runs`, if that is convincing.
    fn surprise(&self, candidate: &Candidate, runs: &FixedBitSet) -> Option<f64> {
        let (takers, passing) = (self.takers.count_ones(..), candidate.lets.intersection_count(runs));
        let surprise = (runs.count_ones(..) - passing) as f64 * -(1.0 - takers as f64 / (passing + 1) as f64).ln();
        (takers >= CONVINCING && surprise >= SIGNIFICANT).then_some(surprise)
    }

    fn passing(&self, way: &[&Candidate]) -> FixedBitSet {
        let mut passing = FixedBitSet::with_capacity(self.takers.len());
        passing.insert_range(..);
        way.iter().for_each(|candidate| passing.intersect_with(&candidate.lets));
        passing
    }

    /// Tests that shut out every refusal, and let through many of the takers that are `left`.
    fn way(&self, left: &FixedBitSet) -> Option<Way<'_>> {
        let mut way = Way::new();
        loop {
            let passing = self.passing(&way);
            let (wanted, leaks) = (&passing & left, &passing & &self.refusals);
            if leaks.is_clear() {
                break;
            }
            let others = &(&passing & &self.rivals) | &leaks;
            let share = |kept: usize, strays: usize| (kept as f64 / (kept + strays) as f64).ln();
            let before = share(wanted.count_ones(..), others.count_ones(..));
            let useful = self.candidates.iter().filter(|candidate| !leaks.is_subset(&candidate.lets));
            let ranked = useful.filter_map(|candidate| {
                let kept = candidate.lets.intersection_count(&wanted);
                let gain = kept as f64 * (share(kept, candidate.lets.intersection_count(&others)) - before);
                (kept > 0).then(|| ((self.goes_first(candidate, &wanted), gain * candidate.prior), candidate))
            });
            way.push(ranked.max_by(|(a, _), (b, _)| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)))?.1);
        }
        for at in (0..way.len()).rev() {
            let candidate = way.remove(at);
            if !self.passing(&way).is_disjoint(&self.refusals) {
                way.insert(at, candidate);
            }
        }
        Some(way)
    }

    /// What all the `wanted` agree on splits no way in two. A few of them agree on much by chance.
    fn goes_first(&self, candidate: &Candidate, wanted: &FixedBitSet) -> bool {
        let is_doubtful = self.focused && candidate.prior <= 1.0;
        if is_doubtful { &self.takers } else { wanted }.is_subset(&candidate.lets)
    }
}

#[cfg(test)]
mod tests {
    use ote_model::Literal;

    use super::*;

    /// Each run has 400 random flags. It is a taker if `takes` them, and a refusal otherwise.
    fn sample(seed: u64, runs: usize, takes: impl Fn(usize, &[bool]) -> bool) -> Sample {
        let mut random = fastrand::Rng::with_seed(seed);
        let flags = (0..runs).map(|_| (0..400).map(|_| random.bool()).collect_vec()).collect_vec();
        let set = |member: &dyn Fn(usize) -> bool| bits(runs, member);
        let mut sample = Sample::new(set(&|run| takes(run, &flags[run])), set(&|run| !takes(run, &flags[run])));
        for (atom, holds) in (0..400).cartesian_product([false, true]) {
            let test = Test::from(Literal { atom: AtomId(atom as u32), holds });
            sample.candidates.push(Candidate { test, lets: set(&|run| flags[run][atom] == holds), prior: 1.0 });
        }
        sample
    }

    fn atoms(ways: &[Way]) -> Vec<Vec<u32>> {
        ways.iter().map(|way| way.iter().map(|it| it.test.literal.atom.0).sorted().collect()).sorted().collect()
    }

    #[test]
    fn recent_decisions_explain_few_runs_more_often_than_chance_ones() {
        let right = |recent: u32| {
            let is_right = |seed: &u64| {
                let mut sample =
                    sample(*seed, 40, |_, flags| flags[0] || (flags[1] && flags[2]) || (flags[3] && flags[4]));
                sample.focus(&(0..recent).map(AtomId).collect());
                sample.ways(16).is_some_and(|ways| atoms(&ways) == [vec![0], vec![1, 2], vec![3, 4]])
            };
            (0..40).filter(is_right).count()
        };
        assert!(right(16) > 2 * right(0), "{} against {}", right(16), right(0));
    }

    #[test]
    fn runs_vouch_for_ways_that_they_really_take() {
        let sample = sample(1, 200, |_, flags| flags[0] || (flags[1] && flags[2]));
        let ways = sample.ways(16).unwrap();
        assert_eq!(atoms(&ways), [vec![0], vec![1, 2]]);
        assert!(sample.vouches_for(&ways));
    }

    fn by_role(flags: &[bool]) -> bool {
        match (flags[0], flags[2]) {
            (true, _) => flags[1],
            (false, true) => flags[3],
            (false, false) => flags[4],
        }
    }

    fn within_ten(sample: Sample) -> Sample {
        sample.within(&(0..10).map(AtomId).collect())
    }

    #[test]
    fn few_atoms_explain_runs_that_do_not_vouch_for_ways_on_any() {
        let (mut vouched, mut explained) = (0, 0);
        for seed in 0..20 {
            let all = sample(seed, 70, |_, flags| by_role(flags));
            vouched += usize::from(all.ways(16).is_some_and(|ways| all.vouches_for(&ways)));
            let unseen = within_ten(sample(seed + 100, 500, |_, flags| by_role(flags)));
            explained += usize::from(within_ten(all).explanation(16).is_some_and(|ways| unseen.is_explained_by(&ways)));
        }
        assert!(explained > 2 * vouched, "{explained} against {vouched}");
    }

    #[test]
    fn they_explain_nothing_that_another_atom_has_a_say_in() {
        for (seed, runs) in (0..10).cartesian_product([10, 30, 70, 300]) {
            let sample = within_ten(sample(seed, runs, |_, flags| by_role(flags) || flags[10]));
            assert_eq!(sample.explanation(16), None, "seed {seed}, {runs} runs");
        }
    }

    #[test]
    fn an_explanation_serves_fewer_runs_of_the_same_condition_only() {
        let ways = within_ten(sample(1, 300, |_, flags| by_role(flags))).explanation(16).unwrap();
        let serves = |runs, takes: fn(&[bool]) -> bool| {
            within_ten(sample(2, runs, |_, flags| takes(flags))).is_explained_by(&ways)
        };
        assert!(serves(25, by_role));
        assert!(!serves(6, by_role));
        assert!(!serves(25, |flags| by_role(flags) || flags[5]));
        assert!(!serves(25, |flags| by_role(flags) && flags[5]));
    }

    #[test]
    fn they_do_not_vouch_for_ways_around_a_few_exceptions() {
        for seed in 0..10 {
            let mut sample = sample(seed, 400, |run, flags| flags[0] && run >= 6);
            sample.focus(&FxHashSet::default());
            let ways = sample.ways(64).unwrap();
            assert!(ways.len() == 1 || !sample.vouches_for(&ways), "seed {seed}");
        }
    }
}
