//! Proofs that one enforcer keeps in a folder, and another loads.
#![expect(clippy::unwrap_used, reason = "a test")]

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use ote_enforce::{Enforcer, Reactions};
use ote_model::Value;
use ote_testing::table;

const OWN: &str = "SELECT * FROM posts WHERE user_id = :MyUserId";
const ALL: &str = "SELECT * FROM posts";
const COLUMNS: &str = "id user_id state";

fn enforcer(folder: &Path, (view, columns, build): (&str, &str, &str), bytes: usize) -> Result<Enforcer, String> {
    let schema = ote_testing::schema(&[table("posts", columns)], &[]);
    let views = [ote_sql::parse_view(view, &schema).unwrap()];
    let mut enforcer = Enforcer::new(&schema, &views, Reactions::default(), bytes);
    enforcer.keep_proofs(folder, build).map(|()| enforcer)
}

fn open(folder: &Path, view: &str) -> Enforcer {
    enforcer(folder, (view, COLUMNS, "build"), 64 << 20).unwrap()
}

fn allows(enforcer: &Enforcer, user: i64, sql: &str) -> bool {
    let given = [("MyUserId".to_owned(), Some(Value::Integer(user)))];
    let mut session = enforcer.session(&given, 0, Duration::from_secs(600)).unwrap();
    enforcer.check(&mut session, (sql, &[], 0), |work| Ok::<_, ()>(work(&AtomicBool::new(false)))).unwrap().is_ok()
}

fn files(folder: &Path) -> Vec<PathBuf> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect()
}

#[test]
fn a_proof_serves_any_user_in_any_order_of_queries_and_holds_no_value() {
    let folder = tempfile::tempdir().unwrap();
    assert!(allows(&open(folder.path(), OWN), 987_654, "SELECT * FROM posts WHERE user_id = 987654"));
    assert!(!fs::read_to_string(&files(folder.path())[0]).unwrap().contains("987654"));

    let later = open(folder.path(), OWN);
    assert!(!allows(&later, 7, "SELECT * FROM posts WHERE id = 7"));
    assert!(!allows(&later, 7, "SELECT * FROM posts WHERE user_id = 8"));
    assert!(allows(&later, 7, "SELECT * FROM posts WHERE user_id = 7"));
    assert_eq!((later.counts().loaded, later.counts().proofs), (1, 2));
}

#[test]
fn a_proof_is_not_loaded_for_another_policy_schema_or_build_even_under_its_name() {
    let (sql, wide) = ("SELECT id FROM posts WHERE user_id = 7", "SELECT * FROM posts WHERE :MyUserId > 0");
    for other in [(OWN, COLUMNS, "build"), (wide, "id state user_id", "build"), (wide, COLUMNS, "newer")] {
        let [folder, empty] = [(); 2].map(|()| tempfile::tempdir().unwrap());
        assert!(allows(&open(folder.path(), wide), 7, sql));
        assert!(allows(&enforcer(empty.path(), other, 64 << 20).unwrap(), 7, sql));
        fs::copy(&files(folder.path())[0], &files(empty.path())[0]).unwrap();

        for folder in [folder, empty] {
            assert_eq!(enforcer(folder.path(), other, 64 << 20).unwrap().counts().loaded, 0, "{other:?}");
        }
    }
}

#[test]
fn a_damaged_line_costs_only_its_proof() {
    let folder = tempfile::tempdir().unwrap();
    let first = open(folder.path(), ALL);
    assert!(["id", "state", "user_id"].iter().all(|it| allows(&first, 1, &format!("SELECT {it} FROM posts"))));
    let file = &files(folder.path())[0];
    let text = fs::read_to_string(file).unwrap().replacen("steps", "step", 1).replace('\n', "\r\n");
    fs::write(file, [&text.as_bytes()[..text.len() - 9], b"\xff"].concat()).unwrap();

    assert_eq!(open(folder.path(), ALL).counts().loaded, 1);
}

#[test]
fn the_file_stops_growing_and_queries_are_still_allowed() {
    let folder = tempfile::tempdir().unwrap();
    let small = enforcer(folder.path(), (ALL, COLUMNS, "build"), 6_000).unwrap();
    assert!((1..40).all(|step| allows(&small, 1, &format!("SELECT id FROM posts WHERE id + {step} = state"))));
    assert!((500..=1_000).contains(&fs::metadata(&files(folder.path())[0]).unwrap().len()));
}

#[test]
fn a_file_in_place_of_the_folder_is_named() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let why = enforcer(file.path(), (ALL, COLUMNS, "build"), 6_000).err().unwrap();
    assert!(why.contains(&*file.path().to_string_lossy()), "{why}");
}
