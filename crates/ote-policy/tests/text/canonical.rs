use std::collections::BTreeSet;

use fastrand::Rng;
use itertools::Itertools;
use ote_policy::canonical;
use ote_sql::render;
use ote_sqlite::Judge;
use ote_testing::check;
use proptest::prelude::{Strategy, any};

use crate::{parsed, schema};

/// `shape` decides what the view is, and `spelling` only how it is written.
struct Writer {
    shape: Rng,
    spelling: Rng,
    aliases: usize,
}

pub fn random_view(shape: u64, spelling: u64) -> String {
    let mut writer = Writer { shape: Rng::with_seed(shape), spelling: Rng::with_seed(spelling), aliases: 0 };
    let (body, visible) = writer.body(&[], 2);
    let outputs = (0..writer.shape.u8(1..4)).map(|_| writer.column(&visible)).collect();
    format!("SELECT {} {body}", writer.shuffled(outputs, ", "))
}

impl Writer {
    fn body(&mut self, outer: &[String], depth: u8) -> (String, Vec<String>) {
        let mut visible = outer.to_vec();
        let mut inner = (0..self.shape.u8(1..=depth + 2)).map(|_| self.source(&mut visible)).collect_vec();
        let mut left = Vec::new();
        for _ in 0..self.shape.u8(..4).saturating_sub(1) {
            let mut seen = visible[outer.len()..outer.len() + inner.len()].to_vec();
            let source = self.source(&mut seen);
            left.push(format!(" LEFT JOIN {source} ON {}", self.condition(&seen, 0)));
            visible.extend(seen.pop());
        }
        self.spelling.shuffle(&mut inner);
        self.spelling.shuffle(&mut left);
        let conditions = (0..self.shape.u8(1..5)).map(|_| self.condition(&visible, depth)).collect();
        (
            format!(
                "FROM {}{} WHERE {}",
                inner.join(" CROSS JOIN "),
                left.concat(),
                self.shuffled(conditions, " AND ")
            ),
            visible,
        )
    }

    fn source(&mut self, visible: &mut Vec<String>) -> String {
        self.aliases += 1;
        visible.push(format!("t{}", self.aliases));
        format!("{} t{}", self.shape.choice(["roles", "roles", "grades"]).unwrap(), self.aliases)
    }

    fn column(&mut self, visible: &[String]) -> String {
        format!(
            "{}.{}",
            self.shape.choice(visible).unwrap(),
            self.shape.choice(["id", "course_id", "user_id"]).unwrap()
        )
    }

    fn condition(&mut self, visible: &[String], depth: u8) -> String {
        let (a, b) = (self.column(visible), self.column(visible));
        match self.shape.u8(..if depth == 0 { 6 } else { 9 }) {
            0 => format!("{a} = :MyUserId"),
            1 => format!("{a} {}", self.shape.choice(["IS NULL", "IN (2, 1)", "<> 1"]).unwrap()),
            2 if self.spelling.bool() => format!("{a} < {b}"),
            2 => format!("{b} > {a}"),
            3..=5 if self.spelling.bool() => format!("{a} = {b}"),
            3..=5 => format!("{b} = {a}"),
            6 | 7 => {
                let choices = (0..2).map(|_| self.condition(visible, depth - 1)).collect();
                format!("({})", self.shuffled(choices, " OR "))
            }
            _ => format!("NOT EXISTS (SELECT 1 {})", self.body(visible, depth - 1).0),
        }
    }

    fn shuffled(&mut self, mut items: Vec<String>, separator: &str) -> String {
        if self.spelling.u8(..4) == 0 {
            items.extend(self.spelling.choice(&items).cloned());
        }
        self.spelling.shuffle(&mut items);
        items.join(separator)
    }
}

fn text(sql: &str) -> String {
    render(&canonical(&parsed(sql), &schema()), &schema())
}

#[test]
fn every_spelling_of_a_view_has_one_form() {
    check(200, any::<(u64, [u64; 4])>().no_shrink(), |(shape, spellings)| {
        let [expected, others @ ..] = spellings.map(|spelling| text(&random_view(shape, spelling)));
        assert_eq!(text(&expected), expected);
        assert_eq!(others, [expected.as_str(); 3]);
    });
}

#[test]
fn every_spelling_of_a_long_view_has_one_form() {
    let long_view = |shape, spelling| {
        let mut writer = Writer { shape: Rng::with_seed(shape), spelling: Rng::with_seed(spelling), aliases: 0 };
        let (body, visible) = writer.body(&[], 0);
        let ways = (0..20).map(|_| format!("EXISTS (SELECT 1 {})", writer.body(&visible, 1).0)).collect();
        let outputs = (0..2).map(|_| writer.column(&visible)).collect();
        format!("SELECT {} {body} AND ({})", writer.shuffled(outputs, ", "), writer.shuffled(ways, " OR "))
    };
    for shape in 0..6 {
        let expected = text(&long_view(shape, 0));
        assert!(parsed(&expected).tables().len() > 40);
        assert_eq!(text(&expected), expected, "shape {shape}");
        assert_eq!(text(&long_view(shape, 1)), expected, "shape {shape}");
    }
}

#[test]
fn the_canonical_form_reveals_the_same_values() {
    let rows = "VALUES (1, 1, 2, 1), (2, NULL, 1, 0), (3, 2, NULL, 1)";
    let tables = format!(
        "CREATE TABLE roles (id, course_id, user_id, instructor); CREATE TABLE grades (id, course_id, user_id, score);
        INSERT INTO roles {rows}; INSERT INTO grades {rows}, (4, 3, 3, 0); DELETE FROM grades WHERE id < 3"
    );
    let database = Judge::new([tables]).unwrap();
    // Outputs may be reordered or merged, so each row is compared as a set.
    let revealed =
        |sql: &str| ote_testing::rows(&database, sql).into_iter().map(BTreeSet::from_iter).collect::<BTreeSet<_>>();
    let views = any::<u64>().no_shrink().prop_map(|shape| random_view(shape, 0));
    check(200, views, |sql| assert_eq!(revealed(&text(&sql)), revealed(&sql)));
}

#[test]
fn sources_lead_from_the_session_to_what_is_revealed() {
    let sql = "SELECT g.score, g.*, 1 FROM grades g, courses c, roles r
        WHERE r.instructor AND g.course_id = c.id AND :MyUserId = r.user_id AND c.id = r.course_id";
    let expected = "SELECT grades.*
FROM roles, courses, grades
WHERE roles.user_id = :MyUserId
  AND roles.instructor
  AND courses.id = roles.course_id
  AND grades.course_id = courses.id";
    assert_eq!(text(sql), expected);
}

#[test]
fn a_left_join_follows_the_one_that_it_reads() {
    let sql = "SELECT r.id FROM roles r LEFT JOIN grades g ON g.id = r.id LEFT JOIN courses c ON c.id = g.course_id";
    assert!(text(sql).ends_with("grades ON grades.id = roles.id\nLEFT JOIN courses ON courses.id = grades.course_id"));
}

#[test]
fn many_interchangeable_sources_do_not_take_factorial_time() {
    let sources = (0..12).map(|n| format!("roles r{n}")).join(", ");
    let ring = |step| (0..12).map(|n| format!("r{n}.id = r{}.user_id", (n + step) % 12)).join(" AND ");
    let [one, five] = [1, 5].map(|step| text(&format!("SELECT 1 FROM {sources} WHERE {}", ring(step))));
    assert_eq!(one, five);
    assert_eq!(text(&format!("SELECT 1 FROM {sources}")).matches("roles AS").count(), 11);
}
