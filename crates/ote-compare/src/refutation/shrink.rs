//! Makes a counterexample small enough to read. Each step is kept only if the pair is still one.

use std::collections::BTreeSet;

use itertools::Itertools;
use ote_model::{Name, Schema, Table, Value};

use super::pair::{Columns, Pair, Row};

struct Shrinker<F> {
    pair: Pair,
    holds: F,
}

pub fn shrink(pair: Pair, schema: &Schema, tested: &Columns, holds: impl FnMut(&Pair) -> bool) -> Pair {
    let mut shrinker = Shrinker { pair, holds };
    // A row cannot go before those that refer to it, so one pass is not enough.
    loop {
        let before = shrinker.pair.clone();
        for table in schema.tables.values() {
            shrinker.drop_rows(&table.name);
            shrinker.undo_changes(table);
        }
        if shrinker.pair == before {
            break;
        }
    }
    schema.tables.values().for_each(|table| shrinker.clear_cells(table, tested));
    shrinker.rename_values();
    shrinker.pair
}

impl<F: FnMut(&Pair) -> bool> Shrinker<F> {
    fn attempt(&mut self, pair: Pair) -> bool {
        let better = pair != self.pair && (self.holds)(&pair);
        if better {
            self.pair = pair;
        }
        better
    }

    fn drop_rows(&mut self, table: &Name) {
        let rows = self.pair.rows(table).concat();
        if !rows.is_empty() && !self.attempt(self.pair.edited(table, Vec::clear)) {
            for row in rows.iter().unique() {
                self.attempt(self.pair.edited(table, |rows| rows.retain(|other| other != row)));
            }
        }
    }

    /// Makes the second database more like the first.
    fn undo_changes(&mut self, table: &Table) {
        let [first, second] = self.pair.rows(&table.name).map(<[Row]>::to_vec);
        let with = |pair: &Pair, rows| {
            let mut pair = pair.clone();
            pair.databases[1].insert(table.name.clone(), rows);
            pair
        };
        if first == second || self.attempt(with(&self.pair, first.clone())) {
            return;
        }
        for (position, row) in second.iter().enumerate() {
            let Some(original) = first.iter().find(|original| same_key(table, original, row)) else { continue };
            for at in (0..row.len()).rev().filter(|at| row[*at] != original[*at]) {
                let mut rows = self.pair.rows(&table.name)[1].to_vec();
                rows[position][at] = original[at].clone();
                self.attempt(with(&self.pair, rows));
            }
        }
    }

    /// A null in a column that a condition reads could become the reason for the difference, so those are left.
    fn clear_cells(&mut self, table: &Table, tested: &Columns) {
        let idle = |at: &usize| table.columns[*at].sort.nullable && !tested.contains(&(table.name.clone(), *at));
        let cleared = |pair: &Pair, columns: &[usize]| {
            let clear = |row: &mut Row| columns.iter().for_each(|at| row[*at] = Value::Null);
            pair.edited(&table.name, |rows| rows.iter_mut().for_each(clear))
        };
        let idle = (0..table.columns.len()).filter(idle).collect_vec();
        if !self.attempt(cleared(&self.pair, &idle)) {
            idle.chunks(1).for_each(|column| _ = self.attempt(cleared(&self.pair, column)));
        }
    }

    /// The solver's numbers and words are odd on purpose. Small ones, in the same order, usually serve as well.
    fn rename_values(&mut self) {
        let values: BTreeSet<_> = self.pair.clone().values_mut().map(|value| value.clone()).collect();
        let mut numbers = (1..).map(Value::Integer).filter(|small| !values.contains(small));
        let mut words = ('a'..='z').map(|c| Value::text(&c.to_string())).filter(|short| !values.contains(short));
        let renamings = values.iter().filter_map(|value| match value {
            Value::Integer(1_000..) => Some((value, numbers.next()?)),
            Value::Text(text) if text.starts_with("ote") => Some((value, words.next()?)),
            _ => None,
        });
        for (old, new) in renamings {
            let mut pair = self.pair.clone();
            pair.values_mut().filter(|value| *value == old).for_each(|value| *value = new.clone());
            self.attempt(pair);
        }
    }
}

pub fn same_key(table: &Table, a: &Row, b: &Row) -> bool {
    !table.primary_key.is_empty() && table.primary_key.iter().all(|at| a[*at] == b[*at])
}
