use ote_policy::tidy;
use ote_testing::forum::{SCHEMA, parse};

fn text(sql: &str) -> Option<String> {
    tidy(&parse(sql), &SCHEMA).map(|select| ote_sql::render(&select, &SCHEMA))
}

/// `after` may be written in any order, so its size is what shows that tidying added nothing to it.
#[track_caller]
fn becomes(before: &str, after: &str) {
    assert_eq!(text(before), text(after));
    let size =
        |select: &ote_model::Select| (select.tables().len(), select.filter.conjuncts().len(), select.outputs.len());
    assert_eq!(size(&tidy(&parse(before), &SCHEMA).unwrap()), size(&parse(after)), "{:?}", text(before));
}

#[track_caller]
fn stays(sql: &str) {
    becomes(sql, sql);
}

#[test]
fn sources_that_share_a_key_merge() {
    becomes(
        "SELECT a.* FROM users a, users b WHERE a.id = :MyUserId AND b.id = :MyUserId AND b.admin",
        "SELECT * FROM users WHERE id = :MyUserId AND admin",
    );
    let pair = |status| {
        format!(
            "SELECT a.id, b.body FROM posts a, posts b WHERE a.author_id = b.author_id AND a.status = {status} AND b.status = {status}"
        )
    };
    becomes(&pair("'a'"), "SELECT id, body FROM posts WHERE status = 'a' AND author_id IS NOT NULL");
    stays(&pair("'b'"));
}

#[test]
fn a_repeated_chain_of_joins_folds() {
    becomes(
        "SELECT p.* FROM posts p, blocks b, posts q, blocks c
         WHERE p.id = b.blocked_id AND q.id = c.blocked_id AND q.status = 'b' AND p.status = 'b'",
        "SELECT p.* FROM posts p, blocks b WHERE p.id = b.blocked_id AND p.status = 'b'",
    );
    stays("SELECT p.* FROM posts p, posts q WHERE q.status = 'b'");
}

#[test]
fn a_join_that_a_constraint_guarantees_goes() {
    becomes(
        "SELECT p.* FROM posts p, users u WHERE u.id = p.author_id",
        "SELECT * FROM posts WHERE author_id IS NOT NULL",
    );
    becomes("SELECT b.* FROM blocks b, users u WHERE u.id = b.user_id AND u.level > 0", "SELECT * FROM blocks");
    stays("SELECT p.* FROM posts p, users u WHERE u.id = p.author_id AND u.level > 0");
    let owned = "SELECT e.* FROM events e, posts p WHERE p.id = e.owner_id";
    becomes(&format!("{owned} AND e.owner_type = 'Post'"), "SELECT * FROM events WHERE owner_type = 'Post'");
    stays(owned);
}

#[test]
fn exists_and_left_joins_become_inner_joins() {
    let inner = "SELECT u.* FROM users u, posts p WHERE p.author_id = u.id AND p.status = 'b'";
    becomes(
        "SELECT * FROM users u WHERE EXISTS (SELECT 1 FROM posts p WHERE p.author_id = u.id AND p.status = 'b')",
        inner,
    );
    let left = "SELECT u.* FROM users u LEFT JOIN posts p ON p.author_id = u.id";
    becomes(&format!("{left} WHERE p.status = 'b'"), inner);
    becomes(left, "SELECT * FROM users");
    stays(&format!("{left} WHERE p.id IS NULL"));
}

#[test]
fn implied_conditions_go() {
    for (before, after) in [
        ("author_id IS NOT NULL AND author_id > 3 AND author_id > 1", "author_id > 3"),
        ("author_id = author_id", "author_id IS NOT NULL"),
        ("id = author_id AND author_id = :MyUserId AND id = :MyUserId", "id = :MyUserId AND author_id = :MyUserId"),
        ("body = 'x' AND body <> 'y'", "body = 'x'"),
        ("status IN ('a', 'b', 'c') AND status <> 'z' AND id > 1", "id > 1"),
        ("author_id > 1 AND (author_id IS NULL OR body = 'x')", "author_id > 1 AND body = 'x'"),
        ("status <> 'a' AND status <> 'b'", "status = 'c'"),
        ("body = 'x' OR body <> 'x'", "body IS NOT NULL"),
    ] {
        becomes(&format!("SELECT * FROM posts WHERE {before}"), &format!("SELECT * FROM posts WHERE {after}"));
    }
    becomes("SELECT * FROM users WHERE level < 3 AND level > 0", "SELECT * FROM users WHERE level > 0");
    // The check lets null through.
    stays("SELECT * FROM users WHERE level < 3");
}

