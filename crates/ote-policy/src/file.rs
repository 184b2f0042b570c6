//! The text of `db/policy.sql`.

mod blockaid;
mod encoding;
mod error;
mod format;
mod layout;
mod location;
mod policy;
mod size;
mod statements;
mod write;

pub use blockaid::{Export, export_blockaid};
pub use encoding::decode;
pub use error::{FileError, PolicyError};
pub use location::Location;
pub use policy::{Entry, Policy, plain_text, read_policy};
pub use size::fits_in_policy;
pub use write::{digest, one_line, view_id, view_text, write_broadened, write_effect, write_policy, write_retired};
