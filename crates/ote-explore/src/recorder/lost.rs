//! Follows comparisons of text that has lost its term, as in `"#{user.name}" == "ann"`.

use ote_model::{Expr, Site, Type, Value};

use super::{Operation, Recorder};

impl Recorder {
    /// Records that two plain strings were compared. Returns whether later comparisons must all be reported: once the
    /// solver has made the value equal to the constant, only the place shows that it is symbolic.
    pub fn record_text_comparison(&mut self, site: Site, sides: [&str; 2], equal: bool) -> bool {
        for (own, other) in [(sides[0], sides[1]), (sides[1], sides[0])] {
            if let Some(term) = self.recognise(own).filter(|_| self.recognise(other).is_none()) {
                self.lost.insert((site, other.to_owned()), term);
            }
        }
        let known = sides.into_iter().find_map(|side| Some((*self.lost.get(&(site, side.to_owned()))?, side)));
        let unread = |expr: &Expr| matches!(expr, Expr::Field(field) if self.run.outcomes.get(&self.catalog.found(field.query).atom) != Some(&true));
        match known.filter(|(term, _)| !self.expr(*term).any(unread)) {
            Some((term, constant)) => {
                let sides = [self.expr(term).clone().cast(Type::Text), Expr::Lit(Value::text(constant))];
                let sides = sides.map(|side| self.term(side));
                let condition = self.apply(Operation::Equal, &sides);
                self.record_branch(site, condition, equal);
            }
            None if sides.iter().filter(|side| self.contains_generated(side)).count() == 1 => {
                self.warn(
                    site,
                    "a comparison of text that was built from a symbolic value is not traced, and may go only one way",
                );
            }
            None => {}
        }
        !self.lost.is_empty()
    }
}
