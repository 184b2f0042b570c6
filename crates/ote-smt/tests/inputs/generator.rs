//! Random programs, within the SQL that the solver encodes exactly.

use fastrand::Rng;
use ote_model::{Expr, Param, ParamKind, Sort, Type};

use crate::program::Program;
use crate::shop::{TABLES, laws};

const TYPES: [Type; 7] =
    [Type::Integer, Type::Integer, Type::Integer, Type::Text, Type::Time, Type::Real, Type::Boolean];

struct Generator {
    rng: Rng,
    /// Parameters, and the fields of the queries so far.
    known: Vec<Expr>,
    /// For the `?`s of the statement that is being written. So text must be made from left to right.
    binds: Vec<Expr>,
    aliases: usize,
}

pub fn program(mut rng: Rng) -> Program {
    let mut program = Program::new(laws().into_iter().filter(|_| rng.u8(..3) == 0).collect());
    let word = Param { kind: ParamKind::Request, name: "word".into(), sort: Sort::required(Type::Text) };
    let known = [Param::session("MyUserId", Type::Integer), Param::now(), word].map(Expr::Param).to_vec();
    let mut generator = Generator { rng, known, binds: Vec::new(), aliases: 0 };
    for _ in 0..generator.rng.u8(1..=3) {
        let sql = generator.statement();
        let (_, fields) = program.query(&sql, &std::mem::take(&mut generator.binds));
        generator.known.extend(fields.iter().cloned());
        for field in fields {
            if generator.rng.bool() {
                let condition = generator.test_of(field);
                program.branch(&condition, &std::mem::take(&mut generator.binds));
            }
        }
    }
    program
}

