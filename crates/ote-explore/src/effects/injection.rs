//! Finds the request parameters that the application puts into SQL without quoting them.

use ote_model::{Input, Name, Site, Value};

use super::alteration::Tester;
use crate::driver::Host;
use crate::recorder::UNQUOTED;

/// Sends a quote in each parameter that has been part of a statement's text, and looks for it in the statements.
pub fn find<H: Host>(tester: &mut Tester<H>) -> Result<Vec<(Site, Name)>, H::Error> {
    let mut found = Vec::new();
    for ((site, parameter), input) in &tester.subject.knowledge.pasted {
        let mut input = Input { forced: Default::default(), ..input.clone() };
        let Some(value) = input.request.get_mut(parameter) else { continue };
        *value = Value::text(&(value.to_text().unwrap_or_default() + UNQUOTED));
        found.extend(tester.rerun(&input)?.filter(|run| run.deeds.unquoted).map(|_| (*site, parameter.clone())));
    }
    Ok(found)
}
