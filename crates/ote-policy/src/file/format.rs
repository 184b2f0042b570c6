//! What the reader and the writer of a policy file must agree on.

pub const FORMAT: usize = 1;
pub const BROAD: &str = "written in db/policy.broad.sql";
pub const USER: &str = "MyUserId";
pub const NOW: &str = "Now";
