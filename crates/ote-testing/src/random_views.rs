//! Random views over users, posts and blocks.

use fastrand::Rng;

#[derive(Clone)]
pub struct Sketch {
    /// Each source's table, and its condition if it is left-joined. Its alias is `t` and its position.
    sources: Vec<(&'static str, Option<String>)>,
    conjuncts: Vec<String>,
    outputs: Vec<String>,
}

impl Sketch {
    pub fn new(sources: usize, rng: &mut Rng) -> Self {
        let mut sketch = Self { sources: Vec::new(), conjuncts: Vec::new(), outputs: Vec::new() };
        (0..sources).for_each(|_| sketch.join(rng));
        (0..rng.u8(0..3)).for_each(|_| sketch.conjuncts.push(sketch.condition(2, rng)));
        (0..rng.u8(0..3)).for_each(|_| sketch.outputs.push(sketch.output(rng)));
        sketch
    }

    /// Unrelated views hardly ever determine each other. These nearly do, which is where a wrong proof would be.
    pub fn relatives(&self, rng: &mut Rng) -> Vec<Self> {
        let mut relative = self.clone();
        match rng.u8(0..8) {
            0 => relative.conjuncts.push(self.condition(2, rng)),
            1 => drop(relative.conjuncts.pop()),
            2 => relative.outputs.push(self.output(rng)),
            3 => drop(relative.outputs.pop()),
            4 if self.sources.len() < 3 => relative.join(rng),
            4 | 5 => {
                let table = rng.choice(&self.sources).unwrap().0;
                relative = Self { sources: vec![(table, None)], conjuncts: Vec::new(), outputs: Vec::new() };
                (0..rng.u8(0..2)).for_each(|_| relative.conjuncts.push(relative.condition(0, rng)));
                (0..2).for_each(|_| relative.outputs.push(relative.output(rng)));
            }
            _ => {
                let (mut other, condition) = (self.clone(), self.condition(1, rng));
                other.conjuncts.push(format!("NOT ({condition})"));
                relative.conjuncts.push(condition);
                return vec![relative, other];
            }
        }
        vec![relative]
    }

    pub fn sql(&self) -> String {
        let from = self.sources.iter().enumerate().map(|(n, (table, on))| match on {
            Some(on) => format!(" LEFT JOIN {table} t{n} ON {on}"),
            None => format!(" {} {table} t{n}", if n == 0 { "FROM" } else { "CROSS JOIN" }),
        });
        let outputs = if self.outputs.is_empty() { "1".into() } else { self.outputs.join(", ") };
        let filter = if self.conjuncts.is_empty() { "1 = 1".into() } else { self.conjuncts.join(" AND ") };
        format!("SELECT {outputs}{} WHERE {filter}", from.collect::<String>())
    }

    fn join(&mut self, rng: &mut Rng) {
        let table = rng.choice(["users", "users", "posts", "posts", "blocks"]).unwrap();
        let on = (!self.sources.is_empty() && rng.u8(0..8) > 0).then(|| self.link(table, rng));
        let left = on.is_some() && rng.u8(0..4) == 0;
        self.conjuncts.extend(on.clone().filter(|_| !left));
        self.sources.push((table, on.filter(|_| left)));
    }

    /// A condition that ties the next source to the earlier ones.
    fn link(&self, table: &str, rng: &mut Rng) -> String {
        format!("t{}.{} = {}", self.sources.len(), user_column(table, rng), self.user(rng))
    }

    fn source(&self, rng: &mut Rng) -> (usize, &'static str) {
        let n = rng.usize(..self.sources.len());
        (n, self.sources[n].0)
    }

    fn user(&self, rng: &mut Rng) -> String {
        let (n, table) = self.source(rng);
        if rng.u8(0..5) == 0 { ":MyUserId".into() } else { format!("t{n}.{}", user_column(table, rng)) }
    }

    fn output(&self, rng: &mut Rng) -> String {
        let (n, table) = self.source(rng);
        let columns: &[&str] = match table {
            "users" => &["*", "*", "id", "id", "admin", "level", "level + 1", "level > 0"],
            "posts" => &["*", "*", "id", "id", "author_id", "status", "body"],
            _ => &["*", "user_id", "blocked_id"],
        };
        format!("t{n}.{}", rng.choice(columns).unwrap())
    }

    pub fn condition(&self, depth: u8, rng: &mut Rng) -> String {
        match if depth == 0 { 9 } else { rng.u8(0..14) } {
            0 | 1 => format!("({} OR {})", self.condition(depth - 1, rng), self.condition(depth - 1, rng)),
            2 => format!("NOT ({} OR {})", self.condition(depth - 1, rng), self.condition(depth - 1, rng)),
            kind @ 3..7 => {
                let (table, mut inner) = (rng.choice(["users", "posts", "blocks"]).unwrap(), self.clone());
                inner.sources.push((table, None));
                let (n, mut filter) = (self.sources.len(), self.link(table, rng));
                if rng.bool() {
                    filter = format!("{filter} AND {}", inner.condition(depth - 1, rng));
                }
                let rest = format!("FROM {table} t{n} WHERE {filter}");
                match kind {
                    3 if rng.u8(0..3) == 0 => format!("(SELECT COUNT(*) {rest}) > 1"),
                    3 | 4 => format!("EXISTS (SELECT 1 {rest})"),
                    _ => format!("NOT EXISTS (SELECT 1 {rest})"),
                }
            }
            _ if rng.u8(0..4) == 0 => {
                format!("{} {} {}", self.user(rng), rng.choice(["=", "=", "<>", "<", "<="]).unwrap(), self.user(rng))
            }
            _ => self.test(rng),
        }
    }

    fn test(&self, rng: &mut Rng) -> String {
        let (n, table) = self.source(rng);
        let tests: &[&str] = match table {
            "users" => {
                &["admin", "admin IS NULL", "level > 0", "level >= 2", "level < 3", "level + 1 = 2", "level IS NULL"]
            }
            "posts" => &[
                "status = 'a'",
                "status = 'b'",
                "status IN ('b', 'c')",
                "status < 'b'",
                "author_id IS NULL",
                "body LIKE 'x'",
            ],
            _ => &["blocked_id IS NULL", "blocked_id = 2"],
        };
        format!("{}t{n}.{}", if rng.bool() { "NOT " } else { "" }, rng.choice(tests).unwrap())
    }
}

fn user_column(table: &str, rng: &mut Rng) -> &'static str {
    match table {
        "users" => "id",
        "posts" => rng.choice(["author_id", "author_id", "id"]).unwrap(),
        _ => rng.choice(["user_id", "blocked_id"]).unwrap(),
    }
}
