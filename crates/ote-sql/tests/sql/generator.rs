//! Random SQLite queries over the test schema, as text.

use fastrand::Rng;
use itertools::Itertools;

pub struct Generator {
    pub rng: Rng,
    visible: Vec<String>,
    aliases: usize,
}

impl Generator {
    pub fn new(rng: Rng) -> Self {
        Self { rng, visible: Vec::new(), aliases: 0 }
    }

    pub fn statement(&mut self) -> String {
        match self.rng.u8(..10) {
            0 => format!("{} {} {}", self.select(1), self.pick("UNION|UNION ALL"), self.select(1)),
            1 => {
                let arms = [self.select(0), self.select(0), self.select(0)];
                let [first, second] = [self.pick("UNION|UNION ALL"), self.pick("UNION|UNION ALL")];
                format!("{} {first} {} {second} {} ORDER BY 1 DESC LIMIT 3", arms[0], arms[1], arms[2])
            }
            2 => format!("WITH w AS ({}) SELECT * FROM w, w AS v WHERE w.n <= v.n", self.select(1)),
            3 => self.scoped(2, |g| {
                let (key, value, least) = (g.integer_column(), g.aggregate(), g.rng.u8(..3));
                (format!("{key} AS k, {value} AS v"), format!(" GROUP BY {} HAVING COUNT(*) > {least}", g.pick("1|k")))
            }),
            4 => self.scoped(2, |_| ("*".into(), String::new())),
            5 => self.scoped(1, |g| (format!("{}, {}, {}", g.condition(2), g.text(), g.time()), String::new())),
            6 => format!("SELECT * FROM ({}) UNION ALL {}", self.limited(1), self.select(0)),
            _ => self.select(2),
        }
    }

