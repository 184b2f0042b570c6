pub mod allocator;
pub mod errors;
pub mod misses;
pub mod nogvl;
pub mod stack;
pub mod values;
