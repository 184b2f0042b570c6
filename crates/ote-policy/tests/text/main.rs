//! The text of a policy: canonical views, their sentences, and the file.
#![cfg(test)]

mod blockaid;
mod canonical;
mod definitions;
mod file;
mod saved;
mod sentence;

use ote_model::{Schema, Select};
use ote_policy::{read_policy, write_policy};
use ote_testing::table;

fn schema() -> Schema {
    let tables = [
        table("courses", "id name:text? due_at:time?"),
        table("roles", "id course_id? user_id? instructor:boolean?"),
        table("grades", "id course_id? user_id? score?"),
    ];
    ote_testing::schema(&tables, &[])
}

fn parsed(sql: &str) -> Select {
    ote_testing::parse(sql, &schema())
}

fn rewritten(text: &str) -> String {
    write_policy(&read_policy(text, &schema()).unwrap(), &schema())
}

fn problem(text: impl AsRef<str>) -> String {
    read_policy(text.as_ref(), &schema()).unwrap_err().to_string()
}
