//! The text of `rake ote:explain`.

use itertools::Itertools;
use ote_model::{Effect, Ending, Name, Schema, Table};
use ote_policy::{counted, list};

use crate::Mistake;
use crate::evidence::{Evidence, Run, Sign, Step, Witness};
use crate::review::{Item, Review};
use crate::text::{Page, literal, nearest};

const WIDTH: usize = 100;

pub fn explain_view(review: &Review, id: &str, handler: Option<&str>) -> Result<String, Mistake> {
    let (item, mut page) = (review.item(id)?, Page::default());
    introduce(&mut page, item);
    page.gap();
    page.lines(1, &format!("{};", item.view.sql));
    let Some((evidence, witness)) = item.witness(handler)? else {
        page.heading(format!("No run produced it: {}.", item.excuse()));
        return Ok(page.finish());
    };
    page.heading(format!("Run {} of {} produced it.", witness.run + 1, evidence.handler));
    evidence.run(witness).inspect(|run| request(&mut page, run, review.schema));
    page.heading("Conditions");
    conditions(&mut page, 1, evidence, witness);
    page.heading(match item.view.effect {
        Effect::Read => "Query",
        Effect::Show => "Shown",
        Effect::Write => "Write",
    });
    step(&mut page, 1, evidence, &witness.query);
    match (&witness.issued, &witness.sign) {
        (Some(sql), Sign::Statement) => page.line(2, format!("Issued as: {sql}")),
        (Some(text), _) => page.line(2, format!("Seen in: {text}")),
        (None, Sign::Statement) => page.line(2, "No replay with plain values issued it."),
        (None, _) => page.line(2, "No replay with plain values gave that response."),
    }
    evidence.run(witness).inspect(|run| rows(&mut page, run, review.schema));
    page.heading(format!("To run it again: rake ote:replay VIEW={}", item.view.id));
    let others = item.sources.iter().map(|(other, _)| &other.handler).filter(|other| **other != evidence.handler);
    if let Some(others) = Some(list(others)).filter(|others| !others.is_empty()) {
        page.line(0, format!("For a run of {others}, set HANDLER."));
    }
    Ok(page.finish())
}

/// Who can read, see and change the table, and when.
pub fn explain_table(review: &Review, name: &str, handler: Option<&str>) -> Result<String, Mistake> {
    let Some(Table { name: table, .. }) = review.schema.table(name.trim()) else {
        let hint = nearest(name, review.schema.tables.keys().map(|table| &**table));
        return Err(Mistake(format!("TABLE: there is no table {name:?}.{hint}")));
    };
    let mut page = Page::default();
    for effect in Effect::ALL {
        through(&mut page, review, effect, table, handler)?;
    }
    review.gaps.iter().for_each(|gap| page.heading(gap));
    Ok(page.finish())
}

fn through(
    page: &mut Page,
    review: &Review,
    effect: Effect,
    table: &Name,
    handler: Option<&str>,
) -> Result<(), Mistake> {
    let is_own = |item: &Item, handler| item.sources.iter().any(|(evidence, _)| evidence.handler == handler);
    let items = review.of(effect).filter(|item| handler.map_or(item.in_policy, |handler| is_own(item, handler)));
    let items = items.filter(|item| item.select.tables().contains(&table) || item.view.table == **table);
    let (showing, testing): (Vec<_>, Vec<_>) = items.partition(|item| item.tables(review.schema).contains(table));
    let whose = handler.map_or_else(String::new, |handler| format!(" of {handler}"));
    let (views, statements) = (counted(showing.len(), "view"), counted(showing.len(), "statement"));
    page.heading(match (effect, showing.is_empty()) {
        (Effect::Read, true) => format!("No view{whose} shows a column of {table}."),
        (Effect::Read, false) => format!("The table {table} can be read through {views}{whose}."),
        (Effect::Show, true) => format!("No response{whose} has a column of {table}."),
        (Effect::Show, false) => format!("The table {table} can be seen through {views}{whose}."),
        (Effect::Write, true) => format!("No statement{whose} creates, changes or deletes a row of {table}."),
        (Effect::Write, false) => format!("The table {table} can be changed through {statements}{whose}."),
    });
    for item in showing {
        introduce(page, item);
        page.lines(2, &format!("{};", item.view.sql));
        let Some((evidence, witness)) = item.witness(handler)? else { continue };
        page.line(1, format!("{} {} it at {}, when:", evidence.handler, effect.words().does, witness.query.place));
        conditions(page, 2, evidence, witness);
    }
    if !testing.is_empty() && effect == Effect::Read {
        page.heading(format!("These views show none of its columns, but their rows depend on {table}:"));
        testing.iter().for_each(|item| page.line(1, format!("{}  {}", item.view.id, item.view.sentence)));
    }
    Ok(())
}

