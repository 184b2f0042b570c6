//! Paths that need more rows, or other ids, than the solver starts with.

use ote_model::{Expr, Input, Literal, Value};
use ote_smt::{Answer, InputSolver, is_generated_id};

use crate::program::Program;
use crate::shop::{check, contained, fixed_ids, unique};

fn solve(program: &Program, path: &[Literal]) -> Answer {
    InputSolver::new(program.schema.clone(), 8).solve(&program.catalog, path)
}

#[track_caller]
fn input(program: &Program, path: &[Literal]) -> Input {
    match solve(program, path) {
        Answer::Found(input) => {
            program.replay(&input, path, "");
            input
        }
        other => panic!("{other:?}\n{}", program.describe(path)),
    }
}

fn users_with_amounts(program: &mut Program, count: usize) -> Vec<Literal> {
    (0..count).map(|n| program.query(&format!("SELECT id FROM users WHERE amount = {n}"), &[]).0).collect()
}

#[test]
fn a_table_grows_to_the_rows_that_a_path_names() {
    let mut program = Program::new(vec![]);
    let path = users_with_amounts(&mut program, 5);
    assert_eq!(input(&program, &path).tables["users"].len(), 5);
}

#[test]
fn a_path_beyond_max_rows_is_unknown() {
    let mut program = Program::new(vec![]);
    let path = users_with_amounts(&mut program, 4);
    let answer = InputSolver::new(program.schema.clone(), 3).solve(&program.catalog, &path);
    assert!(matches!(answer, Answer::Unknown(_)), "{answer:?}");
}

#[test]
fn a_parent_table_grows_with_its_children() {
    let owned = contained("SELECT owner_id AS v FROM orders", "SELECT id FROM users");
    let mut program = Program::new(vec![owned, unique("orders", &["owner_id"], None)]);
    let sql = |n| format!("SELECT id FROM orders WHERE amount = {n} AND owner_id IS NOT NULL");
    let path: Vec<_> = (0..4).map(|n| program.query(&sql(n), &[]).0).collect();
    assert!(input(&program, &path).tables["users"].len() >= 4);
}

#[test]
fn a_table_grows_for_a_count_in_sql() {
    let mut program = Program::new(vec![]);
    let (found, _) = program.query("SELECT owner_id FROM orders GROUP BY owner_id HAVING COUNT(*) > 4", &[]);
    input(&program, &[found]);
}

#[test]
fn a_table_grows_for_a_sum_of_small_amounts() {
    let mut program = Program::new(vec![check("orders", "amount >= 0 AND amount <= 2")]);
    let (found, total) = program.query("SELECT SUM(amount) FROM orders", &[]);
    let large = program.branch("? > 10", &total);
    input(&program, &[found, large]);
}

#[test]
fn a_count_in_sql_that_depends_on_a_row_is_not_impossible() {
    let mut program = Program::new(vec![]);
    let (found, _) =
        program.query("SELECT id FROM users WHERE amount = 5 AND amount < (SELECT COUNT(*) FROM orders)", &[]);
    input(&program, &[found]);
}

#[test]
fn a_count_is_picked_above_the_rows_that_there_are() {
    let mut program = Program::new(vec![]);
    let (found, count) = program.query("SELECT COUNT(*) FROM orders", &[]);
    let many = program.branch("? > 100", &count);
    assert!(input(&program, &[found, many]).tables["orders"].len() <= 2);
}

#[test]
fn the_picks_tell_a_row_with_a_null_from_one_without() {
    let mut program = Program::new(vec![]);
    let [with, without] =
        ["IS NULL", "IS NOT NULL"].map(|test| program.query(&format!("SELECT id FROM users WHERE name {test}"), &[]).0);
    let (found, name) = program.query("SELECT name FROM users", &[]);
    let null = program.branch("? IS NULL", &name);
    input(&program, &[with, without, found, null]);
    input(&program, &[with, without, found, !null]);
}

#[test]
fn ids_are_unusual_unless_the_path_needs_others() {
    let mut program = Program::new(vec![]);
    let (user, _) = program.query("SELECT id FROM users WHERE id = 1", &[]);
    let (order, _) = program.query("SELECT id FROM orders", &[]);
    let tables = input(&program, &[user, order]).tables;
    assert!(tables["orders"].iter().all(|row| matches!(row[0], Value::Integer(id) if is_generated_id(id))));
}

