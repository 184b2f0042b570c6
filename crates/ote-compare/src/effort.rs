//! The bounds on a comparison.

use std::sync::atomic::AtomicBool;
use std::time::Duration;

/// How long to try. What is given up stays unknown; it never becomes an answer.
#[derive(Clone, Copy)]
pub struct Effort<'a> {
    /// For each proof, and for each search for a counterexample.
    pub limit: Duration,
    pub stop: &'a AtomicBool,
}

impl<'a> Effort<'a> {
    pub fn new(seconds: f64, stop: &'a AtomicBool) -> Self {
        Self { limit: Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX), stop }
    }
}