    fn pick(&mut self, choices: &'static str) -> &'static str {
        self.rng.choice(choices.split('|').collect_vec()).unwrap()
    }

    /// One integer output, called `n`.
    fn select(&mut self, depth: u8) -> String {
        self.scoped(depth, |g| (format!("{}{} AS n", g.pick("||DISTINCT "), g.integer(depth)), String::new()))
    }

    fn limited(&mut self, depth: u8) -> String {
        let order = self.pick("n|1 DESC|n DESC NULLS FIRST|n NULLS LAST");
        let limit = self.pick("LIMIT 1|LIMIT 2 OFFSET 1|LIMIT -1 OFFSET 1|LIMIT 1, 2");
        // SQLite cannot order by a column of an outer query.
        let own = |g: &mut Self| format!("{}{}.owner_id AS n", g.pick("|DISTINCT "), g.visible.last().unwrap());
        self.scoped(depth, |g| (own(g), format!(" ORDER BY {order} {limit}")))
    }

    fn total(&mut self, depth: u8) -> String {
        self.scoped(depth, |g| (g.aggregate(), String::new()))
    }

    fn scoped(&mut self, depth: u8, outputs: impl FnOnce(&mut Self) -> (String, String)) -> String {
        let outer = self.visible.len();
        let mut from = self.source();
        for _ in 0..self.rng.u8(..=depth) {
            let join = self.pick(",| JOIN| LEFT JOIN| LEFT OUTER JOIN| RIGHT JOIN");
            let join = if from.contains(", ") || from.contains("RIGHT") { " LEFT JOIN" } else { join };
            from += &match (join, self.rng.u8(..6)) {
                (",", _) => format!(", {}", self.source()),
                (_, 0) => format!("{join} ({} JOIN {}) ON {}", self.source(), self.source(), self.own_condition(outer)),
                _ => format!("{join} {} ON {}", self.source(), self.own_condition(outer)),
            };
        }
        let (filter, (outputs, rest)) = (self.condition(depth), outputs(self));
        self.visible.truncate(outer);
        format!("SELECT {outputs} FROM {from} WHERE {filter}{rest}")
    }

    fn own_condition(&mut self, outer: usize) -> String {
        let hidden = self.visible.drain(..outer).collect_vec();
        let condition = self.condition(0);
        self.visible.splice(0..0, hidden);
        condition
    }

    fn source(&mut self) -> String {
        self.aliases += 1;
        self.visible.push(format!("t{}", self.aliases));
        format!("{} t{}", self.pick("users|posts|\"users\"|(SELECT * FROM posts WHERE id < 3)"), self.aliases)
    }

    fn column(&mut self, names: &'static str) -> String {
        format!("{}.{}", self.rng.choice(&self.visible).unwrap().clone(), self.pick(names))
    }

    fn integer_column(&mut self) -> String {
        self.column("id|owner_id|owner_id|\"order\"")
    }

    fn aggregate(&mut self) -> String {
        let own = format!("{}.owner_id", self.visible.last().unwrap());
        let forms = "COUNT(*)|COUNT(@)|COUNT(DISTINCT @)|SUM(@)|MIN(@)|MAX(@ + 1)|COUNT(*) FILTER (WHERE @ > 1)";
        self.pick(forms).replace('@', &own)
    }

    fn integer(&mut self, depth: u8) -> String {
        let less = depth.saturating_sub(1);
        match self.rng.u8(..if depth == 0 { 7 } else { 15 }) {
            0 => self.pick("0|1|2|-1|NULL").into(),
            1..=6 => self.integer_column(),
            7 => format!("{} {} {}", self.integer(less), self.pick("+|-|*|/|%"), self.integer(less)),
            8 => format!("-({} - {})", self.integer(less), self.integer(less)),
            9 => format!("{}({}, {})", self.pick("COALESCE|IFNULL|NULLIF|MAX"), self.integer(less), self.integer(less)),
            10 => format!("CASE WHEN {} THEN {} ELSE 2 END", self.condition(less), self.integer(less)),
            11 => format!("CASE {} WHEN 1 THEN {} WHEN NULL THEN 0 END", self.integer(less), self.integer(less)),
            12 => format!("({})", self.total(less)),
            13 => format!("({})", self.limited(less)),
            _ => format!("LENGTH({})", self.text()),
        }
    }

    fn text(&mut self) -> String {
        let (name, number) = (self.column("name"), self.integer_column());
        let forms = "@|@|'a'|'it''s'|LOWER(@)|TRIM(@)|SUBSTR(@, 2)|CAST(# AS TEXT)|@ ^ 'b' ^ #|COALESCE(@, '')";
        self.pick(forms).replace('@', &name).replace('#', &number).replace('^', "||")
    }

    fn time(&mut self) -> String {
        let (time, date, number) = (self.column("seen_at"), self.column("due_on"), self.integer_column());
        let forms = "@|'2030-01-02 00:00:00'|datetime(@, '-1 day')|datetime(@, '+90 minutes', '+1 day')|date(@)|^|\
            date(^, '+1 day')|date(@, '-13 hours')|datetime(^)|datetime(@, '+1 month')|datetime(@, # ~ ' days')";
        self.pick(forms).replace('@', &time).replace('^', &date).replace('#', &number).replace('~', "||")
    }

    fn condition(&mut self, depth: u8) -> String {
        let (less, not, order) = (depth.saturating_sub(1), self.pick("|NOT "), self.pick("=|<>|!=|<|<=|>|>="));
        match self.rng.u8(..if depth == 0 { 10 } else { 22 }) {
            0..=2 => format!("{} {order} {}", self.integer(less), self.integer(less)),
            3 => format!("{} IS {not}NULL", self.integer(less)),
            4 => self.column("active") + self.pick("| = 1| = 0| <> TRUE| IS TRUE| IS NOT FALSE| IS 1| IN (0, 1)"),
            5 => format!("{} {not}IN ({})", self.integer(less), self.pick("1, 2|1, NULL|3||0, 2, 3")),
            6 => format!("{} {not}BETWEEN {} AND {}", self.integer(0), self.integer(0), self.integer(0)),
            7 => format!("{} {not}LIKE {}", self.text(), self.pick("'a%'|'_b'|'a!%' ESCAPE '!'")),
            8 => format!("{} {order} {}", self.time(), self.time()),
            9 => {
                let same = self.pick("IS|IS NOT|IS DISTINCT FROM|IS NOT DISTINCT FROM");
                format!("{} {same} {}", self.integer_column(), self.integer_column())
            }
            10..=12 => format!("{} {} {}", self.condition(less), self.pick("AND|OR"), self.condition(less)),
            13 | 14 => format!("NOT ({})", self.condition(depth)),
            15 => format!("({}) IS {not}{}", self.condition(depth), self.pick("TRUE|FALSE|NULL")),
            16 => format!("{not}EXISTS ({})", self.subquery(less)),
            17 => format!("{} {order} {}", self.text(), self.text()),
            18 => self.integer_column(),
            _ => format!("{} {not}IN ({})", self.integer(less), self.subquery(less)),
        }
    }

    fn subquery(&mut self, depth: u8) -> String {
        match self.rng.u8(..6) {
            0 => self.limited(depth),
            1 => self.total(depth),
            2 => format!("{} UNION {}", self.select(0), self.select(0)),
            _ => self.select(depth),
        }
    }
}
