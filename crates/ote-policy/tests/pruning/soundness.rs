//! Every verdict and rewrite on random views is checked on SQLite. `SEED` picks other views and databases.

use std::collections::{BTreeSet, HashMap};
use std::hash::{BuildHasher, RandomState};

use fastrand::Rng;
use itertools::Itertools;

use crate::databases::{Rows, results};
use crate::forum::{SCHEMA, parse, prune, view};
use crate::random_views::Sketch;

fn rng() -> Rng {
    Rng::with_seed(std::env::var("SEED").map_or(1, |seed| seed.parse().unwrap()))
}

fn family(rng: &mut Rng) -> Vec<String> {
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
    let (mut rng, mut dropped, mut kept, mut refuted) = (rng(), 0, 0, 0);
    for _ in 0..20 {
        let family = family(&mut rng);
        let results = results(&family, 800, &mut rng);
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
    }
    println!("{dropped} dropped, {kept} kept, {refuted} of those shown to be needed");
    assert!(dropped >= 70, "only {dropped} views were dropped");
    // This shows both that the search can refute, and that the prover misses little.
    assert!(refuted * 4 >= kept * 3, "only {refuted} of {kept} kept views were shown to be needed");
}

/// The rows on each database, but for the order of the columns and those that are constant or repeat another.
/// A column is known by the values that it takes on each database.
fn essence(results: &[Rows], hasher: &RandomState) -> Vec<BTreeSet<BTreeSet<(u64, i64)>>> {
    let width = results.iter().flatten().next().map_or(0, Vec::len);
    let varying = (0..width).filter(|n| !results.iter().flatten().map(|row| row[*n]).all_equal());
    let values =
        |n: usize| results.iter().map(|rows| rows.iter().map(|row| row[n]).collect::<BTreeSet<_>>()).collect_vec();
    let columns = varying.map(|n| (hasher.hash_one(values(n)), n)).collect_vec();
    let row = |row: &Vec<i64>| columns.iter().map(|(name, n)| (*name, row[*n])).collect();
    results.iter().map(|rows| rows.iter().map(row).collect()).collect()
}

/// A view with an `OR` of cases that share some of their conditions.
fn with_cases(rng: &mut Rng) -> String {
    let sketch = Sketch::new(rng.usize(1..3), rng);
    let pool = (0..5).map(|_| sketch.condition(rng.u8(0..2), rng)).collect_vec();
    let case = |rng: &mut Rng| (0..rng.u8(2..4)).map(|_| rng.choice(&pool).unwrap()).join(" AND ");
    format!("{} AND ({})", sketch.sql(), (0..rng.u8(2..7)).map(|_| case(rng)).join(" OR "))
}

#[test]
fn tidying_keeps_the_rows() {
    let (mut rng, hasher) = (rng(), RandomState::new());
    let mut originals = (0..400).map(|_| Sketch::new(rng.usize(1..5), &mut rng).sql()).collect_vec();
    originals.extend((0..200).map(|_| with_cases(&mut rng)));
    let tidied = originals.iter().map(|sql| ote_policy::tidy(&parse(sql), &SCHEMA)).collect_vec();
    let render = |select| ote_sql::render(select, &SCHEMA);
    let texts = tidied.iter().map(|select| select.as_ref().map_or("SELECT 1 WHERE 0".into(), render)).collect_vec();
    let (before, after) = (results(&originals, 200, &mut rng.clone()), results(&texts, 200, &mut rng));
    for (n, sql) in originals.iter().enumerate() {
        assert!(essence(&before[n], &hasher) == essence(&after[n], &hasher), "{sql}\nbecame\n{}", texts[n]);
    }
    let shrunk = originals.iter().zip(&tidied).take(400).filter(|(sql, tidied)| {
        tidied.as_ref().is_some_and(|select| select.tables().len() < parse(sql).tables().len())
    });
    assert!(shrunk.count() >= 100);
    assert!(tidied.iter().any(Option::is_none));
}
