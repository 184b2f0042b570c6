//! `Ote::Native::Words`: the words of many statements, among which the names of tables are looked for.

use std::cell::RefCell;
use std::collections::HashSet;

use magnus::{Error, Module, Object, RModule, RString, Ruby, function, method};

#[derive(Default)]
#[magnus::wrap(class = "Ote::Native::Words", free_immediately)]
struct Words(RefCell<HashSet<Vec<u8>, rustc_hash::FxBuildHasher>>);

/// Numbers are left out, since each run has new ones.
fn words(lowered: &[u8]) -> impl Iterator<Item = &[u8]> {
    let apart = |byte: &u8| byte.is_ascii() && !byte.is_ascii_alphanumeric() && *byte != b'_';
    lowered.split(apart).filter(|word| !word.iter().all(u8::is_ascii_digit))
}

fn lowered(text: RString) -> Vec<u8> {
    // SAFETY: the bytes are copied before Ruby runs again.
    unsafe { text.as_slice() }.to_ascii_lowercase()
}

impl Words {
    fn add(&self, text: RString) {
        let mut known = self.0.borrow_mut();
        for word in words(&lowered(text)) {
            if !known.contains(word) {
                known.insert(word.to_vec());
            }
        }
    }

    /// A statement may leave out the schema that a name begins with.
    fn cover(&self, name: RString) -> bool {
        words(&lowered(name)).last().is_none_or(|word| self.0.borrow().contains(word))
    }
}

pub fn define(ruby: &Ruby, native: RModule) -> Result<(), Error> {
    let class = native.define_class("Words", ruby.class_object())?;
    class.define_singleton_method("new", function!(Words::default, 0))?;
    class.define_method("add", method!(Words::add, 1))?;
    class.define_method("cover?", method!(Words::cover, 1))
}