impl Generator {
    fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.rng.usize(..options.len())].clone()
    }

    fn test_of(&mut self, field: Expr) -> String {
        let ty = field.sort().ty;
        self.binds.push(field);
        if self.rng.u8(..4) == 0 { "? IS NULL".into() } else { format!("? {} {}", self.operator(ty), self.value(ty)) }
    }

    fn statement(&mut self) -> String {
        let (one, other) = (self.alias(), self.alias());
        let scope = if self.rng.bool() { vec![one] } else { vec![one, other] };
        let ty = self.pick(&TYPES);
        match self.rng.u8(..8) {
            0 => format!("SELECT {}, {} {}", self.aggregate(&scope), self.aggregate(&scope), self.body(&scope, &[], 1)),
            1 | 2 => {
                let (key, aggregate) = (self.column(&scope, ty), self.aggregate(&scope));
                let having = self.pick(&["", "HAVING COUNT(*) > 1", "HAVING COUNT(*) = 1", "HAVING SUM(@.amount) < 2"]);
                let (body, having) = (self.body(&scope, &[], 1), having.replace('@', &scope[0]));
                format!("SELECT {key}, {aggregate} {body} GROUP BY {key} {having}")
            }
            3 => {
                let union = self.pick(&["UNION", "UNION ALL"]);
                format!("{} {union} {}", self.subquery(ty, &[], 0), self.subquery(ty, &[], 0))
            }
            _ => {
                let distinct = self.pick(&["", "DISTINCT"]);
                let outputs = format!("{}, {}", self.column(&scope, ty), self.term(&scope, Type::Integer));
                format!("SELECT {distinct} {outputs} {}", self.body(&scope, &[], 2))
            }
        }
    }

    fn alias(&mut self) -> String {
        self.aliases += 1;
        format!("t{}", self.aliases)
    }

    fn subquery(&mut self, ty: Type, outer: &[String], depth: u8) -> String {
        let scope = [self.alias()];
        format!("SELECT {} {}", self.column(&scope, ty), self.body(&scope, outer, depth))
    }

    fn body(&mut self, scope: &[String], outer: &[String], depth: u8) -> String {
        let mut sql = format!("FROM {} {}", self.relation(depth), scope[0]);
        if let [first, second] = scope {
            let on = self.pick(&["$.id = @.owner_id", "$.owner_id = @.id", "$.name = @.name", "$.amount < @.amount"]);
            let (join, on) = (self.pick(&["JOIN", "LEFT JOIN"]), on.replace('@', first).replace('$', second));
            sql += &format!(" {join} {} {second} ON {on}", self.relation(depth));
            if self.rng.u8(..3) == 0 {
                sql += &format!(" AND {}", self.predicate(scope, 0));
            }
        }
        format!("{sql} WHERE {}", self.predicate(&[scope, outer].concat(), depth))
    }

    fn relation(&mut self, depth: u8) -> String {
        let (table, alias) = (self.pick(&TABLES), self.alias());
        match self.rng.u8(..12) {
            0 if depth > 0 => {
                format!("(SELECT * FROM {table} {alias} WHERE {})", self.predicate(std::slice::from_ref(&alias), 0))
            }
            1 if depth > 0 => {
                format!(
                    "(SELECT DISTINCT amount AS id, owner_id, 1 AS amount, name, active, seen_at, price FROM {table})"
                )
            }
            _ => table.into(),
        }
    }

    fn predicate(&mut self, scope: &[String], depth: u8) -> String {
        let ty = self.pick(&TYPES);
        let not = self.pick(&["", "NOT"]);
        match self.rng.u8(..if depth == 0 { 6 } else { 13 }) {
            0 => format!("{} IS {not} NULL", self.column(scope, ty)),
            1 => format!("{} {not} IN ({}, {})", self.column(scope, ty), self.value(ty), self.value(ty)),
            2 => format!("{} {} {}", self.term(scope, ty), self.operator(ty), self.column(scope, ty)),
            3..6 => format!("{} {} {}", self.term(scope, ty), self.operator(ty), self.value(ty)),
            6..10 => {
                let connective = self.pick(&["AND", "OR"]);
                format!(
                    "{not} ({} {connective} {})",
                    self.predicate(scope, depth - 1),
                    self.predicate(scope, depth - 1)
                )
            }
            10 => format!("{} {not} IN ({})", self.column(scope, ty), self.subquery(ty, &[], 0)),
            11 => format!("{not} EXISTS ({})", self.subquery(ty, scope, 0)),
            _ => {
                let own = [self.alias()];
                format!("(SELECT COUNT(*) {}) {} {}", self.body(&own, scope, 0), self.operator(ty), self.rng.u8(..3))
            }
        }
    }

    fn aggregate(&mut self, scope: &[String]) -> String {
        let (function, ty) = self.pick(&[
            ("COUNT(", Type::Text),
            ("COUNT(DISTINCT ", Type::Integer),
            ("SUM(", Type::Integer),
            ("SUM(", Type::Real),
            ("MIN(", Type::Integer),
            ("MAX(", Type::Integer),
            ("MAX(", Type::Time),
        ]);
        if self.rng.u8(..4) == 0 { "COUNT(*)".into() } else { format!("{function}{})", self.column(scope, ty)) }
    }

    fn operator(&mut self, ty: Type) -> &'static str {
        let ordered = !matches!(ty, Type::Text | Type::Boolean);
        self.pick(if ordered { &["=", "=", "<>", "<", "<=", ">", ">="] } else { &["=", "<>"] })
    }

    fn term(&mut self, scope: &[String], ty: Type) -> String {
        let column = self.column(scope, ty);
        match (ty, self.rng.u8(..10)) {
            (Type::Integer, 0) => format!("{column} {} {}", self.pick(&["+", "-"]), self.column(scope, ty)),
            (Type::Integer, 1) => format!("{column} {} {}", self.pick(&["*", "/", "%"]), self.rng.u8(2..4)),
            (Type::Integer, 2) => format!("CASE WHEN {} THEN {column} ELSE 1 END", self.predicate(scope, 0)),
            (Type::Time, ..4) => {
                format!("datetime({column}, '{}')", self.pick(&["+1 hours", "-3600 seconds", "-1 days"]))
            }
            (_, 4) => format!("COALESCE({column}, {})", self.column(scope, ty)),
            _ => column,
        }
    }

    fn column(&mut self, scope: &[String], ty: Type) -> String {
        let name = match ty {
            Type::Integer => self.pick(&["id", "owner_id", "amount"]),
            Type::Boolean => "active",
            Type::Time => "seen_at",
            Type::Real => "price",
            _ => "name",
        };
        format!("{}.{name}", self.pick(scope))
    }

    fn value(&mut self, ty: Type) -> String {
        let known = self.known.iter().filter(|term| term.sort().ty == ty).cloned().collect::<Vec<_>>();
        if let Some(term) = self.rng.choice(known).filter(|_| self.rng.bool()) {
            self.binds.push(term);
            return "?".into();
        }
        let constants: &[&str] = match ty {
            Type::Integer => &["-1", "0", "1", "2", "3"],
            Type::Boolean => &["0", "1"],
            Type::Time => &["'2030-06-15 12:00:00'", "'2030-06-15 11:00:00'"],
            Type::Real => &["0.5", "2", "-1.0"],
            _ => &["'a'", "'b'", "'7'", "''"],
        };
        self.pick(constants).into()
    }
}
