pub mod allocator;
pub mod errors;
pub mod misses;
pub mod nogvl;
pub mod signals;
pub mod stack;
pub mod values;
