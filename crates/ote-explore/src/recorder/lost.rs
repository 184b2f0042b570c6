//! Follows comparisons of text that has lost its term, as in `JSON.parse(request.raw_post)["name"] == "ann"`.

use ote_model::{Expr, Site, Type, Value};

use super::{Force, Operation, Recorder};

impl Recorder {
    /// Records that two plain strings were compared. Returns the outcome to go on with, and whether later comparisons must
    /// all be reported: once the solver has made the value equal to the constant, only the place shows that it is symbolic.
    pub fn record_text_comparison(&mut self, site: Site, sides: [&str; 2], equal: bool) -> (bool, bool) {
        for (own, other) in [(sides[0], sides[1]), (sides[1], sides[0])] {
            if let Some(term) = self.recognise(own).filter(|_| self.recognise(other).is_none()) {
                self.lost.insert((site, other.to_owned()), term);
            }
        }
        let known = sides.into_iter().find_map(|side| Some((*self.lost.get(&(site, side.to_owned()))?, side)));
        let unread = |expr: &Expr| matches!(expr, Expr::Field(field) if self.run.outcomes.get(&self.catalog.found(field.query).atom) != Some(&true));
        let condition = match known.filter(|(term, _)| !self.expr(*term).any(unread)) {
            Some((term, constant)) => {
                let sides = [self.expr(term).clone().cast(Type::Text), Expr::Lit(Value::text(constant))];
                let sides = sides.map(|side| self.term(side));
                Some(self.apply(Operation::Equal, &sides))
            }
            None => match sides.map(|side| self.generated_within(side)) {
                [Some(term), None] | [None, Some(term)] => {
                    let digest = sides.iter().map(|side| side.len() as i64).sum();
                    self.unknown(("a comparison of text", usize::MAX - site.0 as usize), Type::Boolean, &[term], digest)
                }
                _ => None,
            },
        };
        (
            condition.map_or(equal, |condition| self.decide(site, condition, equal, Force::Outcome)),
            !self.lost.is_empty(),
        )
    }
}
