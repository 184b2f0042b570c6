//! Runs blocks of random queries under random policies, and searches for a second database that refutes a decision.
#![expect(clippy::unwrap_used, reason = "a test")]

use std::collections::BTreeSet;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use fastrand::Rng;
use ote_enforce::{Action, Enforcer, Reactions, Reference, Session};
use ote_model::{Schema, Value};
use ote_testing::{contained, table};
use rusqlite::Connection;

const POLICIES: u64 = 15;
const BLOCKS: usize = 25;
const QUERIES: usize = 6;
const TWINS: usize = 60;

/// Each has an id too. All values are 1, 2 or 3, or null where there is a question mark.
const TABLES: [(&str, [&str; 3]); 3] = [
    ("users", ["rank", "boss_id?", "secret"]),
    ("posts", ["author_id", "state?", "secret"]),
    ("links", ["user_id", "post_id", "kind"]),
];

/// The outputs and sources of a view, the conditions that join them, and those that it may have.
const VIEWS: [(&str, &str, &[&str]); 7] = [
    ("* FROM users", "id = :MyUserId", &["rank < 3"]),
    ("* FROM links", "user_id = :MyUserId", &["kind <> 2"]),
    ("id, author_id, state FROM posts", "1 = 1", &["state = 1", "author_id = :MyUserId", "state IS NULL"]),
    (
        "p.* FROM posts p, links l",
        "l.post_id = p.id AND l.user_id = :MyUserId",
        &["l.kind = 1", "p.state > 1", "l.kind < p.state"],
    ),
    (
        "u.* FROM users u, users m",
        "m.id = :MyUserId",
        &["m.rank = 3", "u.id = m.boss_id", "u.rank < m.rank", "m.boss_id IS NULL"],
    ),
    ("u.id, u.rank FROM users u, posts p", "u.id = p.author_id", &["p.state = 1", "p.author_id <> :MyUserId"]),
    (
        "p.* FROM posts p",
        "NOT EXISTS (SELECT 1 FROM links l WHERE l.user_id = :MyUserId AND l.post_id = p.id)",
        &["p.state = 2"],
    ),
];

/// A `?` is any value, and `@` is the user's id.
const FIRST: [&str; 5] = [
    "* FROM users WHERE id = @",
    "* FROM links WHERE user_id = @",
    "post_id FROM links WHERE user_id = @ LIMIT 1",
    "COUNT(*) FROM links WHERE user_id = @ AND post_id = ?",
    "1 FROM links WHERE user_id = @ AND post_id = ? AND kind = ? LIMIT 1",
];
const LATER: [&str; 14] = [
    "* FROM users WHERE id = ?",
    "secret FROM users WHERE rank < ?",
    "rank FROM users WHERE id IN (?, ?)",
    "* FROM posts WHERE id = ?",
    "* FROM posts WHERE id = ? AND state = ?",
    "id, author_id, state FROM posts WHERE id IN (?, ?)",
    "id, author_id FROM posts WHERE state = ? ORDER BY id LIMIT 1",
    "id FROM posts WHERE author_id = ? ORDER BY secret, id LIMIT 1",
    "COUNT(*) FROM posts WHERE author_id = ?",
    "MAX(secret) FROM users",
    "secret FROM posts WHERE state = ? OR id IN (?, ?)",
    "rank FROM users WHERE id IN (SELECT author_id FROM posts WHERE id IN (?, ?) AND author_id NOT IN (?, ?))",
    "p.secret FROM posts p JOIN links l ON l.post_id = p.id WHERE l.user_id = ? AND l.kind = ?",
    "u.id, l.id FROM users u LEFT JOIN links l ON l.user_id = u.id WHERE u.id = ?",
];