#[test]
fn rows_of_two_tables_can_share_an_id() {
    let mut program = Program::new(vec![]);
    let (user, id) = program.query("SELECT id FROM users", &[]);
    let (order, _) = program.query("SELECT id FROM orders WHERE id = ?", &id);
    input(&program, &[user, order]);
}

#[test]
fn fixed_rows_are_all_there_and_no_others() {
    let mut program = Program::new(vec![fixed_ids("users", &[1, 2, 5])]);
    let [listed, other] = [5, 3].map(|id| program.query("SELECT id FROM users WHERE id = ?", &[Expr::integer(id)]).0);
    input(&program, &[listed, !other]);
    assert!(matches!(solve(&program, &[other]), Answer::Impossible(_)));
    assert!(matches!(solve(&program, &[!listed]), Answer::Impossible(_)));
}

#[test]
fn an_impossible_path_is_blamed_on_the_literals_that_conflict() {
    let mut program = Program::new(vec![contained("SELECT owner_id AS v FROM orders", "SELECT id FROM users")]);
    let (bystander, _) = program.query("SELECT id FROM items", &[]);
    let (order, owner) = program.query("SELECT owner_id FROM orders WHERE owner_id IS NOT NULL", &[]);
    let (user, _) = program.query("SELECT id FROM users WHERE id = ?", &owner);
    let answer = solve(&program, &[bystander, order, !user]);
    assert!(matches!(&answer, Answer::Impossible(core) if *core == [order, !user]), "{answer:?}");
}

#[test]
fn a_real_fits_between_two_close_constants() {
    let mut program = Program::new(vec![]);
    let (found, _) = program.query("SELECT id FROM items WHERE price > 0 AND price < 0.001", &[]);
    assert!(!matches!(solve(&program, &[found]), Answer::Impossible(_)));
}

#[test]
fn a_table_grows_for_the_rows_that_its_constraints_promise() {
    let promise = |name| contained(&format!("SELECT '{name}' AS v"), "SELECT name FROM users");
    let program = Program::new(["ann", "bob", "cy"].map(promise).to_vec());
    assert!(input(&program, &[]).tables["users"].len() >= 3);
}

#[test]
fn a_stored_time_has_a_year_of_four_digits() {
    let mut program = Program::new(vec![]);
    let [late, later] = ["9999-12-31 23:59:58", "9999-12-31 23:59:59"]
        .map(|time| program.query(&format!("SELECT id FROM users WHERE seen_at > '{time}'"), &[]).0);
    input(&program, &[late]);
    assert!(matches!(solve(&program, &[later]), Answer::Impossible(_)));
}

#[test]
fn so_has_a_stored_date() {
    let mut program = Program::new(vec![]);
    let seen_at = &mut std::sync::Arc::make_mut(&mut program.schema).tables["users"].columns[5];
    seen_at.sort.ty = ote_model::Type::Date;
    let [late, later] = ["9999-12-30", "9999-12-31"]
        .map(|date| program.query(&format!("SELECT id FROM users WHERE seen_at > '{date}'"), &[]).0);
    assert!(matches!(solve(&program, &[late]), Answer::Found(_)));
    assert!(matches!(solve(&program, &[later]), Answer::Impossible(_)));
}

#[test]
fn a_hasty_solver_does_without_wishes_that_do_not_fit_and_proves_nothing_of_them() {
    let mut program = Program::new(vec![]);
    let path = users_with_amounts(&mut program, 3);
    let mut solver = InputSolver::new(program.schema.clone(), 8);
    solver.hasty = true;
    let Answer::Found(input) = solver.solve_wishing(&program.catalog, &path, |it| *it != path[0]) else { panic!() };
    program.replay(&input, &path[..2], "");
    assert_eq!(input.tables["users"].len(), 2);
    assert_eq!((solver.cores().all().len(), solver.squeezes().all().len()), (0, 1));

    let Answer::Found(input) = solver.solve(&program.catalog, &path) else { panic!() };
    program.replay(&input, &path, "");
    assert_eq!(solver.squeezes().all().len(), 0);
}