#[test]
fn subqueries_are_tidied_too() {
    becomes(
        "SELECT * FROM posts p WHERE p.status = 'a' AND NOT EXISTS
         (SELECT 1 FROM blocks b, users u WHERE u.id = b.user_id AND b.user_id = p.author_id AND p.status <> 'b')",
        "SELECT * FROM posts p WHERE p.status = 'a' AND NOT EXISTS (SELECT 1 FROM blocks b WHERE b.user_id = p.author_id)",
    );
}

#[test]
fn outputs_that_tell_nothing_go_unless_they_complete_a_table() {
    becomes(
        "SELECT 5, author_id, body, body FROM posts WHERE author_id = :MyUserId",
        "SELECT body FROM posts WHERE author_id = :MyUserId",
    );
    becomes(
        "SELECT b.blocked_id, p.* FROM posts p, blocks b WHERE b.blocked_id = p.id AND p.status = 'b'",
        "SELECT p.* FROM posts p, blocks b WHERE b.blocked_id = p.id AND p.status = 'b'",
    );
}

#[test]
fn the_order_of_joins_leaves_no_trace() {
    becomes(
        "SELECT m.* FROM users me, blocks b, users m WHERE b.user_id = me.id AND me.admin AND m.id = b.blocked_id",
        "SELECT m.* FROM blocks b, users m, users me WHERE me.admin AND b.blocked_id = m.id AND me.id = b.user_id",
    );
}

#[test]
fn a_contradiction_gives_no_view() {
    for filter in [
        "status = 'z'",
        "body = 'x' AND body = 'y'",
        "author_id IS NULL AND author_id > 1",
        "id < author_id AND author_id = id",
    ] {
        assert_eq!(text(&format!("SELECT * FROM posts WHERE {filter}")), None, "{filter}");
    }
}

#[test]
fn a_subquery_uses_the_rows_around_it() {
    let posts = |condition: &str| format!("SELECT p.* FROM posts p WHERE {condition}");
    let same_row = "EXISTS (SELECT 1 FROM posts q WHERE q.id = p.id AND q.body = 'x')";
    let author = "EXISTS (SELECT 1 FROM users u WHERE u.id = p.author_id)";
    for (before, after) in [
        (format!("p.status = 'b' OR {same_row}"), "p.status = 'b' OR p.body = 'x'"),
        (format!("NOT {same_row}"), "p.body IS NULL OR p.body <> 'x'"),
        (format!("p.status = 'b' OR {author}"), "p.status = 'b' OR p.author_id IS NOT NULL"),
    ] {
        becomes(&posts(&before), &posts(after));
    }
    assert_eq!(text(&posts("p.status = 'b' AND NOT EXISTS (SELECT 1 FROM posts q WHERE q.status = 'b')")), None);
}

#[test]
fn a_case_that_implies_another_goes() {
    let blocker = "SELECT 1 FROM blocks b WHERE b.blocked_id = u.id";
    let also = "SELECT 1 FROM blocks c, posts p WHERE c.blocked_id = u.id AND p.author_id = c.user_id";
    becomes(
        &format!("SELECT u.* FROM users u WHERE u.admin OR EXISTS ({also}) OR EXISTS ({blocker})"),
        &format!("SELECT u.* FROM users u WHERE u.admin OR EXISTS ({blocker})"),
    );
    stays(&format!("SELECT u.* FROM users u WHERE EXISTS ({also}) OR EXISTS ({blocker} AND b.user_id = 3)"));
}

#[test]
fn what_cases_share_is_stated_once() {
    let cases = "level = 1 AND admin OR level = 1 AND id = 7 OR level = 2 AND admin OR level = 2 AND id = 7 OR id = 9";
    let tidied = text(&format!("SELECT * FROM users WHERE {cases}")).unwrap();
    assert_eq!(["admin", "id = 7", "level"].map(|part| tidied.matches(part).count()), [1, 1, 1], "{tidied}");
}

#[test]
fn subqueries_on_the_same_tables_become_one() {
    let posted = |test: &str| format!("EXISTS (SELECT 1 FROM posts p WHERE p.author_id = u.id AND {test})");
    let users = |condition: String| text(&format!("SELECT u.* FROM users u WHERE u.admin OR {condition}")).unwrap();
    let tidied = users(format!("{} OR {}", posted("p.status = 'b'"), posted("p.body = 'x'")));
    assert_eq!(["EXISTS", "author_id"].map(|part| tidied.matches(part).count()), [1, 1], "{tidied}");
}
