//! Every verdict and rewrite on random views is checked on SQLite.

use std::collections::{BTreeSet, HashMap};
use std::hash::{BuildHasher, RandomState};

use fastrand::Rng;
use itertools::Itertools;
use ote_model::Value;
use ote_testing::forum::{SCHEMA, parse};
use ote_testing::{Sketch, check, rngs};
use proptest::collection::vec;
use proptest::prelude::Strategy;

use crate::databases::{Rows, changes, results};
use crate::{prune, view};

fn family(mut rng: Rng) -> Vec<String> {
    let rng = &mut rng;
    let mut sketches = vec![Sketch::new(rng.usize(1..3), rng)];
    while sketches.len() < 8 {
        sketches.extend(rng.choice(&sketches).unwrap().relatives(rng));
    }
    sketches.iter().map(Sketch::sql).unique().collect()
}

/// Whether two databases agree on the views and differ on the query.
fn is_refuted(views: &[&Vec<Rows>], query: &[Rows]) -> bool {
    let mut seen = HashMap::new();
    (query.iter().enumerate())
        .any(|(n, rows)| *seen.entry(views.iter().map(|view| &view[n]).collect_vec()).or_insert(rows) != rows)
}

#[test]
fn the_views_that_inherit_a_handler_determine_its_view() {
    let (mut dropped, mut kept, mut refuted) = (0, 0, 0);
    let cases = check(20, (rngs().prop_map(family), changes(800)), |(family, changes)| {
        let results = results(&family, &changes);
        let views = family.iter().map(|sql| view(parse(sql), sql)).collect_vec();
        let policy = prune(views.clone());
        let number = |select: &ote_model::Select| views.iter().position(|view| view.select == *select).unwrap();
        for (n, sql) in family.iter().enumerate() {
            let heirs = policy.iter().filter(|view| view.handlers.contains(sql)).map(|view| number(&view.select));
            let heirs = heirs.collect_vec();
            let shown = heirs.iter().map(|heir| &results[*heir]).collect_vec();
            let texts = heirs.iter().map(|heir| &family[*heir]).collect_vec();
            assert!(!is_refuted(&shown, &results[n]), "{sql} is not determined by {texts:#?}");
            if heirs == [n] {
                let others = policy.iter().map(|view| number(&view.select)).filter(|other| *other != n);
                kept += 1;
                refuted += usize::from(is_refuted(&others.map(|other| &results[other]).collect_vec(), &results[n]));
            } else {
                dropped += 1;
            }
        }
    });
    println!("{dropped} dropped, {kept} kept, {refuted} of those shown to be needed");
    assert!(dropped * 2 >= cases * 7, "only {dropped} views were dropped");
    // This shows both that the search can refute, and that the prover misses little.
    assert!(refuted * 4 >= kept * 3, "only {refuted} of {kept} kept views were shown to be needed");
}

/// The rows on each database, but for the order of the columns and those that are constant or repeat another.
/// A column is known by the values that it takes on each database.
fn essence<'a>(results: &'a [Rows], hasher: &RandomState) -> Vec<BTreeSet<BTreeSet<(u64, &'a Value)>>> {
    let width = results.iter().flatten().next().map_or(0, Vec::len);
    let varying = (0..width).filter(|n| !results.iter().flatten().map(|row| &row[*n]).all_equal());
    let values =
        |n: usize| results.iter().map(|rows| rows.iter().map(|row| &row[n]).collect::<BTreeSet<_>>()).collect_vec();
    let columns = varying.map(|n| (hasher.hash_one(values(n)), n)).collect_vec();
    let row = |row: &'a Vec<Value>| columns.iter().map(|(name, n)| (*name, &row[*n])).collect();
    results.iter().map(|rows| rows.iter().map(row).collect()).collect()
}

/// A view with an `OR` of cases that share some of their conditions.
fn with_cases(mut rng: Rng) -> String {
    let rng = &mut rng;
    let sketch = Sketch::new(rng.usize(1..3), rng);
    let pool = (0..5).map(|_| sketch.condition(rng.u8(0..2), rng)).collect_vec();
    let case = |rng: &mut Rng| (0..rng.u8(2..4)).map(|_| rng.choice(&pool).unwrap()).join(" AND ");
    format!("{} AND ({})", sketch.sql(), (0..rng.u8(2..7)).map(|_| case(rng)).join(" OR "))
}

#[test]
fn tidying_keeps_the_rows() {
    let (hasher, mut shrunk, mut empty) = (RandomState::new(), 0, 0);
    let plain = rngs().prop_map(|mut rng| Sketch::new(rng.usize(1..5), &mut rng).sql());
    let inputs = (vec(plain, 40), vec(rngs().prop_map(with_cases), 20), changes(200));
    let cases = check(10, inputs, |(plain, branching, changes)| {
        let originals = [plain.as_slice(), &branching].concat();
        let tidied = originals.iter().map(|sql| ote_policy::tidy(&parse(sql), &SCHEMA)).collect_vec();
        let render = |select| ote_sql::render(select, &SCHEMA);
        let texts = tidied.iter().map(|it| it.as_ref().map_or("SELECT 1 WHERE 0".into(), render)).collect_vec();
        let (before, after) = (results(&originals, &changes), results(&texts, &changes));
        for (n, sql) in originals.iter().enumerate() {
            assert!(essence(&before[n], &hasher) == essence(&after[n], &hasher), "{sql}\nbecame\n{}", texts[n]);
            let tables = tidied[n].as_ref().map(|select| select.tables().len());
            shrunk += usize::from(n < plain.len() && tables.is_some_and(|tables| tables < parse(sql).tables().len()));
            empty += usize::from(tables.is_none());
        }
    });
    assert!(shrunk >= cases * 10 && empty > 0, "{shrunk} views lost a table, and {empty} have no rows");
}
