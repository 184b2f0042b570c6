//! Handler → transcripts → conditions → views → policy.

use std::io;
use std::path::PathBuf;
use std::sync::Arc;

use ote_explore::{Exploration, Host, Settings, Status, explore};
use ote_model::{Input, Schema, Transcript, View};
use ote_policy::{SignIn, fits_in_policy, write_policy};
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
    /// Pruned, and with their origins in the catalog of the transcripts.
    pub views: Vec<View>,
    /// The same, as the text of a policy file.
    pub policy: String,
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
    file.finish(&exploration.catalog, &exploration.tests, schema).map_err(unwritable)?;

    let (policy, views, oversized) = host.compute(|| {
        let all = views(&exploration, request.sign_in.as_ref(), request.prune_seconds, schema).into_iter();
        let (mut views, oversized): (Vec<_>, _) = all.partition(|view| fits_in_policy(&view.select, schema));
        views.iter_mut().for_each(|view| _ = view.handlers.insert(request.handler.clone()));
        (write_policy(&views, schema), views, !oversized.is_empty())
    })?;
    let Exploration { mut status, runs, mut warnings, crash, .. } = exploration;
    if oversized {
        status = status.max(Status::Partial);
        warnings.insert(0, OVERSIZED.into());
    }
    warnings.extend(unread);
    Ok(Extraction { status, runs, views, policy, warnings, crash })
}
