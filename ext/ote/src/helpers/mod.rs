pub mod errors;
pub mod nogvl;
pub mod stack;
pub mod transcripts;
pub mod values;