fn introduce(page: &mut Page, item: &Item) {
    page.heading(format!("View {}", item.view.id));
    page.line(1, &item.view.sentence);
    if !item.view.handlers.is_empty() {
        page.line(1, format!("Handlers: {}", item.view.handlers.iter().join(", ")));
    }
    item.view.approximations.iter().for_each(|reason| page.line(1, format!("Approximation: {reason}")));
    if !item.in_policy {
        page.line(1, "It is not in the merged policy, where other views reveal as much.");
    }
}

fn conditions(page: &mut Page, depth: usize, evidence: &Evidence, witness: &Witness) {
    witness.conditions.iter().for_each(|condition| step(page, depth, evidence, condition));
    for condition in &witness.unmet {
        page.line(depth, format!("Not met in this run, and no run met every condition at once: {condition}"));
    }
    if witness.conditions.is_empty() && witness.unmet.is_empty() {
        page.line(depth, "No condition comes before it.");
    }
}

fn step(page: &mut Page, depth: usize, evidence: &Evidence, Step { text, place, tests, .. }: &Step) {
    page.line(depth, text);
    for (lead, place) in [("", place)].into_iter().chain(tests.iter().map(|test| ("tested at ", test))) {
        let code = evidence.excerpts.get(place).map_or_else(String::new, |excerpt| format!(": {}", excerpt.code()));
        page.line(depth + 1, format!("{lead}{place}{code}"));
    }
}

pub fn request(page: &mut Page, run: &Run, schema: &Schema) {
    page.heading("Request");
    run.requests.iter().for_each(|request| page.line(1, request.to_string()));
    run.input.session.iter().for_each(|(name, value)| page.line(1, format!(":{name} = {}", literal(value, schema))));
    // Exploration makes up parameters too, and their names have spaces.
    for (name, value) in run.input.request.iter().filter(|(name, _)| !name.contains(' ')) {
        page.line(1, format!("params[:{name}] = {}", literal(value, schema)));
    }
    if let Ending::Crashed { error, place } = &run.ending {
        page.line(1, format!("The run crashed at {place} with {error}"));
    }
}

fn rows(page: &mut Page, run: &Run, schema: &Schema) {
    page.heading("Input rows");
    let tables = run.input.tables.iter().filter(|(_, rows)| !rows.is_empty()).collect_vec();
    if tables.is_empty() {
        page.line(1, "Every table is empty.");
    }
    for (table, rows) in tables.into_iter().filter_map(|(name, rows)| Some((schema.table(name)?, rows))) {
        page.line(1, &table.name);
        for row in rows {
            let cells =
                table.columns.iter().zip(row).map(|(def, value)| format!("{}: {}", def.name, literal(value, schema)));
            let lines = cells.coalesce(|line, cell| {
                if line.len() + cell.len() < WIDTH { Ok(format!("{line}, {cell}")) } else { Err((line + ",", cell)) }
            });
            lines.enumerate().for_each(|(n, line)| page.line(2, format!("{} {line}", if n == 0 { "-" } else { " " })));
        }
    }
}
