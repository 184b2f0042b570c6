use ote_policy::{canonical, sentence};

use crate::canonical::random_view;
use crate::{parsed, schema};

fn said(sql: &str) -> String {
    sentence(&canonical(&parsed(sql), &schema()), &schema())
}

#[test]
fn a_small_view_is_told_in_full() {
    let cases = [
        ("SELECT * FROM courses", "Anyone sees all courses."),
        (
            "SELECT g.* FROM roles r, grades g WHERE r.user_id = :MyUserId AND instructor
            AND g.course_id = r.course_id",
            "A user sees the grades whose course_id matches a role where user_id is theirs and instructor is set.",
        ),
        (
            "SELECT name, id FROM courses WHERE due_at > :Now AND id IN (1, 2)",
            "Anyone sees the id and name of the courses whose id is 1 or 2 and due_at is after now.",
        ),
        (
            "SELECT c.* FROM courses c, roles WHERE user_id = :MyUserId",
            "A user sees all courses, if there is a role where user_id is theirs.",
        ),
        (
            "SELECT * FROM courses WHERE NOT EXISTS (SELECT 1 FROM roles WHERE course_id = courses.id)",
            "Anyone sees the courses where there is no role where course_id is the course's id.",
        ),
        (
            "SELECT g.*, c.name FROM grades g, courses c WHERE c.id = course_id AND (score < 5 OR score IS NULL)",
            "Anyone sees the grades where (score is null or score is below 5) and course_id matches a course, \
            with the name of that course.",
        ),
        ("SELECT 1 FROM roles WHERE NOT instructor", "Anyone sees whether there is a role where instructor is false."),
        (
            "SELECT c.* FROM courses c LEFT JOIN roles ON course_id = c.id WHERE user_id = :MyUserId OR name = 'a'",
            "A user sees what the query below selects from courses and roles.",
        ),
    ];
    for (sql, expected) in cases {
        assert_eq!(said(sql), expected);
    }
}

#[test]
fn a_view_with_no_short_wording_states_the_conditions_that_it_can_and_counts_the_rest() {
    let cases = [
        (
            "SELECT g.* FROM grades g, courses c, roles r WHERE g.course_id = c.id AND r.course_id = c.id
            AND r.user_id = :MyUserId AND LOWER(c.name) = 'a' AND g.score > 5",
            "A user sees the grades whose score is above 5 and course_id matches a course where id matches the course_id of \
            a role where user_id is theirs, subject to 1 more condition below.",
        ),
        (
            "SELECT * FROM grades g WHERE user_id = :MyUserId AND score + 1 > id
            AND NOT EXISTS (SELECT 1 FROM roles WHERE course_id = g.course_id)",
            "A user sees the grades whose user_id is theirs and (there is no role where course_id is the grade's course_id), \
            subject to 1 more condition below.",
        ),
        (
            "SELECT c.name FROM courses c, grades g WHERE g.id = :MyUserId AND g.score + 1 > g.user_id",
            "A user sees the name of all courses, if there is a grade where id is theirs, subject to 1 more condition below.",
        ),
        (
            "SELECT g.* FROM grades g, roles r WHERE r.user_id = :MyUserId AND g.score + 1 > r.id",
            "A user sees some grades, if there is a role where user_id is theirs, subject to 1 more condition below.",
        ),
    ];
    for (sql, expected) in cases {
        assert_eq!(said(sql), expected);
    }
}

#[test]
fn a_statement_with_no_short_wording_still_says_whose_rows_it_changes() {
    let sql = "UPDATE grades SET score = :Any WHERE user_id = :MyUserId AND score + 1 > id";
    assert_eq!(
        sentence(&ote_sql::parse_change(sql, &schema()).unwrap().select(), &schema()),
        "A user can change 1 column of the grades whose user_id is theirs, subject to 1 more condition below."
    );
}

#[test]
fn any_view_gets_a_short_sentence() {
    for text in (0..200).map(|shape| said(&random_view(shape, 0))) {
        assert!(text.len() <= 200 && text.ends_with('.'), "{text}");
    }
}
