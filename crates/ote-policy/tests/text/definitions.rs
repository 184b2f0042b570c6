//! Named conditions in a policy file.

use std::collections::BTreeSet;

use itertools::Itertools;
use ote_policy::{Policy, export_blockaid, read_policy, view_id, view_text, write_policy};

use crate::{problem, rewritten, schema};

const TEACHES: &str =
    "CREATE VIEW teaches(course_id) AS SELECT course_id FROM roles WHERE user_id = :MyUserId AND instructor;";
const GRADES: &str = "SELECT * FROM grades WHERE course_id IN (SELECT course_id FROM teaches);";

fn ids(text: &str) -> Vec<String> {
    read_policy(text, &schema()).unwrap().iter().map(|view| view_id(view, &schema())).collect()
}

#[test]
fn a_definition_is_written_once_and_sentences_use_its_name() {
    let text = format!(
        "-- Condition: User#teaches?(course)\n{TEACHES}\ncreate view Unused as select id from grades;\n{GRADES}
         SELECT name FROM courses c WHERE NOT EXISTS (SELECT 1 FROM TEACHES t WHERE t.course_id = c.id)"
    );
    let [grades, courses] = ids(&text).try_into().unwrap();
    let expected = format!(
        "-- Format: 2

-- Condition: User#teaches?(course)
-- It holds when there is a role where user_id is theirs and instructor is set.
CREATE VIEW teaches(course_id) AS
SELECT course_id FROM roles WHERE user_id = :MyUserId AND instructor;

-- View: {courses}
-- A user sees the name of the courses whose id is one for which teaches does not hold.
SELECT courses.name
FROM courses
WHERE NOT EXISTS (SELECT 1 FROM teaches WHERE teaches.course_id = courses.id);

-- View: {grades}
-- A user sees the grades whose course_id is one for which teaches holds.
SELECT * FROM grades WHERE grades.course_id IN (SELECT course_id FROM teaches);
"
    );
    let written = rewritten(&text);
    assert!(written.ends_with(&expected), "{written}");
    assert_eq!(rewritten(&written), written);
    assert_eq!(rewritten(&format!("\u{feff}{}", written.replace('\n', "\r\n"))), written);
}

#[test]
fn an_id_follows_what_a_definition_says_and_not_its_name() {
    let text = format!("{TEACHES}{GRADES}");
    assert_eq!(ids(&text), ids(&text.replace("teaches", "leads")));
    assert_ne!(ids(&text), ids(&text.replace(" AND instructor", "")));
}

#[test]
fn two_files_that_use_one_name_differently_are_merged_with_both_definitions() {
    let files = [format!("{TEACHES}{GRADES}"), format!("{}{GRADES}", TEACHES.replace(" AND instructor", ""))];
    let views = files.iter().flat_map(|text| read_policy(text, &schema()).unwrap()).collect_vec();
    let merged = write_policy(&views, &schema());
    assert_eq!(
        ids(&merged).into_iter().sorted().collect_vec(),
        files.iter().flat_map(|it| ids(it)).sorted().collect_vec()
    );
    assert_eq!(write_policy(&views.into_iter().rev().collect_vec(), &schema()), merged);
}

#[test]
fn a_view_by_itself_comes_with_the_definitions_that_it_needs() {
    let text = format!(
        "{TEACHES} CREATE VIEW taught AS SELECT g.user_id, t.course_id FROM grades g, teaches t WHERE t.course_id = g.course_id;
         SELECT id FROM roles WHERE (user_id, course_id) IN (SELECT * FROM taught)"
    );
    let alone = view_text(&read_policy(&text, &schema()).unwrap()[0].select, &schema());
    assert!(alone.ends_with("(roles.user_id, roles.course_id) IN (SELECT user_id, course_id FROM taught)"), "{alone}");
    assert_eq!(ids(&alone), ids(&text));
}

#[test]
fn blockaid_gets_the_definitions_written_out() {
    let policy = Policy::from_text("", &format!("{TEACHES}{GRADES}"), &schema(), &BTreeSet::new()).unwrap();
    let export = export_blockaid(&policy, &schema());
    let views = export.files["policies.sql"].lines().filter(|line| !line.starts_with("--")).join(" ");
    assert!(views.contains("FROM grades, roles") && !views.contains("teaches"), "{views}");
    assert_eq!(export.warnings, [""; 0]);
}

#[test]
fn a_mistake_in_a_definition_has_its_place() {
    let cases = [
        ("CREATE VIEW Roles AS SELECT 1", "column 13: a table or an earlier definition is already called `Roles`"),
        ("CREATE VIEW a AS SELECT 1; CREATE VIEW A AS SELECT 2", "column 40: a table or an earlier definition"),
        ("CREATE VIEW a(b, c) AS SELECT 1", "column 13: this definition names 2 columns, and its query gives 1"),
        ("CREATE VIEW a AS SELECT * FROM roles, grades", "column 13: this definition has two columns called `id`"),
        ("CREATE VIEW a AS SELECT nam FROM courses", "column 25: there is no column `nam`"),
        ("CREATE VIEW a AS SELECT * FROM a", "column 32: there is no table `a`"),
        ("CREATE TABLE a AS SELECT 1", "column 1: expected `CREATE VIEW name(columns) AS SELECT`"),
        ("CREATE VIEW a(b,) AS SELECT 1", "column 1: expected `CREATE VIEW"),
        ("CREATE VIEW a AS", "column 1: cannot parse"),
    ];
    for (text, expected) in cases {
        let message = problem(text);
        assert!(message.starts_with(&format!("line 1, {expected}")), "{text}: {message}");
    }
}

#[test]
fn definitions_count_in_full_toward_the_size_limits() {
    let chain = |count: usize, from: &str| {
        let links = (1..=count)
            .map(|n| format!("CREATE VIEW d{n} AS SELECT a.id FROM {};", from.replace('@', &format!("d{}", n - 1))));
        format!("CREATE VIEW d0 AS SELECT id FROM roles;{}", links.collect::<String>())
    };
    assert!(problem(chain(60, "@ a, @ b")).contains("more than 100000 words and symbols"));
    assert!(problem(chain(200, "@ a")).contains("nested more than 128 deep"));
    assert!(problem(chain(10, "@ a, @ b") + &"SELECT id FROM d10;".repeat(1_000)).contains("wherever they are used"));
    assert_eq!(read_policy(&(chain(20, "@ a") + "SELECT id FROM d20"), &schema()).unwrap().len(), 1);
}