/// Rights that a write can end, each for only some rows or columns, and queries that they allow.
const PASSING_VIEWS: [&str; 2] = [
    "SELECT p.* FROM posts p, links l WHERE l.user_id = :MyUserId AND l.kind = p.state",
    "SELECT u.id, u.rank FROM users u, links l WHERE l.user_id = :MyUserId AND l.kind > 1",
];
const PASSING_QUERIES: [&str; 3] = [
    "* FROM posts WHERE state = ?",
    "id, rank FROM users",
    "u.id FROM users u, posts p WHERE p.state = ? AND u.id = p.author_id",
];
const REVOCATIONS: [&str; 4] = [
    "DELETE FROM links WHERE user_id = @",
    "DELETE FROM links WHERE id = ?",
    "UPDATE links SET kind = 4 - kind WHERE user_id = @",
    "UPDATE users SET rank = ? WHERE id = @",
];
const WRITES: [&str; 8] = [
    "DELETE FROM users WHERE id = ?",
    "UPDATE users SET rank = secret",
    "UPDATE posts SET state = ?",
    "UPDATE posts SET secret = ? WHERE id = ?",
    "UPDATE posts SET state = secret WHERE id = ?",
    "INSERT INTO posts (author_id, state, secret) SELECT id, ?, secret FROM users",
    "INSERT INTO links (user_id, post_id, kind) VALUES (@, ?, ?)",
    "INSERT INTO links (user_id, post_id, kind) SELECT @, secret, 1 FROM users WHERE id = ?",
];
/// The deletion of a user takes that user's posts along.
const CASCADE: &str = "DELETE FROM posts WHERE author_id NOT IN (SELECT id FROM users)";

type Rows = Vec<Vec<Option<i64>>>;

fn schema() -> Schema {
    let tables = TABLES.map(|(name, columns)| table(name, &format!("id {}", columns.join(" "))));
    ote_testing::schema(&tables, &[contained("SELECT author_id FROM posts", "SELECT id FROM users")])
}

fn reactions() -> Reactions {
    let (table, parent) = ("posts".into(), "users".into());
    let author = Reference { table, parent, keys: Vec::new(), on_delete: Some(Action::Cascade), on_update: None };
    Reactions { references: vec![author], ..Reactions::default() }
}

fn database() -> Connection {
    let database = Connection::open_in_memory().unwrap();
    database.set_prepared_statement_cache_capacity(64);
    for (table, columns) in TABLES {
        let columns = columns.join(", ").replace('?', "");
        database.execute_batch(&format!("CREATE TABLE {table} (id INTEGER PRIMARY KEY, {columns})")).unwrap();
    }
    database
}

fn filled(text: &str, user: i64, rng: &mut Rng) -> String {
    text.replace('@', &user.to_string()).chars().map(|it| if it == '?' { rng.char('1'..='3') } else { it }).collect()
}

/// Runs the statement if it is allowed.
fn run(enforcer: &Enforcer, session: &mut Session, database: &Connection, sql: &str) -> bool {
    let outcome = enforcer.check(session, (sql, &[], 0), |work| Ok::<_, ()>(work(&AtomicBool::new(false))));
    outcome.unwrap().is_ok_and(|_| {
        let result = rows(database, sql);
        let read = |row: usize, output: usize| Some(result[row][output].map_or(Value::Null, Value::Integer));
        session.record(result.len(), result.first().map_or(0, Vec::len), &read).unwrap();
        database.execute_batch(CASCADE).is_ok()
    })
}

fn policy(rng: &mut Rng) -> Vec<String> {
    let kept: Vec<_> = VIEWS.iter().enumerate().filter(|(at, _)| *at < 2 || rng.bool()).map(|(_, view)| view).collect();
    let view = |(head, joins, tests): &(&str, &str, &[&str])| {
        let test = rng.choice(*tests).filter(|_| rng.u8(..4) > 2 * u8::from(head.starts_with('*')));
        format!("SELECT {head} WHERE {joins} AND {}", test.unwrap_or(&"1 = 1"))
    };
    kept.into_iter().map(view).collect()
}

