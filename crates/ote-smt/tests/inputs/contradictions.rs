//! Constraints that leave a table no row.

use itertools::Itertools;
use ote_smt::contradiction;

use crate::shop::{Law, check, contained, fixed_ids, laws, schema};

/// The table, and the labels of the constraints to blame.
fn blamed(laws: &[Law]) -> Option<(String, Vec<String>)> {
    let schema = schema(laws);
    let found = contradiction(&schema, 4)?;
    Some((found.table.to_string(), found.constraints.iter().map(|rule| rule.label.clone()).sorted().collect()))
}

#[test]
fn constraints_that_can_hold_are_accepted() {
    assert_eq!(blamed(&laws()), None);
}

#[test]
fn only_the_checks_that_conflict_are_named() {
    let laws = [laws(), vec![check("users", "amount > 5"), check("users", "amount < 3")]].concat();
    assert_eq!(blamed(&laws), Some(("users".into(), vec!["amount < 3".into(), "amount > 5".into()])));
}

#[test]
fn checks_that_a_null_passes_are_accepted() {
    assert_eq!(blamed(&[check("users", "owner_id > 5"), check("users", "owner_id < 3")]), None);
}

#[test]
fn a_conflict_is_followed_through_a_containment() {
    let subset = "SELECT amount AS v FROM orders";
    let laws =
        [check("orders", "amount > 5"), contained(subset, "SELECT amount FROM users"), check("users", "amount < 3")];
    assert_eq!(blamed(&laws), Some(("orders".into(), vec![subset.into(), "amount < 3".into(), "amount > 5".into()])));
}

#[test]
fn constraints_that_need_small_ids_or_a_third_row_are_accepted() {
    assert_eq!(blamed(&[check("users", "id < 10")]), None);
    let parent =
        |n| contained("SELECT amount AS v FROM orders", &format!("SELECT amount FROM users WHERE owner_id = {n}"));
    assert_eq!(blamed(&[1, 2, 3].map(parent)), None);
}

#[test]
fn fixed_rows_that_break_a_check_are_named_with_it() {
    let found = blamed(&[fixed_ids("users", &[1, 20]), check("users", "id < 10")]);
    assert_eq!(found.map(|(_, labels)| labels), Some(vec!["id < 10".into(), "rows".into()]));
}

#[test]
fn a_table_that_is_declared_empty_is_accepted() {
    assert_eq!(blamed(&[fixed_ids("items", &[])]), None);
}
