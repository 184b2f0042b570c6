//! An access check in the application, on the way to a query, that goes the same way on every input.

use std::collections::BTreeMap;

use itertools::Itertools;
use ote_model::{Schema, Type};

use super::finding::{Finding, Rule, Severity};
use crate::evidence::{Branching, Evidence, Reason, Source};
use crate::names;
use crate::survey::Survey;
use crate::text::abridged;

pub const RULE: Rule = Rule {
    name: "constant-condition",
    finds: "An access check that goes the same way on every input.",
    advice: "Something may have disabled this check. If not, no handler sends what it tests.",
    yields: false,
    find,
};

/// Tests of how the code was called or deployed, which no input changes.
const NOT_ABOUT_INPUT: [&str; 7] =
    ["Rails.env", "ENV[", "ENV.", "defined?", "block_given?", "respond_to?", "instance_variable_defined?"];

fn find(Survey { store, schema, .. }: &Survey) -> Vec<Finding> {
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
    let column = column_tested(&source.test, schema);
    let severity = severity(source, column.is_some(), taken[0])?;

    let within = source.method.as_ref().map_or_else(String::new, |method| format!(" in {method}"));
    let way = match taken.as_slice() {
        _ if source.test.starts_with("case") => "always takes the same arm",
        [true, _] => "always tests true",
        _ => "always tests false",
    };
    let skipped = abridged(source.skipped.clone());
    let result =
        if skipped.is_empty() { "so it keeps nobody out".into() } else { format!("so `{skipped}` never runs") };
    let why = match (&source.reason, column) {
        (Reason::Constrained, _) => {
            "No input that the handlers and the constraints allow gives the other result".into()
        }
        (Reason::Defined(method, _), Some(column)) if method.trim_end_matches('?') == column => {
            format!("A model defines its own `{method}`, which does not read the column {column}")
        }
        _ => "Its result does not follow from a row or a parameter on that line".to_owned(),
    };
    let title = format!("`{}`{within} {way}, {result}. {why}.", source.test);
    let mut finding =
        Finding::new(&RULE, severity, &[place.file(), &within, &source.test, &format!("{taken:?}")], title);
    finding.handlers.extend(guarding.iter().map(|(evidence, _)| evidence.handler.clone()));
    finding.request = evidence
        .runs
        .values()
        .filter_map(|run| run.requests.last())
        .min_by_key(|it| it.status)
        .map(ToString::to_string);
    finding.mention("Tested at", evidence, place);
    if let Reason::Defined(_, definition) = &source.reason {
        finding.mention("Defined at", evidence, definition);
    }
    Some(finding)
}

/// None unless it looks like an access check that lets everybody through.
fn severity(Source { test, skipped, reason, .. }: &Source, tests_a_column: bool, holds: bool) -> Option<Severity> {
    // `if role.nil?` names a role, and asks nothing of it.
    let mut questions = words(test).filter(|word| word.ends_with('?'));
    let compares = ["==", "!=", "include?"].iter().any(|sign| test.contains(sign));
    let (asks, denies) = (questions.any(names::checks) || (compares && names::checks(test)), names::denies(skipped));
    let refuses = denies || names::exits(skipped) || names::mentions(skipped, &["return"]) && asks;
    // What no row or parameter decides, on its own line or in a method that it calls, has been switched off.
    let is_disabled = matches!(reason, Reason::Defined(method, _) if test.contains(method));
    match () {
        _ if refuses && tests_a_column && is_disabled => Some(Severity::High),
        _ if refuses && (asks || (tests_a_column && denies)) => Some(Severity::Medium),
        _ if asks && holds && test.starts_with("if ") && !test.contains('!') && is_disabled => Some(Severity::Medium),
        _ => None,
    }
}

/// A column that the test seems to read: a flag by its name, or any column by its query method.
fn column_tested<'a>(test: &'a str, schema: &Schema) -> Option<&'a str> {
    words(test).find_map(|word| {
        let name = word.trim_end_matches('?');
        let mut columns = schema.tables.values().flat_map(|table| &table.columns);
        columns.any(|def| *def.name == *name && (def.sort.ty == Type::Boolean || name != word)).then_some(name)
    })
}

fn words(code: &str) -> impl Iterator<Item = &str> {
    code.split(|c: char| !c.is_alphanumeric() && c != '_' && c != '?')
}