fn change(database: &Connection, rng: &mut Rng) {
    let ((table, columns), id) = (rng.choice(TABLES).unwrap(), rng.u8(1..=3));
    let [a, b, c] = columns
        .map(|name| if name.ends_with('?') && rng.u8(..4) == 0 { "NULL".into() } else { rng.u8(1..=3).to_string() });
    let (column, value) = rng.choice(columns.iter().zip([&a, &b, &c])).unwrap();
    let statement = match rng.u8(..6) {
        0 => format!("DELETE FROM {table} WHERE id = {id}"),
        1..4 => format!("UPDATE {table} SET {} = {value} WHERE id = {id}", column.trim_end_matches('?')),
        _ => format!("REPLACE INTO {table} VALUES ({id}, {a}, {b}, {c})"),
    };
    database.execute_batch(&format!("{statement}; {CASCADE}")).unwrap();
}

fn rows(database: &Connection, sql: &str) -> Rows {
    let mut statement = database.prepare_cached(sql).unwrap();
    let width = statement.column_count();
    statement.query_map([], |row| (0..width).map(|at| row.get(at)).collect()).unwrap().map(Result::unwrap).collect()
}

fn answers(database: &Connection, statements: &[String]) -> Vec<BTreeSet<Vec<Option<i64>>>> {
    statements.iter().map(|sql| rows(database, sql).into_iter().collect()).collect()
}

/// The queries that one block was allowed, and the last that it was refused.
fn block(enforcer: &Enforcer, database: &Connection, user: i64, rng: &mut Rng) -> (Vec<String>, Option<String>) {
    let given = [("MyUserId".to_owned(), Some(Value::Integer(user)))];
    let mut session = enforcer.session(&given, 0, Duration::from_secs(600)).unwrap();
    let (mut allowed, mut refused) = (Vec::new(), None);
    for turn in 0..QUERIES {
        let text = if turn < 2 { rng.choice(FIRST) } else { rng.choice(LATER) }.unwrap();
        let sql = format!("SELECT {}", filled(text, user, rng));
        if run(enforcer, &mut session, database, &sql) {
            allowed.push(sql);
        } else {
            refused = Some(sql);
        }
    }
    (allowed, refused)
}

#[test]
fn no_allowed_query_differs_on_databases_that_agree_on_the_views_and_on_the_queries_before_it() {
    let first = std::env::var("SEED").map_or(1, |seed| seed.parse().unwrap());
    let (schema, database) = (schema(), database());
    let (mut passed, mut cached, mut refuted) = (0, 0, 0);
    for seed in first..first + POLICIES {
        let rng = &mut Rng::with_seed(seed);
        let views = policy(rng);
        let selects: Vec<_> = views.iter().map(|view| ote_sql::parse_view(view, &schema).unwrap()).collect();
        let enforcer = Enforcer::new(&schema, &selects, reactions(), 64 << 20);
        for _ in 0..BLOCKS {
            (0..15).for_each(|_| change(&database, rng));
            let (user, proofs) = (rng.i64(1..=3), enforcer.counts().proofs);
            let (allowed, refused) = block(&enforcer, &database, user, rng);
            passed += allowed.len();
            cached += allowed.len().saturating_sub(enforcer.counts().proofs - proofs);
            let views: Vec<_> = views.iter().map(|view| view.replace(":MyUserId", &user.to_string())).collect();
            let statements = [&views, &allowed].into_iter().flatten().chain(&refused);
            let statements: Vec<_> = statements.cloned().collect();
            let own = answers(&database, &statements);
            for _ in 0..TWINS {
                database.execute_batch("BEGIN").unwrap();
                (0..rng.u8(1..=2)).for_each(|_| change(&database, rng));
                let differing = answers(&database, &statements).iter().zip(&own).position(|(twin, own)| twin != own);
                let query = differing.and_then(|at| at.checked_sub(views.len()));
                assert!(
                    query.is_none_or(|at| at == allowed.len()),
                    "seed {seed}: query {query:?} of {allowed:#?} under {views:#?}"
                );
                refuted += usize::from(query.is_some());
                database.execute_batch("ROLLBACK").unwrap();
            }
        }
    }
    println!("{passed} allowed, {cached} of them from the cache; {refuted} twins bore a refusal out");
    assert!(passed > 400 && cached > 100 && refuted > 100);
}

