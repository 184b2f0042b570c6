use itertools::Itertools;
use ote_compare::{Broadened, broaden, suggest};
use ote_policy::{read_policy, write_policy};
use ote_testing::forum::SCHEMA;

use crate::{EFFORT, policy};

const EXTRACTED: &str = "
    -- Handlers: mine
    SELECT * FROM posts WHERE status = 'b' AND author_id = :MyUserId;
    -- Handlers: search
    -- Approximation: a LIMIT is left out
    SELECT * FROM posts WHERE status = 'b' AND body LIKE 'x%';
    -- Handlers: orphans
    SELECT * FROM posts WHERE status = 'b' AND author_id IS NULL;
    -- Handlers: staff
    SELECT posts.* FROM posts, users WHERE status = 'b' AND author_id = users.id AND users.admin;
    SELECT * FROM users WHERE id = :MyUserId;";

fn broadened(broad: &str) -> Broadened {
    broaden(&read_policy(EXTRACTED, &SCHEMA).unwrap(), &policy(broad), &SCHEMA, EFFORT)
}

#[test]
fn a_broad_view_retires_only_what_it_determines() {
    let result = broadened("SELECT id FROM plans;\nSELECT * FROM posts WHERE status <> 'a';");
    assert!(result.retired.iter().all(|retired| retired.by.iter().eq(&[2])));
    assert_eq!(result.broad[1].view.handlers.iter().collect_vec(), ["mine", "orphans", "search"]);
    // It tells who is an administrator, which the broad view does not.
    assert_eq!(result.kept.iter().flat_map(|view| &view.handlers).collect_vec(), ["staff"]);
}

#[test]
fn the_two_files_hold_every_extracted_view_as_it_was() {
    let result = broadened("SELECT * FROM posts; SELECT * FROM users WHERE id = :MyUserId;");
    let (written, retired) =
        (policy(&result.policy_text(&[], &SCHEMA)), policy(&result.retired_text(&SCHEMA).unwrap()));
    assert_eq!((written.entries.len(), written.retired, retired.entries.len()), (3, 4, 4));
    let views = written.entries.into_iter().chain(retired.entries).filter(|entry| !entry.broad);
    let restored = write_policy(&views.map(|entry| entry.view).collect_vec(), &SCHEMA);
    assert_eq!(restored, broadened("").policy_text(&[], &SCHEMA));
    assert_eq!(broadened("").retired_text(&SCHEMA), None);
}

#[test]
fn a_suggestion_retires_what_it_says() {
    let [suggestion] = &suggest(&broadened(""), &SCHEMA, EFFORT)[..] else { panic!("one table has several views") };
    assert_eq!(suggestion.view.sql, "SELECT * FROM posts WHERE status = 'b'");
    let retired = broadened(&suggestion.view.sql).retired;
    assert_eq!(retired.into_iter().map(|retired| retired.described.id).collect_vec(), suggestion.retires);
    assert_eq!(suggestion.retires.len(), 3);
}
