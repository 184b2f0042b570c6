//! How much of a condition's value matters.

/// Which truth value of a condition its context tells from the other two. A filter cannot tell null from false.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Polarity {
    True,
    False,
    Exact,
}

impl Polarity {
    pub fn negated_if(self, negated: bool) -> Self {
        match (self, negated) {
            (Self::True, true) => Self::False,
            (Self::False, true) => Self::True,
            _ => self,
        }
    }
}
