use std::collections::BTreeSet;

use itertools::Itertools;
use ote_model::{Constraint, Rule, Schema};
use ote_policy::{Policy, canonical, export_blockaid};

use crate::{parsed, schema};

fn folder<'a>(files: impl IntoIterator<Item = (&'a str, &'a str)>) -> Result<Policy, String> {
    let folder = tempfile::tempdir().unwrap();
    files.into_iter().for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
    let path = folder.path().to_str().unwrap();
    Policy::load(path, &schema(), &BTreeSet::new()).map_err(|error| error.to_string().replace(path, "DIR"))
}

fn contained(subset: &str, superset: &str) -> Rule {
    Rule::Contained { subset: Box::new(parsed(subset)), superset: Box::new(parsed(superset)) }
}

#[test]
fn a_folder_gives_views_and_constraints() {
    let views = "-- mine\nSELECT `roles`.* FROM `roles` WHERE user_id = _MY_UID AND instructor = true;
        SELECT schema_migrations.* FROM schema_migrations;
        select id from courses where name in (_course_name, '_NOW', 'it\\'s') and due_at < _NOW";
    let policy = folder([
        ("policies.sql", views),
        ("const-decls.txt", "_MY_UID:int;\r\n_COURSE_NAME:string;\r\n"),
        ("pk.txt", "-- rel:col\nroles:id;\n\nROLES: course_id, user_id\nschema_migrations:version;"),
        ("fk.txt", "\u{feff}roles.course_id:courses.id;"),
        ("deps.sql", "SELECT user_id FROM grades; SELECT user_id FROM roles;"),
    ])
    .unwrap();
    let expected = [
        "SELECT * FROM roles WHERE user_id = :MyUserId AND instructor",
        "SELECT id FROM courses WHERE name IN (:CourseName, '_NOW', 'it''s') AND due_at < :Now",
    ];
    assert_eq!(policy.selects().cloned().collect_vec(), expected.map(parsed));
    assert_eq!(policy.entries.iter().map(|entry| entry.line).collect_vec(), [2, 4]);
    assert_eq!(policy.notes.len(), 2);
    let rules = policy.constraints.into_iter().map(|constraint| constraint.rule).collect_vec();
    assert!(matches!(&rules[1], Rule::Unique { columns, .. } if *columns == [1, 2]));
    assert_eq!(rules[2], contained("SELECT course_id FROM roles", "SELECT id FROM courses"));
    assert_eq!(rules[3..], [contained("SELECT user_id FROM grades", "SELECT user_id FROM roles")]);
}

#[test]
fn a_mistake_in_any_file_is_located() {
    let cases = [
        ("policies.sql", "SELECT id FROM roles\nWHERE id = _WHO;", "DIR/policies.sql:2:12: there is no column `_WHO`"),
        ("const-decls.txt", "_MY_UID:int;\n_TOKEN;", "DIR/const-decls.txt:2:1: expected `name:type;`"),
        ("pk.txt", "roles:id; role:id;", "DIR/pk.txt:1:11: there is no table `role`"),
        ("fk.txt", "\nroles.course_id:courses;", "DIR/fk.txt:2:1: expected `table.column:table.column;`"),
        ("deps.sql", "SELECT id FROM roles;", "DIR/deps.sql:1:1: expected two plain queries"),
    ];
    for (name, text, expected) in cases {
        let message = folder([("policies.sql", ""), (name, text)]).unwrap_err();
        assert!(message.starts_with(expected), "{message}");
    }
    assert_eq!(folder([]).unwrap_err(), "cannot read DIR/policies.sql: No such file or directory");
}

#[test]
fn an_export_reads_back_as_the_same_views() {
    let text = "SELECT grades.* FROM roles, grades
        WHERE roles.user_id = :MyUserId AND NOT roles.instructor AND grades.course_id = roles.course_id;
        SELECT id FROM courses WHERE name IN (:ShopName, 'a  b\\;\n:Now') AND due_at < :Now;
        SELECT id FROM courses WHERE NOT EXISTS (SELECT 1 FROM roles WHERE course_id = courses.id);";
    let rules = [
        contained("SELECT course_id FROM roles", "SELECT id FROM courses"),
        contained("SELECT user_id FROM grades", "SELECT user_id FROM roles WHERE instructor"),
        Rule::Check { table: "grades".into(), predicate: parsed("SELECT 1 FROM grades WHERE score <= 100").filter },
        Rule::Rows { table: "courses".into(), rows: Vec::new() },
    ];
    let added = rules.map(|rule| Constraint { label: "written".into(), rule, assumed: true });
    let schema = Schema { constraints: [schema().constraints, added.into()].concat(), ..schema() };
    let policy = Policy::from_text("", text, &schema, &BTreeSet::new()).unwrap();
    let export = export_blockaid(&policy, &schema);

    let back = folder(export.files.iter().map(|(name, text)| (*name, text.as_str()))).unwrap();
    let views = |policy: &Policy| policy.selects().map(|select| canonical(select, &schema)).collect_vec();
    assert_eq!(views(&back), views(&policy));
    let statements = export.files["policies.sql"].lines().filter(|line| !line.starts_with("--") && !line.is_empty());
    assert_eq!(statements.map(|line| line.ends_with(';')).collect_vec(), [true; 3]);
    assert!(export.files["policies.sql"].contains("roles.user_id = _MY_UID AND roles.instructor = FALSE"));
    assert_eq!(export.files["const-decls.txt"], "_MY_UID:int;\n_SHOP_NAME:string;\n");
    assert_eq!(export.files["pk.txt"], "courses:id;\nroles:id;\ngrades:id;\n");
    assert_eq!(export.files["fk.txt"], "roles.course_id:courses.id;\n");
    assert_eq!(
        export.files["deps.sql"],
        "SELECT user_id FROM grades WHERE user_id IS NOT NULL; SELECT user_id FROM roles WHERE instructor = TRUE;\n\
         SELECT 1 FROM grades WHERE score > 100; SELECT 1 FROM grades WHERE FALSE;\n"
    );
    assert!(matches!(&export.warnings[..], [view, rule] if view.contains("subquery") && rule.ends_with("written")));
}
