//! Values that come from symbolic ones by a step that Ote does not model. Each is an unknown that remembers its sources.

use itertools::Itertools;
use ote_model::marks::ruby_code;
use ote_model::{Atom, Expr, Literal, Op, Type, Value};
use rustc_hash::{FxHashMap, FxHashSet};

use super::fields::origin;
use super::{Recorder, Term, normalise};

/// Calls at one place on the same sources share an unknown once this many have had other operands.
const MOST_VARIANTS: usize = 16;
/// The code of a longer chain of calls starts afresh.
const LONGEST_CHAIN: usize = 120;
/// The example texts have these where a pattern asks for a number or a word.
pub const EXAMPLE_NUMBER: i64 = 7391;
pub const EXAMPLE_WORD: &str = "otee1x";

/// What lasts for one run.
#[derive(Default)]
pub struct Sources {
    /// The fields and parameters whose very value the run has decided.
    settled: FxHashSet<Expr>,
    /// By call and sources, the digests of its other operands.
    variants: FxHashMap<(String, usize, Vec<Expr>), Vec<i64>>,
}

impl Recorder {
    /// What is computed from this term alone is a constant from now on.
    pub fn settle(&mut self, term: Term) {
        let source = self.expr(term).clone();
        self.run.sources.settled.insert(source);
    }

    fn sources(&self, terms: &[Term]) -> Vec<Expr> {
        let parts = terms.iter().flat_map(|term| self.expr(*term).parts());
        let leaves = parts.filter(|part| matches!(part, Expr::Field(_) | Expr::Param(_)));
        leaves.filter(|leaf| !self.run.sources.settled.contains(leaf)).sorted().dedup().cloned().collect()
    }

    pub fn is_settled(&self, terms: &[Term]) -> bool {
        self.sources(terms).is_empty()
    }

    /// The result of a call, which `digest` tells from others at the same place. None if its sources are all settled.
    /// The name's last line may be its code.
    pub fn unknown(&mut self, (name, call): (&str, usize), ty: Type, terms: &[Term], digest: i64) -> Option<Term> {
        let sources = Some(self.sources(terms)).filter(|sources| !sources.is_empty())?;
        // A call's own number changes with every edit before it, and terms are sorted by name.
        let (call, _) = self.calls.insert_full(call);
        let variants =
            self.run.sources.variants.entry((name.lines().next()?.into(), call, sources.clone())).or_default();
        let variant = variants.iter().position(|known| *known == digest).unwrap_or(variants.len());
        variants.extend((variant == variants.len() && variant < MOST_VARIANTS).then_some(digest));
        let subject = match <[Expr; 1]>::try_from(sources) {
            Ok([source]) => source,
            Err(sources) => Expr::Apply(Op::Call("ROW".into(), Type::Other), sources),
        };
        let code = ruby_code(name).unwrap_or_default();
        let (name, chain) =
            (format!("{}\n{call} {variant}", name[..name.len() - code.len()].trim_end()), self.chain(terms));
        let first = || if code.is_empty() { String::new() } else { format!("\n{chain}{code}") };
        let name = name.clone() + self.codes.entry((name, subject.clone())).or_insert_with(first);
        Some(self.term(Expr::Apply(Op::Ruby(name.into(), ty), vec![subject])))
    }

    /// The code of the steps that have led to the operands.
    fn chain(&self, terms: &[Term]) -> String {
        let mut parts = terms.iter().flat_map(|term| self.expr(*term).parts());
        let code = parts.find_map(|it| if let Expr::Apply(Op::Ruby(name, _), _) = it { ruby_code(name) } else { None });
        code.filter(|code| code.len() <= LONGEST_CHAIN).unwrap_or_default().into()
    }

    /// Whether the solver has nothing to go by for some part of the term.
    pub fn is_opaque(&self, term: Term) -> bool {
        self.expr(term).any(|expr| matches!(expr, Expr::Apply(Op::Ruby(..), args) if args.len() == 1))
    }

    /// Whether any run has decided the condition.
    pub fn is_known(&mut self, condition: Term) -> bool {
        let known = self.branches.contains_key(&condition);
        self.passed_over.extend((!known).then_some(condition));
        known
    }

    /// How many decisions the earlier runs lack.
    pub fn late_decisions(&self) -> usize {
        self.passed_over.iter().filter(|condition| self.branches.contains_key(condition)).count()
    }

    /// Notes texts that may give the condition this outcome, each as the value of one of its sources.
    pub fn offer(&mut self, condition: Term, outcome: bool, texts: &[String]) {
        let Some((test, holds)) = normalise(self.expr(condition)) else { return };
        let wanted = Literal { atom: self.catalog.intern(Atom::Branch(test)), holds: holds == outcome };
        // A column with a sample has a format, which another text would break.
        let sample = |source: &Expr| {
            origin(&self.catalog, source).and_then(|(table, at)| self.schema.tables[table].columns[at].sample.as_ref())
        };
        let is_free = |source: &Expr| source.sort().ty == Type::Text && sample(source).is_none();
        let subjects = self.sources(&[condition]).into_iter().filter(is_free).collect_vec().into_iter();
        let tests = subjects.cartesian_product(texts).map(|(source, text)| source.equals(Expr::Lit(Value::text(text))));
        let catalog = &mut self.catalog;
        self.learnt
            .offers
            .add(wanted, tests.map(|test| Literal { atom: catalog.intern(Atom::Branch(test)), holds: true }));
    }

    /// A part of an example text can come out of any library with no term, and is then known by its value.
    pub(super) fn hold_parts(&mut self, term: Term, text: &str) {
        for part in [Value::Integer(EXAMPLE_NUMBER), Value::text(EXAMPLE_WORD)] {
            if part.to_text().is_some_and(|part| text.contains(&part) && text != part) && !self.is_opaque(term) {
                let unknown = self.opaque("a part of a text", part.sort().ty, term, Vec::new());
                self.run.sightings.hold(part, unknown);
            }
        }
    }
}
