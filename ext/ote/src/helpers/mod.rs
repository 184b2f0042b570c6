pub mod errors;
pub mod misses;
pub mod nogvl;
pub mod stack;
pub mod transcripts;
pub mod values;
