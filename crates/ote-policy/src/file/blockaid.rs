//! The folder in which Blockaid keeps a policy. Its SQL is MySQL's, and its session parameters look like `_MY_UID`.

mod read;
mod write;

use ote_model::{Dialect, Schema};

pub(super) use read::read;
pub use write::{Export, export_blockaid};

const VIEWS: &str = "policies.sql";
const PARAMETERS: &str = "const-decls.txt";
const KEYS: &str = "pk.txt";
const REFERENCES: &str = "fk.txt";
const CONTAINMENTS: &str = "deps.sql";

fn in_mysql(schema: &Schema) -> Schema {
    Schema { dialect: Dialect::Mysql, ..schema.clone() }
}

/// What Blockaid calls a session parameter: `_TENANT_ID` for `TenantId`.
fn constant(name: &str) -> String {
    if name == super::format::USER {
        return "_MY_UID".into();
    }
    let (mut constant, mut after_lower) = (String::from("_"), false);
    for c in name.chars() {
        constant.extend((c.is_uppercase() && after_lower).then_some('_'));
        constant.extend(c.to_uppercase());
        after_lower = c.is_lowercase() || c.is_numeric();
    }
    constant
}
