//! The values of queries and of their results, as exactly as a database tells them apart.

use ote_model::{Type, Value};

/// A time here counts microseconds, where those of views count seconds. Two times within one second differ, or a
/// query for the rows between them would seem to have none.
pub const SECOND: i64 = 1_000_000;

/// None if the value is not surely one of that type.
pub fn exactly(value: Value, ty: Type) -> Option<Value> {
    let text = value.to_text();
    match value.coerce(ty) {
        Value::Time(seconds) if ty == Type::Time => Some(Value::Time(seconds.checked_mul(SECOND)? + fraction(&text?)?)),
        Value::Real(number) if ty == Type::Real => {
            let rounded = number.parse::<f64>().ok()?;
            (digits(&format!("{rounded:e}")) == digits(&text?)).then(|| Value::real(rounded))
        }
        value => (value.sort().ty == ty).then_some(value),
    }
}

/// In microseconds.
fn fraction(time: &str) -> Option<i64> {
    let digits = time.split_once('.').map_or("", |(_, digits)| digits.trim_end_matches('0'));
    (digits.len() <= 6).then(|| format!("{digits:0<6}").parse().ok())?
}

/// The significant ones.
fn digits(number: &str) -> String {
    let mantissa = number.split(['e', 'E']).next().unwrap_or_default();
    mantissa.replace(|c: char| !c.is_ascii_digit(), "").trim_matches('0').to_owned()
}

/// Whether the model would round it, if it read it as a time or a number.
pub fn is_rounded(text: &str) -> bool {
    let value = Value::text(text);
    match (value.clone().coerce(Type::Time), value.clone().coerce(Type::Real)) {
        (Value::Time(_), _) => fraction(text) != Some(0),
        (_, Value::Real(_)) => exactly(value, Type::Real).is_none(),
        _ => false,
    }
}

/// Whether some collation may take two texts for equal. Collations ignore case, accents, trailing spaces and control
/// characters, and any character outside ASCII may stand for other letters or for none.
pub fn may_collate_alike(a: &str, b: &str) -> bool {
    let is_plain = |c: &char| c.is_ascii() && !c.is_ascii_control();
    let [a, b] = [a, b].map(|text| text.trim_end_matches(' ').to_ascii_lowercase().chars().collect::<Vec<_>>());
    let start = |text: &[char]| text.iter().copied().take_while(is_plain).collect::<Vec<_>>();
    let letters = |text: &[char]| text.iter().filter(|c| c.is_ascii_alphanumeric()).count();
    // What is plain to its end cannot go on to the other's further letters.
    let ends_before = |short: &[char], long: &[char]| {
        short.iter().all(is_plain)
            && (letters(short) < letters(long)
                || start(long).iter().skip(short.len()).any(|c| *c != ' ')
                || (short.is_empty() && long.iter().any(|c| c.is_lowercase() || c.is_uppercase() || is_ideograph(*c))))
    };
    start(&a).iter().zip(start(&b)).all(|(a, b)| *a == b) && !ends_before(&a, &b) && !ends_before(&b, &a)
}

/// Kana, Han and Hangul, which have no case, and which no collation ignores.
fn is_ideograph(c: char) -> bool {
    matches!(c, '\u{3041}'..='\u{3096}' | '\u{30a1}'..='\u{30fa}' | '\u{4e00}'..='\u{9fff}' | '\u{ac00}'..='\u{d7a3}')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn texts_differ_only_where_every_collation_says_so() {
        let alike = [("private", "PRIVATE"), ("private", "private  "), ("private", "prívate"), ("ss", "ß"), ("", "\0")];
        let apart = [("private", "public"), ("a", "ab"), ("a", "a-"), ("", "José"), ("", "李"), ("admin", "José")];
        assert!(alike.iter().all(|(a, b)| may_collate_alike(a, b) && may_collate_alike(b, a)));
        assert!(apart.iter().all(|(a, b)| !may_collate_alike(a, b) && !may_collate_alike(b, a)));
    }

    #[test]
    fn no_time_or_number_is_rounded() {
        let read = |text, ty| exactly(Value::text(text), ty);
        assert_eq!(read("1970-01-01 00:00:02.25", Type::Time), Some(Value::Time(2_250_000)));
        assert_eq!(read("1970-01-01 00:00:02.0000001", Type::Time), None);
        assert_eq!(read("10.50", Type::Real), Some(Value::real(10.5)));
        assert_eq!(read("10.00000000000000000001", Type::Real), None);
    }
}