/// The answer to each of the block's queries, after the views' at every moment up to the last query. The flag says
/// whether it is a query's.
fn transcript(
    database: &Connection,
    views: &[String],
    statements: &[String],
) -> Vec<(bool, BTreeSet<Vec<Option<i64>>>)> {
    let shown = || answers(database, views).into_iter().map(|answer| (false, answer));
    let mut seen: Vec<_> = shown().collect();
    for sql in statements {
        if sql.starts_with("SELECT") {
            seen.push((true, rows(database, sql).into_iter().collect()));
        } else {
            // The policy does not protect how many rows a write changes.
            let count = database.execute(sql, []).unwrap();
            database.execute_batch(CASCADE).unwrap();
            seen.push((false, BTreeSet::from([vec![i64::try_from(count).ok()]])));
            seen.extend(shown());
        }
    }
    seen
}

#[test]
fn no_query_after_a_write_differs_on_databases_that_agree_on_the_views_at_every_moment_before_it() {
    let first = std::env::var("SEED").map_or(1, |seed| seed.parse().unwrap());
    let (schema, database) = (schema(), database());
    let undone = |work: &mut dyn FnMut()| {
        database.execute_batch("BEGIN").unwrap();
        work();
        database.execute_batch("ROLLBACK").unwrap();
    };
    let (mut passed, mut compared) = (0, 0);
    for seed in first..first + POLICIES {
        let rng = &mut Rng::with_seed(seed);
        let views = [policy(rng), PASSING_VIEWS.map(str::to_owned).into()].concat();
        let selects: Vec<_> = views.iter().map(|view| ote_sql::parse_view(view, &schema).unwrap()).collect();
        let enforcer = Enforcer::new(&schema, &selects, reactions(), 64 << 20);
        for _ in 0..BLOCKS {
            (0..15).for_each(|_| change(&database, rng));
            // One who has a right to lose.
            let user = rows(&database, "SELECT MAX(user_id) FROM links")[0][0].unwrap_or(1);
            let (mut statements, mut own) = (Vec::new(), Vec::new());
            let given = [("MyUserId".to_owned(), Some(Value::Integer(user)))];
            let mut session = enforcer.session(&given, 0, Duration::from_secs(600)).unwrap();
            undone(&mut || {
                for turn in 0..2 * QUERIES {
                    let text = match turn {
                        0 => format!("SELECT {}", FIRST[0]),
                        1 => format!("SELECT {}", FIRST[1]),
                        2 => rng.choice(REVOCATIONS).unwrap().to_owned(),
                        3 | 7 => rng.choice(WRITES).unwrap().to_owned(),
                        _ if rng.bool() => format!("SELECT {}", rng.choice(PASSING_QUERIES).unwrap()),
                        _ => format!("SELECT {}", rng.choice(FIRST.iter().chain(&LATER).collect::<Vec<_>>()).unwrap()),
                    };
                    let sql = filled(&text, user, rng);
                    statements.extend(run(&enforcer, &mut session, &database, &sql).then_some(sql));
                }
            });
            passed += statements.iter().skip_while(|sql| sql.starts_with("SELECT")).count() - 3;
            let views: Vec<_> = views.iter().map(|view| view.replace(":MyUserId", &user.to_string())).collect();
            undone(&mut || own = transcript(&database, &views, &statements));
            for _ in 0..TWINS {
                undone(&mut || {
                    (0..rng.u8(1..=2)).for_each(|_| change(&database, rng));
                    let twin = transcript(&database, &views, &statements);
                    let differing = twin.iter().zip(&own).find(|(twin, own)| twin != own);
                    assert!(
                        differing.is_none_or(|(it, _)| !it.0),
                        "seed {seed}: {differing:?} in {statements:#?} under {views:#?}"
                    );
                    compared += usize::from(differing.is_none());
                });
            }
        }
    }
    println!("{passed} allowed after a write; {compared} twins agreed on every view");
    assert!(passed > 400 && compared > 1_000);
}
