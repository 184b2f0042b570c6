//! The one error of a review.

/// Something that the user can mend. The message says what.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Mistake(pub(crate) String);
