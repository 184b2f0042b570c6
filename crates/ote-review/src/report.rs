//! Writes `tmp/ote/report.html`: one page that needs no network.
//!
//! All markup is made by `maud`, which escapes every value. The script only shows and hides what is there.

mod answer;
mod changes;
mod contents;
mod coverage;
mod diagram;
mod evidence;
mod filters;
mod findings;
mod handlers;
mod highlight;
mod matrix;
mod page;
mod verdicts;
mod views;

pub use contents::{Page, Report};
