use ote_model::{Dialect, Expr, Param, Type, Value};
use ote_sql::{Slot, Statement, parse_view, render};

use crate::schema;

fn statement(sql: &str) -> Statement {
    Statement::parse(sql, Dialect::Sqlite).unwrap()
}

fn literal(value: Value, mark: Option<u32>) -> Slot {
    Slot::Literal { value, mark }
}

#[test]
fn the_one_that_tests_for_a_row_is_no_slot() {
    let sql = "SELECT 1 AS one FROM users WHERE EXISTS (SELECT /*ote:2*/1) AND id = 1";
    assert_eq!(statement(sql).slots(), [literal(Value::Integer(1), Some(2)), literal(Value::Integer(1), None)]);
}

#[test]
fn the_tests_that_stand_for_an_empty_list_have_no_slots() {
    let query = statement("SELECT id FROM users WHERE (1=1) AND (id=1 OR 1=0)");
    assert_eq!(query.slots(), [literal(Value::Integer(1), None)]);
    let schema = schema("sqlite");
    assert_eq!(render(&query.to_select(&schema, &[None]).unwrap(), &schema), "SELECT id FROM users WHERE id = 1");
}

#[test]
fn slots_come_in_text_order_with_their_marks() {
    let sql = "SELECT id - 1 FROM users WHERE id = ? AND name = /*ote:4*/'é''s' AND owner_id IN (-2, /*ote:0*/-3, NULL)
        AND active IS NOT TRUE AND active = FALSE AND name IS /*ote:9*/NULL LIMIT ?";
    let expected = [
        literal(Value::Integer(1), None),
        Slot::Bind(0),
        literal(Value::text("é's"), Some(4)),
        literal(Value::Integer(-2), None),
        literal(Value::Integer(-3), Some(0)),
        literal(Value::Boolean(false), None),
        literal(Value::Null, Some(9)),
        Slot::Bind(1),
    ];
    assert_eq!(statement(sql).slots(), expected);
    let numbered = Statement::parse("SELECT $2, $1", Dialect::Postgresql).unwrap();
    assert_eq!(numbered.slots(), [Slot::Bind(1), Slot::Bind(0)]);
}

#[test]
fn terms_stand_in_their_slots() {
    let schema = schema("sqlite");
    let query =
        statement("SELECT id FROM users WHERE active = ? AND owner_id = /*ote:1*/-7 AND name = \"x\" AND id > 3");
    let me = Expr::Param(Param::session("MyUserId", Type::Integer));
    let select = query.to_select(&schema, &[Some(Expr::integer(0)), Some(me), None]).unwrap();
    let expected = "SELECT id FROM users WHERE NOT active AND owner_id = :MyUserId AND name = 'x' AND id > 3";
    assert_eq!(render(&select, &schema), expected);
    assert!(query.to_select(&schema, &[None, None, None]).unwrap_err().to_string().contains("has no value"));
    assert!(query.to_select(&schema, &[]).is_err());
}

#[test]
fn only_the_outermost_limit_is_removed() {
    let inner = "SELECT 'é limit' FROM users\nWHERE id IN (SELECT id FROM posts LIMIT ?) AND name = ? ORDER BY id";
    assert_eq!(statement(inner).unlimited(), None);
    assert_eq!(statement(&format!("{inner} LIMIT ? OFFSET ?")).unlimited(), Some((inner.into(), 2)));
    let offset = Statement::parse("SELECT $1 OFFSET $2", Dialect::Postgresql).unwrap();
    assert_eq!(offset.unlimited(), Some(("SELECT $1".into(), 1)));
}

#[test]
fn a_parameter_has_one_type_throughout_a_view() {
    let sql = "SELECT :Who, :Flag, :Other, :Now FROM users WHERE name = :Who AND :Flag";
    let types: Vec<_> = parse_view(sql, &schema("sqlite")).unwrap().outputs.iter().map(|term| term.sort().ty).collect();
    assert_eq!(types, [Type::Text, Type::Boolean, Type::Integer, Type::Time]);
}

#[test]
fn what_cannot_be_modelled_is_refused_with_a_reason() {
    let cases = [
        ("SELECT * FROM user", "no table `user`; the nearest is `users`"),
        ("SELECT users.nmae FROM users", "no column `users.nmae`; the nearest is `name`"),
        ("SELECT * FROM users WHERE name = \"nmae\"", "no column `nmae`"),
        ("SELECT posts.id FROM users", "no FROM or JOIN"),
        ("SELECT id FROM users, posts", "more than one table"),
        ("SELECT id FROM users ORDER BY 2", "no output number 2"),
        ("SELECT * FROM users WHERE name LIKE 'a' = 0", "without parentheses"),
        ("SELECT name ->> 'a' + 1 FROM users", "without parentheses"),
        ("SELECT 2 * id || 'a' FROM users", "without parentheses"),
        ("SELECT 1; SELECT 2", "the end of the statement"),
        ("SELECT RANK() OVER (ORDER BY id) FROM users", "window function"),
        ("SELECT total(id) FROM users", "function of many rows"),
        ("SELECT COUNT(*) IS NULL FROM users", "aggregate"),
        ("SELECT (SELECT MAX(users.id) FROM posts) FROM users", "outer query"),
        ("SELECT id FROM users EXCEPT SELECT id FROM posts", "other than SELECT or UNION"),
        ("SELECT * FROM users FULL JOIN posts ON TRUE", "kind of join"),
        ("SELECT * FROM users NATURAL JOIN posts", "NATURAL"),
        ("SELECT * FROM users WHERE name = 'a' COLLATE NOCASE", "COLLATE"),
        ("WITH users AS (SELECT 1 UNION SELECT id FROM users) SELECT * FROM users", "recursive"),
    ];
    for (sql, reason) in cases {
        let message = parse_view(sql, &schema("sqlite")).unwrap_err().to_string();
        assert!(message.contains(reason), "{sql}: {message}");
    }
}

#[test]
fn long_chains_and_deep_nesting_do_not_overflow_the_stack() {
    let chain = (0..900).map(|n| format!("id = {n}")).collect::<Vec<_>>().join(" OR ");
    let select = parse_view(&format!("SELECT 1 FROM users WHERE {chain}"), &schema("sqlite")).unwrap();
    assert_eq!(select.filter.disjuncts().len(), 900);
    let nested =
        |depth| format!("SELECT 1 FROM users WHERE {}active{}", "(id = 1 OR ".repeat(depth), ")".repeat(depth));
    assert!(parse_view(&nested(40), &schema("sqlite")).is_ok());
    assert!(
        parse_view(&nested(2000), &schema("sqlite")).unwrap_err().to_string().contains("nested more than 128 deep")
    );
}
