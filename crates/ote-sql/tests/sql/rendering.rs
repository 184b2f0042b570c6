use ote_model::{Expr, Field, Op, Param, ParamKind, QueryId, Sort, Type};
use ote_sql::{parse_view, render, render_expr};

use crate::schema;

fn assert_renders(dialect: &str, sql: &str, expected: &str) {
    let schema = schema(dialect);
    for text in [sql, expected] {
        assert_eq!(render(&parse_view(text, &schema).unwrap(), &schema), expected, "from {text}");
    }
}

fn assert_filters(dialect: &str, cases: &[(&str, &str)]) {
    for (given, expected) in cases {
        let [given, expected] = [given, expected].map(|filter| format!("SELECT * FROM users WHERE {filter}"));
        assert_renders(dialect, &given, &expected);
    }
}

#[test]
fn conditions_read_as_a_person_would_write_them() {
    let cases = [
        ("1 = id OR id = 2", "id IN (1, 2)"),
        ("NOT (id = 1 OR id = 2) AND active = 1", "id NOT IN (1, 2) AND active"),
        ("NOT 3 >= \"order\" AND NOT name IS NULL", "\"order\" > 3 AND name IS NOT NULL"),
        (":MyUserId != id AND (active = 'f' OR id < 0)", "id <> :MyUserId AND (NOT active OR id < 0)"),
        ("seen_at > datetime('now', '-24 hours')", "seen_at > datetime(:Now, '-1 day')"),
        ("due_on = date('now', '+2 days')", "due_on = date(date(:Now), '+2 days')"),
        ("seen_at < CURRENT_TIMESTAMP", "seen_at < :Now"),
        ("seen_at < datetime('now', 'start of day')", "seen_at < datetime(:Now, 'start of day')"),
    ];
    assert_filters("sqlite", &cases);
}

#[test]
fn postgresql_has_its_own_spellings() {
    let cases = [
        ("seen_at > NOW() - '2 weeks'::interval FOR UPDATE", "seen_at > CAST(:Now AS TIMESTAMP) - INTERVAL '14 days'"),
        ("seen_at + INTERVAL '1 month' < now()", "seen_at + INTERVAL '1 month' < :Now"),
        ("seen_at + INTERVAL '1 second' * id < now()", "seen_at + id * INTERVAL '1 second' < :Now"),
        ("due_on > CURRENT_DATE - 1", "due_on > CAST(:Now AS DATE) - 1"),
        ("name ILIKE 'A%'", "LOWER(name) LIKE 'a%'"),
        ("(name)::text = ANY ((ARRAY['a'::character varying, 'b'::character varying])::text[])", "name IN ('a', 'b')"),
        ("name::jsonb ->> 'k' = 'v'", "(CAST(name AS JSONB) ->> 'k') = 'v'"),
    ];
    assert_filters("postgresql", &cases);
}

#[test]
fn mysql_has_its_own_spellings() {
    let cases = [
        ("`order` = 1 AND name = \"a\\\\b\"", "`order` = 1 AND name = 'a\\\\b'"),
        ("seen_at > DATE_SUB(NOW(), INTERVAL 2 HOUR)", "seen_at > :Now - INTERVAL 2 HOUR"),
        ("CONCAT(name, 'x') = 'ax' AND id DIV 2 = id / 2", "CONCAT(name, 'x') = 'ax' AND id DIV 2 = id / 2"),
        ("id <=> 1", "id = 1"),
    ];
    assert_filters("mysql", &cases);
}

#[test]
fn a_long_query_has_a_line_for_each_clause() {
    let sql = "SELECT p.*, u.name FROM users u JOIN posts p ON u.id = p.owner_id LEFT JOIN users o ON o.id = u.owner_id
        WHERE u.id NOT IN (SELECT id FROM users WHERE active)";
    let expected = "SELECT posts.*, users.name
FROM users
CROSS JOIN posts
LEFT JOIN users AS users_2 ON users_2.id = users.owner_id
WHERE posts.owner_id = users.id
  AND NOT EXISTS (SELECT 1 FROM users AS users_3 WHERE users_3.active AND users_3.id = users.id)";
    assert_renders("sqlite", sql, expected);
}

#[test]
fn any_keyword_can_name_a_table_or_a_column() {
    for dialect in ["sqlite", "postgresql", "mysql"] {
        let base = schema(dialect);
        let shapes = [
            "SELECT owner_id, id FROM users WHERE owner_id - 1 = 2 ORDER BY owner_id",
            "SELECT u.owner_id FROM users u, users v",
        ];
        let selects = shapes.map(|sql| parse_view(sql, &base).unwrap());
        let misread = sqlparser::keywords::ALL_KEYWORDS.iter().map(|word| word.to_lowercase()).filter(|word| {
            let (mut schema, mut selects) = (base.clone(), selects.clone());
            schema.tables[0].columns[1].name = word.as_str().into();
            schema.tables[0].name = word.as_str().into();
            for source in selects.iter_mut().flat_map(|select| &mut select.from) {
                source.relation = ote_model::Relation::Table(word.as_str().into());
            }
            let reads_back = |select| parse_view(&render(select, &schema), &schema).as_ref() == Ok(select);
            base.tables[0].position(word).is_none() && word != "users" && !selects.iter().all(reads_back)
        });
        assert_eq!(misread.collect::<Vec<_>>(), [""; 0], "{dialect}");
    }
}

#[test]
fn terms_that_sql_lacks_are_still_printed() {
    let sort = Sort::required(Type::Text);
    let field = Expr::Field(Field { query: QueryId(3), index: 2, sort });
    let param = Expr::Param(Param { kind: ParamKind::Request, name: "id".into(), sort });
    let test = Expr::apply(Op::Ruby("start_with?".into(), Type::Boolean), vec![field, param]);
    assert_eq!(render_expr(&!test, &schema("sqlite")), "NOT row3.2.start_with?(params[:id])");
}
