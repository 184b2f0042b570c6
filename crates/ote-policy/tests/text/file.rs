use itertools::Itertools;
use ote_model::{Effect, View};
use ote_policy::{read_policy, view_id, write_policy};

use crate::canonical::random_view;
use crate::{parsed, problem, rewritten, schema};

fn view(sql: &str, handlers: &[&str], approximations: &[&str]) -> View {
    let set = |texts: &[&str]| texts.iter().map(|text| text.to_string()).collect();
    View { handlers: set(handlers), approximations: set(approximations), ..View::new(Effect::Read, parsed(sql)) }
}

#[test]
fn views_are_sorted_merged_and_annotated() {
    let views = [
        view("SELECT * FROM roles WHERE user_id = :MyUserId", &["roles#index"], &[]),
        view("SELECT name FROM courses", &[], &["a regular expression was dropped"]),
        view("SELECT r.* FROM roles r WHERE :MyUserId = r.user_id", &["grades#show"], &[]),
    ];
    let expected = "-- Format: 1

-- View: courses-b247d2b0
-- Anyone sees the name of all courses.
-- Approximation: a regular expression was dropped
SELECT name FROM courses;

-- View: roles-b1a41efe
-- A user sees the roles whose user_id is theirs.
-- Handlers: grades#show, roles#index
SELECT * FROM roles WHERE user_id = :MyUserId;
";
    let text = write_policy(&views, &schema());
    assert!(text.ends_with(expected), "{text}");
}

#[test]
fn a_policy_reads_back_as_the_same_text() {
    let views = (0..100).map(|shape| view(&random_view(shape, 0), &["a#b"], &["c"])).collect_vec();
    let text = write_policy(&views, &schema());
    assert_eq!(rewritten(&text), text);
    assert_eq!(rewritten(&format!("\u{feff}{}", text.trim_end_matches([';', '\n']).replace('\n', "\r\n"))), text);
}

#[test]
fn a_long_condition_is_opened_into_lines() {
    let sql = "SELECT id FROM courses WHERE id > 3 AND (name = 'a ( OR b ' OR EXISTS (SELECT 1 FROM roles, grades WHERE \
               roles.course_id = courses.id AND roles.user_id = :MyUserId AND grades.course_id = roles.course_id AND \
               (grades.score > 9 OR grades.score IS NULL)))";
    let text = write_policy(&[view(sql, &[], &[])], &schema());
    let expected = "
WHERE courses.id > 3
  AND (
    courses.name = 'a ( OR b '
    OR EXISTS (
      SELECT 1
      FROM roles, grades
      WHERE roles.course_id = courses.id
        AND roles.user_id = :MyUserId
        AND grades.course_id = roles.course_id
        AND (grades.score IS NULL OR grades.score > 9)
    )
  );
";
    assert!(text.ends_with(expected), "{text}");
    assert!(text.contains(&view_id(&view(sql, &[], &[]), &schema())), "{text}");
    assert_eq!(rewritten(&text), text);
}

#[test]
fn awkward_text_stays_in_its_comment_or_its_string() {
    let sql = "SELECT id FROM courses WHERE name = 'it''s;\r\n-- Handlers: x\nSELECT 1;'";
    let handlers = ["z, a\\", "b\nSELECT * FROM grades;", "it's"];
    let text = write_policy(&[view(sql, &handlers, &["c\r\u{202e}SELECT * FROM roles;"])], &schema());
    let expected = view(sql, &["z, a\\", "b SELECT * FROM grades;", "it's"], &["c SELECT * FROM roles;"]);
    assert_eq!(read_policy(&text, &schema()).unwrap(), [expected]);
    assert_eq!(rewritten(&text), text);
}

#[test]
fn an_edited_file_is_read() {
    let text = "/* mine; */ select id -- it's; fine\nfrom courses;;\n-- View: gone\n-- Handlers: old\n-- View: new
        SELECT COUNT(*) FROM roles -- the end";
    let views = read_policy(text, &schema()).unwrap();
    assert_eq!(views.len(), 2);
    assert!(views.iter().all(|view| view.select.is_plain() && view.handlers.is_empty()));
    assert_eq!(read_policy("", &schema()), Ok(Vec::new()));
}

#[test]
fn an_error_gives_its_line_and_column() {
    let cases = [
        ("-- Format: 3\nNEW SYNTAX", "line 1, column 1: this policy has format 3"),
        (
            "SELECT 1;\n\n-- note\nSELECT * FROM role;",
            "line 4, column 15: there is no table `role`; the nearest is `roles`",
        ),
        ("SELECT 1;\nSELECT *\nFROM roles WHERE id = ) 2;", "line 3, column 23: cannot parse"),
        ("SELECT 1;\nSELECT 'a;\nSELECT 2;", "line 2, column 8: the quote"),
        ("SELECT 1;\r\nSELECT id, /* é */ nam\r\nFROM courses", "line 2, column 20: there is no column `nam`"),
        ("SELECT c.name,\r  r.name FROM courses c, roles r", "line 2, column 3: there is no column `r.name`"),
        ("SELECT roles.id FROM roles, grades\nWHERE id = 1", "line 2, column 7: more than one table"),
        ("SELECT 'a\nb', id FROM roles\nSELECT * FROM grades;", "line 3, column 1: cannot parse"),
        ("SELECT * FROM roles WHERE -- more to come\n", "line 1, column 21: cannot parse"),
        ("SELECT * FROM courses WHERE name = ‘a’;", "line 1, column 36: there is no column `‘a’`"),
        ("SELECT 1; DELETE FROM roles;", "line 1, column 11: "),
    ];
    for (text, expected) in cases {
        let message = problem(text);
        assert!(message.starts_with(expected), "{text}: {message}");
    }
}

#[test]
fn each_view_has_a_size_limit() {
    let listing = |count: usize| format!("SELECT name FROM courses WHERE id IN ({});\n", (0..=count).join(", "));
    assert_eq!(read_policy(&listing(10_000).repeat(2), &schema()).unwrap().len(), 2);
    assert!(problem(listing(1) + &listing(10_001)).starts_with("line 2, column 1: this view has more than 10000 ANDs"));
    assert!(problem(format!("SELECT 1{}", " + 1".repeat(50_000))).contains("more than 100000 words and symbols"));
}
