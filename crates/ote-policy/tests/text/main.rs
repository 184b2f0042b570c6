//! The text of a policy: canonical views, their sentences, and the file.
#![cfg(test)]

mod blockaid;
mod canonical;
mod definitions;
mod file;
mod saved;
mod sentence;

use ote_model::{Schema, Select};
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
