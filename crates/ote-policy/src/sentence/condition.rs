//! One condition, in words. `subject` is the source whose columns need no introduction.

use itertools::Itertools;
use ote_model::{Alias, Column, Expr, Op, Param, Search, Type};
use ote_sql::render_expr;

use super::Teller;
use super::english::{list, words};

impl<'a> Teller<'a> {
    pub(super) fn condition(&mut self, term: &'a Expr, holds: bool, subject: Option<Alias>) -> Option<String> {
        let is = if holds { "is" } else { "is not" };
        if let Some(Search { columns, words }) = term.search() {
            let list = |terms: &[Expr]| terms.iter().map(|it| self.value(it, subject)).collect::<Option<Vec<_>>>();
            return Some(format!(
                "{} {is} found by a search for {}",
                list(&columns)?.join(" or "),
                list(&words)?.join(", ")
            ));
        }
        if let Some((table, values)) = self.schema.application(term) {
            let values: Vec<_> = values.into_iter().map(|value| self.value(value, subject)).collect::<Option<_>>()?;
            let holds = format!("{} {}", table.name, if holds { "holds" } else { "does not hold" });
            return Some(match values.as_slice() {
                [] => format!("({holds})"),
                [only] => format!("{only} is one for which {holds}"),
                several => format!("{} are such that {holds}", list(several)),
            });
        }
        let (op, args) = match term {
            Expr::Exists(select) => return Some(format!("({})", self.existence(select, holds)?)),
            Expr::Apply(op, args) => (op, args.as_slice()),
            Expr::Lit(_) => return None,
            Expr::Param(param) if let Some(secret) = param.presented() => {
                return Some(format!("the {} {is} right", words(secret)));
            }
            flag => return Some(format!("{} is {}", self.value(flag, subject)?, if holds { "set" } else { "false" })),
        };
        match (op, args) {
            (Op::Not, [inner]) => self.condition(inner, !holds, subject),
            (Op::And | Op::Or, _) => {
                if let (Op::Or, Some(choice)) = (op, self.choice(args, subject)) {
                    return Some(choice);
                }
                let parts: Vec<_> = args.iter().map(|arg| self.condition(arg, true, subject)).collect::<Option<_>>()?;
                Some(format!("({})", parts.join(if *op == Op::And { " and " } else { " or " })))
            }
            (Op::IsNull, [value]) => Some(format!("{} {is} null", self.value(value, subject)?)),
            (Op::Like, [value, pattern, ..]) => {
                Some(format!("{} {is} like {}", self.value(value, subject)?, self.value(pattern, subject)?))
            }
            (Op::Eq | Op::Lt | Op::Le, [left, right]) => {
                let weight = |side: &Expr| side.free_columns().iter().map(|column| Some(column.alias) == subject).max();
                let mirrored = weight(right) > weight(left);
                let (left, right) = if mirrored { (right, left) } else { (left, right) };
                let relation = relation(op, mirrored, matches!(left.sort().ty, Type::Time | Type::Date));
                Some(format!("{} {is} {relation}{}", self.value(left, subject)?, self.value(right, subject)?))
            }
            _ => None,
        }
    }

    /// "status is 1, 2 or 3".
    fn choice(&self, tests: &[Expr], subject: Option<Alias>) -> Option<String> {
        let sides: Vec<_> = tests.iter().map(Expr::sides).collect::<Option<_>>()?;
        let column = sides.iter().map(|(column, _)| *column).all_equal_value().ok()?;
        let values: Vec<_> = sides.iter().map(|(_, value)| self.value(value, subject)).collect::<Option<_>>()?;
        Some(format!("{} is {}", self.value(column, subject)?, values.join(" or ")))
    }

    pub(super) fn value(&self, term: &Expr, subject: Option<Alias>) -> Option<String> {
        match term {
            Expr::Column(column) => self.column(*column, subject),
            Expr::Param(param) if *param == Param::now() => Some("now".into()),
            Expr::Param(param) if &*param.name == "MyUserId" => Some("theirs".into()),
            Expr::Param(param) if param.presented().is_some() => Some("the one presented".into()),
            Expr::Param(param) => Some(format!("their {}", param.name)),
            _ if term.any(|part| matches!(part, Expr::Column(_) | Expr::Exists(_) | Expr::Scalar(_))) => None,
            _ => Some(render_expr(term, self.schema)),
        }
    }

    pub(super) fn column(&self, column: Column, subject: Option<Alias>) -> Option<String> {
        let name = &self.table(column.alias)?.columns.get(column.index)?.name;
        if Some(column.alias) == subject {
            return Some(name.to_string());
        }
        // "The user" would be ambiguous once two have been named.
        let noun = self.noun(column.alias)?;
        let namesakes = self.told.iter().filter(|alias| self.noun(**alias).as_ref() == Some(&noun));
        (namesakes.count() == 1).then(|| format!("the {noun}'s {name}"))
    }
}

fn relation(op: &Op, mirrored: bool, temporal: bool) -> &'static str {
    match (op, mirrored, temporal) {
        (Op::Lt, false, false) => "below ",
        (Op::Lt, true, false) => "above ",
        (Op::Le, false, false) => "at most ",
        (Op::Le, true, false) => "at least ",
        (Op::Lt, false, true) => "before ",
        (Op::Lt, true, true) => "after ",
        (Op::Le, false, true) => "no later than ",
        (Op::Le, true, true) => "no earlier than ",
        _ => "",
    }
}
