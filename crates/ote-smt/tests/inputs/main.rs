//! SQLite is the judge of the inputs that the solver finds, and of what it calls impossible.
#![cfg(test)]

mod bounds;
mod contradictions;
mod generator;
mod program;
mod properties;
mod shop;
mod sqlite;
