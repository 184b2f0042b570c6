//! What the names of tables, columns and methods suggest. Only findings and wording rest on these, and no policy does.

use ote_model::{ColumnDef, Type, has_any_word};

/// A row with such a column is somebody's.
const OWNERS: [&str; 6] = ["author_id", "creator_id", "customer_id", "owner_id", "sender_id", "user_id"];
const TENANTS: [&str; 7] =
    ["account_id", "company_id", "org_id", "organisation_id", "organization_id", "tenant_id", "workspace_id"];
/// A row of such a table lets a user into what it refers to.
const MEMBERSHIPS: [&str; 10] = [
    "collaborations",
    "collaborators",
    "enrollments",
    "enrolments",
    "grants",
    "members",
    "memberships",
    "participants",
    "roles",
    "seats",
];
/// What people show each other, to be told apart.
const LABELS: [&str; 9] =
    ["avatar", "firstname", "handle", "lastname", "login", "name", "nickname", "slug", "username"];
const CONTACTS: [&str; 8] = ["address", "birthday", "email", "ip", "mail", "phone", "postcode", "street"];
/// Flags that let others see a row, and flags that keep them out.
const OPEN: [&str; 10] =
    ["approved", "listed", "live", "open", "public", "published", "released", "searchable", "shared", "visible"];
const CLOSED: [&str; 8] = ["confidential", "draft", "hidden", "internal", "only", "private", "restricted", "secret"];
const STATES: [&str; 7] = ["access", "audience", "privacy", "publish", "state", "status", "visibility"];
const ROLES: [&str; 12] = [
    "admin",
    "administrator",
    "instructor",
    "manager",
    "moderator",
    "permission",
    "permissions",
    "privileges",
    "role",
    "roles",
    "staff",
    "superuser",
];
const PRICES: [&str; 8] = ["amount", "balance", "cost", "credit", "credits", "discount", "price", "total"];
/// Tables of what a user pays, as against what a user sells.
const PURCHASES: [&str; 9] =
    ["carts", "invoices", "line_items", "order_items", "orders", "payments", "purchases", "subscriptions", "users"];
/// A secret that is stored so cannot be used as it is.
const PROTECTED: [&str; 5] = ["digest", "encrypted", "hash", "hashed", "salt"];
/// Parts of the names of columns that say whether an account may be used at all.
const ACCOUNT_STATE: [&str; 8] = ["activ", "approved", "confirm", "enabled", "locked", "state", "status", "verified"];
/// What code says when it turns a request away.
const DENIALS: [&str; 8] =
    ["denied", "deny", "forbidden", "unauthorised", "unauthorized", "401", "403", "not_authorized"];
const EXITS: [&str; 9] = ["404", "abort", "fail", "halt", "head", "not_found", "raise", "redirect", "throw"];
const CHECKS: [&str; 12] = [
    "access",
    "accessible",
    "allowed",
    "authorize",
    "authorized",
    "can",
    "cannot",
    "member",
    "owner",
    "permit",
    "permitted",
    "policy",
];
const FRAMEWORKS: [&str; 12] = [
    "action_mailbox_",
    "action_text_",
    "active_storage_",
    "ahoy_",
    "ar_internal_",
    "delayed_jobs",
    "flipper_",
    "friendly_id_",
    "good_job",
    "pghero_",
    "schema_migrations",
    "solid_",
];

pub fn is_owner(column: &str) -> bool {
    OWNERS.contains(&column) || is_tenant(column)
}

pub fn is_tenant(column: &str) -> bool {
    TENANTS.contains(&column)
}

pub fn is_membership(table: &str) -> bool {
    has_any_word(table, &MEMBERSHIPS)
}

pub fn is_label(column: &str) -> bool {
    has_any_word(column, &LABELS)
}

pub fn is_contact(column: &str) -> bool {
    has_any_word(column, &CONTACTS)
}

/// Rails keeps such a column by itself.
pub fn is_bookkeeping(column: &str) -> bool {
    ["created_at", "created_on", "updated_at", "updated_on", "lock_version", "type"].contains(&column)
        || ["_count", "_type"].iter().any(|ending| column.ends_with(ending))
}

/// Whether a test of the column that `holds`, or fails, says that a row is meant to be seen.
pub fn publishes(column: &ColumnDef, holds: bool) -> bool {
    let (open, closed) = (has_any_word(&column.name, &OPEN), has_any_word(&column.name, &CLOSED));
    match column.sort.ty {
        Type::Boolean => (open && holds) || (closed && !holds),
        _ => open || closed || has_any_word(&column.name, &STATES),
    }
}

pub fn is_role(column: &str) -> bool {
    has_any_word(column, &ROLES)
}

pub fn is_price(column: &str) -> bool {
    has_any_word(column, &PRICES)
}

pub fn is_purchase(table: &str) -> bool {
    has_any_word(table, &PURCHASES)
}

pub fn is_protected(column: &str) -> bool {
    has_any_word(column, &PROTECTED)
}

pub fn is_account_state(column: &str) -> bool {
    ACCOUNT_STATE.iter().any(|part| column.contains(part))
}

pub fn is_framework(table: &str) -> bool {
    FRAMEWORKS.iter().any(|start| table.starts_with(start))
}

/// Whether the code says that access is refused.
pub fn denies(code: &str) -> bool {
    mentions(code, &DENIALS)
}

/// Whether the code seems to end the request, for whatever reason.
pub fn exits(code: &str) -> bool {
    mentions(code, &EXITS)
}

/// Whether the code seems to ask what a user may do.
pub fn checks(code: &str) -> bool {
    mentions(code, &CHECKS) || mentions(code, &ROLES)
}

/// `AccessDenied` and `render_403` are two words each.
pub fn mentions(code: &str, words: &[&str]) -> bool {
    let parts =
        code.chars().flat_map(|c| [c.is_uppercase().then_some('_'), Some(if c.is_alphanumeric() { c } else { '_' })]);
    has_any_word(&parts.flatten().collect::<String>(), words)
}

#[cfg(test)]
mod tests {
    use super::{checks, denies};

    #[test]
    fn words_are_found_in_any_of_rubys_spellings() {
        assert!(
            ["raise CanCan::AccessDenied", "render_403", "raise Pundit::NotAuthorizedError"].into_iter().all(denies)
        );
        assert!(checks("unless user.can?(:read, post)") && !checks("if scan.cancelled?"));
    }
}
