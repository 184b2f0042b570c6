//! What the reader and the writer of a policy file must agree on.

/// The format of a file with definitions.
pub const FORMAT: usize = 2;
/// That of one with none, which every version of Ote reads.
pub const PLAIN_FORMAT: usize = 1;
pub const BROAD: &str = "written in db/policy.broad.sql";
pub const USER: &str = "MyUserId";
pub const NOW: &str = "Now";
