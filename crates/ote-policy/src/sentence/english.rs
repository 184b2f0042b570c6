//! The little grammar that a sentence needs.

use itertools::Itertools;

/// Undoes the commoner plurals that Rails gives to table names.
pub fn singular(table: &str) -> String {
    const ENDINGS: [(&str, &str); 16] = [
        ("people", "person"),
        ("children", "child"),
        ("_data", "_datum"),
        ("news", "news"),
        ("series", "series"),
        ("movies", "movie"),
        ("statuses", "status"),
        ("ies", "y"),
        ("sses", "ss"),
        ("shes", "sh"),
        ("ches", "ch"),
        ("xes", "x"),
        ("zzes", "z"),
        ("ss", "ss"),
        ("status", "status"),
        ("s", ""),
    ];
    let found = ENDINGS.iter().find_map(|(plural, singular)| Some(table.strip_suffix(plural)?.to_owned() + singular));
    found.unwrap_or_else(|| table.to_owned())
}

pub fn one(noun: &str) -> String {
    let vowel =
        noun.starts_with(['a', 'e', 'i', 'o', 'u']) && !["us", "uni"].iter().any(|start| noun.starts_with(start));
    format!("{} {noun}", if vowel { "an" } else { "a" })
}

pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// `a`, `a and b`, or `a, b and c`.
pub fn list<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    match items.into_iter().map(|item| item.to_string()).collect_vec().as_slice() {
        [most @ .., last] if !most.is_empty() => format!("{} and {last}", most.join(", ")),
        few => few.concat(),
    }
}

/// "SignedId" as "signed id".
pub fn words(name: &str) -> String {
    let spaced = name.chars().flat_map(|c| c.is_uppercase().then_some(' ').into_iter().chain(c.to_lowercase()));
    spaced.collect::<String>().trim().to_owned()
}
