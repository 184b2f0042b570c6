//! The whole pipeline, on a host that runs small programs in place of Ruby.
#![cfg(test)]

mod examples;
mod host;
mod program;
mod properties;
