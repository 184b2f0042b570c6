pub mod allocator;
pub mod errors;
pub mod json;
pub mod nogvl;
pub mod signals;
pub mod stack;
pub mod values;
