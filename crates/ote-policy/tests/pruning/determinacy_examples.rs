use ote_testing::forum::{LIMIT, SCHEMA, parse};

fn determines(views: &[&str], query: &str) -> bool {
    let views: Vec<_> = views.iter().map(|sql| parse(sql)).collect();
    ote_policy::determines(&views.iter().collect::<Vec<_>>(), &parse(query), &SCHEMA, LIMIT)
}

/// The views determine the query, and none of them can be spared.
#[track_caller]
fn needs(views: &[&str], query: &str) {
    assert!(determines(views, query), "no proof");
    for spared in views {
        let rest: Vec<_> = views.iter().copied().filter(|view| view != spared).collect();
        assert!(!determines(&rest, query), "proved without {spared}");
    }
}

#[test]
fn a_condition_must_be_revealed() {
    let query = "SELECT id FROM posts WHERE author_id = :MyUserId AND status = 'b'";
    needs(&["SELECT id, status FROM posts WHERE author_id = :MyUserId"], query);
    needs(&["SELECT id FROM posts WHERE author_id = :MyUserId", "SELECT id FROM posts WHERE status = 'b'"], query);
    needs(
        &["SELECT p.* FROM posts p WHERE p.status = 'b'", "SELECT * FROM users WHERE id = :MyUserId"],
        "SELECT p.* FROM posts p, users me WHERE me.id = :MyUserId AND me.admin AND p.status = 'b'",
    );
}

#[test]
fn columns_join_up_only_on_a_key() {
    needs(&["SELECT id, status FROM posts", "SELECT id, body FROM posts"], "SELECT status, body FROM posts");
    assert!(!determines(
        &["SELECT author_id, status FROM posts", "SELECT author_id, body FROM posts"],
        "SELECT status, body FROM posts"
    ));
}

#[test]
fn a_split_must_cover_null() {
    let part = |condition| format!("SELECT * FROM users WHERE {condition}");
    needs(&[&part("admin"), &part("NOT admin"), &part("admin IS NULL")], "SELECT * FROM users");
    needs(&[&part("level <= 0"), &part("level >= 1"), &part("level IS NULL")], "SELECT * FROM users");
}

#[test]
fn a_split_may_follow_a_list_of_values() {
    needs(
        &["SELECT * FROM posts WHERE status = 'a'", "SELECT * FROM posts WHERE status IN ('b', 'c')"],
        "SELECT * FROM posts",
    );
}

#[test]
fn what_a_view_leaves_out_is_information() {
    needs(
        &["SELECT id FROM posts", "SELECT id FROM posts WHERE status = 'a'"],
        "SELECT id FROM posts WHERE status <> 'a'",
    );
}

#[test]
fn not_exists_needs_both_sides() {
    let blocked = "EXISTS (SELECT 1 FROM blocks b WHERE b.user_id = p.author_id AND b.blocked_id = :MyUserId)";
    let part = |condition: &str| format!("SELECT * FROM posts p WHERE {condition}");
    let open = part(&format!("NOT {blocked}"));
    needs(&["SELECT * FROM posts", "SELECT user_id FROM blocks WHERE blocked_id = :MyUserId"], &open);
    needs(&[&open], &part(&format!("NOT {blocked} AND status = 'a'")));
    needs(&[&open, &part(blocked)], "SELECT * FROM posts");
}

#[test]
fn existence_alone_is_information() {
    needs(&["SELECT body FROM posts WHERE status = 'a'"], "SELECT 1 FROM posts WHERE status = 'a'");
    needs(&["SELECT * FROM users", "SELECT 1 FROM blocks"], "SELECT u.* FROM users u, blocks b");
    assert!(!determines(&["SELECT 1 FROM posts"], "SELECT 1 FROM posts WHERE status = 'a'"));
}

#[test]
fn a_left_join_is_its_two_halves() {
    let joined = "SELECT u.id, p.id FROM users u LEFT JOIN posts p ON p.author_id = u.id";
    needs(&["SELECT id FROM users", "SELECT id, author_id FROM posts"], joined);
    needs(&[joined], "SELECT id FROM users");
    needs(&[joined], "SELECT id, author_id FROM posts WHERE author_id IS NOT NULL");
    assert!(!determines(&[joined], "SELECT id FROM posts"));
}

#[test]
fn foreign_keys_supply_rows() {
    needs(&["SELECT b.* FROM blocks b, users u WHERE u.id = b.user_id"], "SELECT * FROM blocks");
    needs(&["SELECT * FROM blocks"], "SELECT b.* FROM blocks b, users u WHERE u.id = b.user_id");
    let owned = "SELECT e.* FROM events e, posts p WHERE p.id = e.owner_id";
    needs(&[owned], "SELECT * FROM events WHERE owner_type = 'Post'");
    assert!(!determines(&[owned], "SELECT * FROM events"));
}

#[test]
fn fixed_rows_are_known() {
    needs(&[], "SELECT * FROM plans");
}

#[test]
fn times_and_reals_are_ordered_and_dense() {
    let part = |condition| format!("SELECT * FROM events WHERE {condition}");
    let (past, old) = (part("starts_at <= :Now"), part("starts_at < datetime(:Now, '-1 day')"));
    needs(&[&past], &old);
    assert!(!determines(&[&old], &past));
    needs(&[&part("price > 1.25")], &part("price >= 1.5"));
    assert!(!determines(&[&part("price >= 2")], &part("price > 1")));
}

#[test]
fn unknown_functions_are_still_functions() {
    needs(&["SELECT id, body FROM posts"], "SELECT id FROM posts WHERE LOWER(body) LIKE 'x%'");
    assert!(!determines(&["SELECT id, LOWER(body) FROM posts"], "SELECT id, body FROM posts"));
    assert!(!determines(&["SELECT * FROM posts WHERE body < 'a'"], "SELECT * FROM posts WHERE body < 'B'"));
}

#[test]
fn a_count_is_not_looked_into() {
    let busy =
        |table, column| format!("SELECT * FROM users u WHERE (SELECT COUNT(*) FROM {table} WHERE {column} = u.id) > 1");
    let authors = busy("posts", "author_id");
    needs(&[&authors], &format!("{authors} AND u.admin"));
    needs(&[&authors, &authors.replace("> 1", "<= 1")], "SELECT * FROM users");
    needs(&["SELECT * FROM users", "SELECT * FROM posts"], &authors);
    assert!(!determines(&["SELECT * FROM users", "SELECT * FROM blocks"], &busy("blocks", "user_id")), "it has no key");
}

#[test]
fn a_derived_table_is_one_more_table() {
    let newest = "SELECT n.id, n.status FROM (SELECT id, status FROM posts ORDER BY id DESC LIMIT 3) n";
    needs(&[newest], &format!("{newest} WHERE n.status = 'a'"));
    assert!(!determines(&[newest], "SELECT id FROM posts"));
}
