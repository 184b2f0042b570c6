//! Handlers in a tiny language, over three tables.

use std::sync::{Arc, LazyLock};

use ote_model::Schema;
use ote_testing::{contained, schema, table};
use proptest::collection::vec;
use proptest::prelude::{Just, Strategy, any, prop_oneof};
use proptest::sample::select;

pub static SCHEMA: LazyLock<Arc<Schema>> = LazyLock::new(|| {
    let tables = [("users", "id rank boss_id?"), ("posts", "id author_id state"), ("links", "id user_id post_id")];
    let authors = contained("SELECT author_id FROM posts", "SELECT id FROM users");
    Arc::new(schema(&tables.map(|(name, columns)| table(name, columns)), &[authors]))
});

#[derive(Clone, Copy, Debug)]
pub enum Operand {
    Me,
    /// The request parameter `id`.
    Chosen,
    Number(i64),
    /// A column of the row of an enclosing `Each`, counted from the innermost. To read a null is to crash.
    Cell(usize, usize),
}

#[derive(Clone, Debug)]
pub enum Step {
    /// `SELECT * FROM table WHERE column = key`, then the first steps for each row, or the second if there is none.
    Each((&'static str, usize, Operand), Vec<Step>, Vec<Step>),
    /// Whether the operands are equal or, with `true`, whether the first is less.
    If((Operand, bool, Operand), Vec<Step>, Vec<Step>),
    Refuse,
}

/// Each starts with a query, so that most of its tests have a row to read.
pub fn programs() -> impl Strategy<Value = Vec<Step>> {
    let cell = || (0..2_usize, 0..3_usize).prop_map(|(row, column)| Operand::Cell(row, column));
    let operand = move || {
        prop_oneof![Just(Operand::Me), Just(Operand::Chosen), (1..4_i64).prop_map(Operand::Number), cell(), cell()]
    };
    let query = move || (select(&["users", "posts", "links"]), select(&[0, 0, 1, 2]), operand());
    let leaf = prop_oneof![1 => Just(Step::Refuse), 3 => query().prop_map(|it| Step::Each(it, Vec::new(), Vec::new()))];
    let step = leaf.prop_recursive(2, 8, 2, move |inner| {
        let (yes, no) = (vec(inner.clone(), 1..3), vec(inner, 0..2));
        prop_oneof![
            (query(), yes.clone(), no.clone()).prop_map(|(query, yes, no)| Step::Each(query, yes, no)),
            ((cell(), any::<bool>(), operand()), yes, no).prop_map(|(test, yes, no)| Step::If(test, yes, no)),
        ]
    });
    (query(), vec(step.clone(), 1..3), vec(step, 0..2))
        .prop_map(|(query, body, rest)| [vec![Step::Each(query, body, Vec::new())], rest].concat())
}
