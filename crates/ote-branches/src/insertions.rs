//! Adds text to a source. None of it has a line break, so every line keeps its number.

use ruby_prism::Location;

#[derive(Default)]
pub struct Insertions {
    /// Each after its offset and its rank there. What closes comes first, innermost first.
    texts: Vec<(usize, isize, String)>,
}

impl Insertions {
    /// Code must be given before the code that is inside it.
    pub fn around(&mut self, code: &Location, opening: String, closing: &str) {
        self.at(code.start(), opening);
        self.texts.push((code.end() as usize, -(self.texts.len() as isize), closing.into()));
    }

    pub fn at(&mut self, offset: u32, text: String) {
        self.texts.push((offset as usize, self.texts.len() as isize, text));
    }

    pub fn apply(mut self, source: &[u8]) -> Vec<u8> {
        self.texts.sort();
        let (mut code, mut done) = (Vec::with_capacity(source.len()), 0);
        for (offset, _, text) in self.texts {
            code.extend(&source[done..offset]);
            code.extend(text.as_bytes());
            done = offset;
        }
        code.extend(&source[done..]);
        code
    }
}
