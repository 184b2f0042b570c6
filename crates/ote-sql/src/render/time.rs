//! Arithmetic on times and dates, which each dialect spells in its own way.

use ote_model::{Dialect, Expr, Type, Value};

use super::Printer;

impl Printer<'_> {
    pub(super) fn shift(&mut self, time: &Expr, by: &Expr) -> String {
        let is_date = time.sort().ty == Type::Date;
        let (count, unit) = match by {
            _ if is_date => (by.clone(), "day"),
            Expr::Lit(Value::Integer(seconds)) => {
                let mut units = [(Value::DAY, "day"), (3600, "hour"), (60, "minute")].into_iter();
                let (size, unit) = units.find(|(size, _)| seconds % size == 0).unwrap_or((1, "second"));
                (Expr::integer(seconds / size), unit)
            }
            _ => (by.clone(), "second"),
        };
        match (self.schema.dialect, &count) {
            (Dialect::Sqlite, _) => {
                let (function, time) = (if is_date { "date" } else { "datetime" }, self.term(time));
                match count {
                    Expr::Lit(Value::Integer(n)) => format!("{function}({time}, '{n:+} {unit}{}')", plural(n)),
                    _ => format!("{function}({time}, {} || ' {unit}s')", self.operand(&count)),
                }
            }
            // An interval would turn the date into a time.
            (Dialect::Postgresql, Expr::Lit(Value::Integer(n))) if is_date => {
                format!("{} {} {}", self.typed(time), sign(*n), n.unsigned_abs())
            }
            (Dialect::Postgresql, _) if is_date => format!("{} + {}", self.typed(time), self.operand(&count)),
            _ => self.add_interval(time, &count, unit),
        }
    }

    pub(super) fn add_interval(&mut self, time: &Expr, count: &Expr, unit: &str) -> String {
        let (time, keyword) = (self.typed(time), unit.to_uppercase());
        match (self.schema.dialect, count) {
            (Dialect::Mysql, Expr::Lit(Value::Integer(n))) => {
                format!("{time} {} INTERVAL {} {keyword}", sign(*n), n.unsigned_abs())
            }
            (Dialect::Mysql, _) => format!("{time} + INTERVAL {} {keyword}", self.operand(count)),
            (_, Expr::Lit(Value::Integer(n))) => {
                format!("{time} {} INTERVAL '{} {unit}{}'", sign(*n), n.unsigned_abs(), plural(*n))
            }
            _ => format!("{time} + {} * INTERVAL '1 {unit}'", self.operand(count)),
        }
    }

    /// Seconds between times, or days between dates. A bare minus would make SQLite subtract the years.
    pub(super) fn difference(&mut self, later: &Expr, earlier: &Expr) -> String {
        match (later.sort().ty, self.schema.dialect) {
            (Type::Time, _) => format!("{} - {}", self.epoch(later), self.epoch(earlier)),
            (_, Dialect::Sqlite) => format!("julianday({}) - julianday({})", self.term(later), self.term(earlier)),
            (_, Dialect::Postgresql) => format!("{} - {}", self.typed(later), self.typed(earlier)),
            (_, Dialect::Mysql) => format!("DATEDIFF({}, {})", self.term(later), self.term(earlier)),
        }
    }

    pub(super) fn epoch(&mut self, time: &Expr) -> String {
        match self.schema.dialect {
            Dialect::Sqlite => format!("CAST(strftime('%s', {}) AS INTEGER)", self.term(time)),
            Dialect::Postgresql => format!("EXTRACT(EPOCH FROM {})", self.typed(time)),
            Dialect::Mysql => format!("UNIX_TIMESTAMP({})", self.term(time)),
        }
    }

    /// Beside an interval, PostgreSQL would take a bare string or parameter for another interval.
    fn typed(&mut self, time: &Expr) -> String {
        match time {
            Expr::Lit(value @ Value::Time(_)) => format!("TIMESTAMP {}", self.literal(value)),
            Expr::Lit(value @ Value::Date(_)) => format!("DATE {}", self.literal(value)),
            Expr::Param(_) if self.schema.dialect == Dialect::Postgresql => {
                let ty = if time.sort().ty == Type::Date { "DATE" } else { "TIMESTAMP" };
                format!("CAST({} AS {ty})", self.term(time))
            }
            _ => self.operand(time),
        }
    }
}

fn sign(n: i64) -> char {
    if n < 0 { '-' } else { '+' }
}

fn plural(n: i64) -> &'static str {
    if n.unsigned_abs() == 1 { "" } else { "s" }
}
