//! Rewrites a view to a simpler one with the same rows.

use ote_model::{Expr, Schema, Select};

pub fn tidy(select: &Select, _schema: &Schema) -> Option<Select> {
    (select.filter != Expr::FALSE).then(|| select.clone())
}
