//! The approximations that restrict what a view stands for. Each is a *proviso*: a view with one allows only what has it too.
//!
//! Without them, taking out a check that SQL cannot state would change no view.

use std::collections::BTreeSet;

use crate::{Effect, Expr, Op, Type, View};

const ONLY: &str = "only ";
/// Comes before a condition that SQL cannot state, written as Ruby.
pub const ONLY_IF: &str = "only if ";
pub const COMPUTED: &str = "only something that is computed from this is shown";
pub const SOME_VALUES: &str = "only some values can be chosen";
pub const DECISION: &str = "a decision may not change the response";
pub const UNTESTED: &str = "a value is read, and Ote cannot tell whether it is shown";
pub const UNTESTED_TEXT: &str = "a value is read, and at most something that is computed from it is shown";

/// The request parameters that say where a request comes from.
const ADDRESSES: [&str; 2] = ["request remote_ip", "request ip"];
/// In the name of a method that gives what only the holder of a key can compute.
const KEYED: [&str; 4] = ["crypt", "digest", "hmac", "sign"];

impl Expr {
    /// Whether a user may be unable to pass this test, though it is of their request: it asks for an address, or for a
    /// signature.
    pub fn is_hurdle(&self) -> bool {
        let is_keyed = |side: &Self| match side {
            Self::Apply(Op::Ruby(name, _), _) => {
                name.lines().take(1).any(|it| KEYED.iter().any(|word| it.contains(word)))
            }
            _ => false,
        };
        match self {
            Self::Apply(Op::And | Op::Or | Op::Not, args) => args.iter().any(Self::is_hurdle),
            Self::Apply(Op::IsNull, _) => false,
            _ if self.any(Self::is_subquery) || !self.any(Self::is_request) => false,
            _ => {
                self.sides()
                    .is_some_and(|(a, b)| a.any(is_keyed) != b.any(is_keyed) && a.is_request() != b.is_request())
                    || self.any(|part| matches!(part, Self::Param(it) if ADDRESSES.contains(&&*it.name)))
            }
        }
    }
}

impl View {
    /// A read has none, since enforcement goes by the SQL alone.
    pub fn provisos(&self) -> BTreeSet<&str> {
        provisos(self.effect, &self.approximations)
    }

    /// Whether it is there only because Ote could not rule out that it is shown.
    pub fn is_supposed(&self) -> bool {
        [DECISION, UNTESTED, UNTESTED_TEXT].iter().any(|mark| self.approximations.contains(*mark))
    }

    /// Whether a proof that `other` is allowed may use this view.
    pub fn can_allow(&self, other: &Self) -> bool {
        // Only of a text is it known whether it is spelt out.
        let has_text = || other.select.outputs.iter().any(|output| output.sort().ty == Type::Text);
        let (ours, theirs) = (self.provisos(), other.provisos());
        self.effect == other.effect && ours.difference(&theirs).all(|proviso| *proviso == COMPUTED && !has_text())
    }
}

pub fn provisos(effect: Effect, approximations: &BTreeSet<String>) -> BTreeSet<&str> {
    let marks = approximations.iter().map(String::as_str).filter(|_| effect != Effect::Read);
    let provisos = marks.filter_map(|mark| match mark {
        DECISION | UNTESTED_TEXT => Some(COMPUTED),
        _ => mark.starts_with(ONLY).then_some(mark),
    });
    provisos.collect()
}

/// How the application has written the step that an [`Op::Ruby`](crate::Op::Ruby) of this name stands for, such as
/// `.match?(/staff/)`. None if that is no test of the application's, as whether a call raises is not.
pub fn ruby_code(name: &str) -> Option<&str> {
    name.lines().next_back().filter(|line| line.starts_with('.'))
}
