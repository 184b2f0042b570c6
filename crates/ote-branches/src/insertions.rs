//! Adds text to a source. None of it has a line break, so every line keeps its number.

use ruby_prism::Location;

/// Of the texts around the very same code, which is further out.
#[derive(Clone, Copy)]
pub enum Layer {
    Operand,
    Branch,
    Call,
}

/// Orders the texts at one offset. What closes comes first, innermost first.
type Rank = (bool, [i64; 3]);

#[derive(Default)]
pub struct Insertions {
    texts: Vec<(u32, Rank, String)>,
}

impl Insertions {
    pub fn around(&mut self, code: &Location, opening: String, closing: &str) {
        self.wrap(Layer::Branch, code, opening, closing);
    }

    /// Within one layer, the earlier text is further out.
    pub fn wrap(&mut self, layer: Layer, code: &Location, opening: String, closing: &str) {
        let depth = [i64::from(code.start()) - i64::from(code.end()), layer as i64, self.texts.len() as i64];
        self.texts.push((code.start(), (true, depth), opening));
        self.texts.push((code.end(), (false, depth.map(|part| -part)), closing.into()));
    }

    /// A statement, which comes before whatever opens there.
    pub fn at(&mut self, offset: u32, text: String) {
        self.texts.push((offset, (true, [i64::MIN, 0, self.texts.len() as i64]), text));
    }

    pub fn apply(mut self, source: &[u8]) -> Vec<u8> {
        self.texts.sort();
        let (mut code, mut done) = (Vec::with_capacity(source.len()), 0);
        for (offset, _, text) in self.texts {
            code.extend(&source[done..offset as usize]);
            code.extend(text.as_bytes());
            done = offset as usize;
        }
        code.extend(&source[done..]);
        code
    }
}
