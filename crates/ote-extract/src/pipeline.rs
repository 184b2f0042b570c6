//! Handler → transcripts → conditions → views → policy.

use std::collections::BTreeMap;
use std::io;
use std::path::PathBuf;
use std::sync::Arc;

use ote_explore::{Exploration, Host, Settings, Status, explore};
use ote_model::{Effect, Input, Schema, Transcript, View};
use ote_policy::{SignIn, fits_in_policy, write_effect};
use serde::Deserialize;

use crate::misses;
use crate::transcripts::TranscriptFile;
use crate::views::views;

const OVERSIZED: &str =
    "a view is left out, since it has more conditions and values than a policy may have in one view";

#[derive(Deserialize)]
pub struct Request {
    pub handler: String,
    pub settings: Settings,
    /// For each proof.
    pub prune_seconds: f64,
    /// The file to write them to.
    pub transcripts: PathBuf,
    /// The folder of the inputs on which verification found a miss. It need not exist.
    pub misses: PathBuf,
    pub sign_in: Option<SignIn>,
}

pub struct Extraction {
    pub status: Status,
    pub runs: usize,
    /// Of every effect. They are pruned, and have their origins in the catalog of the transcripts.
    pub views: Vec<View>,
    /// The same, as the texts of policy files.
    pub policies: BTreeMap<Effect, String>,
    pub warnings: Vec<String>,
    /// The crash that ended the most runs, and its place.
    pub crash: Option<String>,
}

/// `unwritable` gives the host's error for a failure to write the transcripts.
pub fn extract<H: Host>(
    host: &mut H,
    schema: &Arc<Schema>,
    request: &Request,
    unwritable: impl Fn(io::Error) -> H::Error,
) -> Result<Extraction, H::Error> {
    let (starts, unread) = misses::read(&request.misses, schema);
    let mut file = TranscriptFile::create(&request.transcripts, &request.handler).map_err(&unwritable)?;
    let mut keep = |input: &Input, run: &Transcript, status| file.add(input, run, status).map_err(&unwritable);
    let exploration = explore(host, schema, &request.settings, &starts, &mut keep)?;
    file.finish(&exploration, schema).map_err(unwritable)?;

    let (policies, views, oversized) = host.compute(|| {
        let own = |effect| views(effect, &exploration, request.sign_in.as_ref(), request.prune_seconds, schema);
        let all = Effect::ALL.into_iter().flat_map(own);
        let (mut views, oversized): (Vec<_>, _) = all.partition(|view| fits_in_policy(&view.select, schema));
        views.iter_mut().for_each(|view| _ = view.handlers.insert(request.handler.clone()));
        let of = |effect| Vec::from_iter(views.iter().filter(|view| view.effect == effect).cloned());
        let policies = Effect::ALL.map(|effect| (effect, write_effect(effect, &of(effect), schema)));
        (policies.into(), views, !oversized.is_empty())
    })?;
    let Exploration { mut status, runs, mut warnings, crash, .. } = exploration;
    if oversized {
        status = status.max(Status::Partial);
        warnings.insert(0, OVERSIZED.into());
    }
    warnings.extend(unread);
    Ok(Extraction { status, runs, views, policies, warnings, crash })
}
