//! A condition in the application, on the way to a query, that goes the same way on every input.

use std::collections::BTreeMap;

use itertools::Itertools;
use ote_model::{Schema, Type};

use super::finding::{Finding, Rule, Severity};
use crate::evidence::{Branching, Evidence, Store};

pub const RULE: Rule = Rule {
    name: "constant-condition",
    advice: "If this is an access check, something may have disabled it. If not, the handlers never send what it tests.",
    find,
};

/// What code says when it turns a request away.
const DENIALS: [&str; 11] =
    ["abort", "denied", "deny", "fail", "forbidden", "halt", "head", "raise", "redirect", "throw", "unauthorized"];
/// Tests of how the code was called or deployed, which no input changes.
const NOT_ABOUT_INPUT: [&str; 7] =
    ["Rails.env", "ENV[", "ENV.", "defined?", "block_given?", "respond_to?", "instance_variable_defined?"];

fn find(store: &Store, schema: &Schema) -> Vec<Finding> {
    let mut conditions = BTreeMap::<_, Vec<_>>::new();
    for evidence in &store.handlers {
        for branching in &evidence.branchings {
            conditions.entry((branching.place.file(), branching.span)).or_default().push((evidence, branching));
        }
    }
    conditions.values().filter_map(|reached| finding(reached, schema)).collect()
}

fn finding(reached: &[(&Evidence, &Branching)], schema: &Schema) -> Option<Finding> {
    let taken = reached.iter().map(|(_, branching)| &branching.taken).all_equal_value().ok()?;
    // An exploration that was cut short says little about what cannot happen.
    let guarding =
        reached.iter().filter(|(evidence, branching)| evidence.complete && branching.before_query).collect_vec();
    let (evidence, Branching { place, source, .. }) = guarding.first()?;
    let source = source.as_ref().filter(|source| !NOT_ABOUT_INPUT.iter().any(|part| source.test.contains(part)))?;
    let (column, denies) = (column_tested(&source.test, schema), words(&source.skipped).any(is_denial));
    // Helpers return early all the time, so that counts only where a column is tested.
    let returns = words(&source.skipped).contains("return");
    let severity = match (column, denies || returns && column.is_some()) {
        (Some(_), true) => Severity::High,
        (Some(_), false) | (None, true) => Severity::Medium,
        (None, false) => Severity::Low,
    };
    let within = source.method.as_ref().map_or_else(String::new, |method| format!(" in {method}"));
    let though = column.map_or_else(String::new, |column| format!(", though it seems to test the column {column}"));
    let title = format!("`{}`{within} goes the same way on every input{though}.", source.test);
    let mut finding =
        Finding::new(&RULE, severity, &[place.file(), &within, &source.test, &format!("{taken:?}")], title);
    finding.handlers.extend(guarding.iter().map(|(evidence, _)| evidence.handler.clone()));
    finding.mention("Tested at", evidence, place);
    Some(finding)
}

/// A column that the test seems to read: a flag by its name, or any column by its query method.
fn column_tested<'a>(test: &'a str, schema: &Schema) -> Option<&'a str> {
    words(test).find_map(|word| {
        let name = word.trim_end_matches('?');
        let mut columns = schema.tables.values().flat_map(|table| &table.columns);
        columns.any(|def| *def.name == *name && (def.sort.ty == Type::Boolean || name != word)).then_some(name)
    })
}

fn is_denial(word: &str) -> bool {
    word.split('_').any(|part| DENIALS.contains(&part)) || ["401", "403", "404"].iter().any(|code| word.ends_with(code))
}

fn words(code: &str) -> impl Iterator<Item = &str> {
    code.split(|c: char| !c.is_alphanumeric() && c != '_' && c != '?').filter(|word| !word.is_empty())
}
