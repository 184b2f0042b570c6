//! What the views and the constraints ask of values. Nothing else about a value can matter to a proof.

use std::collections::BTreeSet;

use itertools::Itertools;
use ote_model::{Alias, Column, Dialect, Expr, Name, Op, Param, Rule, Schema, Select, Source, Type, Value};
use rustc_hash::{FxHashMap, FxHashSet};

/// Columns and session parameters that are compared with each other, directly or by way of others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Domain(usize);

/// A column of a table, a session parameter, or the values of all subqueries of one type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Holder(usize);

/// A comparison, other than a plain join.
#[derive(PartialEq, Eq, Hash, Clone)]
pub struct Test {
    pub sides: [Expr; 2],
    pub ordered: bool,
    /// A subquery stands as a column too.
    pub columns: Vec<(Column, Holder)>,
    /// Whether it may take texts that differ for equal.
    pub collated: bool,
}

/// The source of the columns that stand for subqueries in a test.
const SUBQUERIES: Alias = Alias(u32::MAX);
const TYPES: usize = Type::Other as usize + 1;

pub struct Vocabulary {
    /// For each table, the holder of its first column. Those of the parameters come first.
    offsets: FxHashMap<Name, usize>,
    /// For each holder, an earlier one of its domain, or itself.
    parents: Vec<usize>,
    /// The columns that a view, a key or a reference reads.
    read: FxHashSet<Holder>,
    ids: FxHashSet<Domain>,
    collated: FxHashSet<Holder>,
    /// The constant texts, if the database may take texts that differ for equal.
    pub texts: Option<BTreeSet<Name>>,
    pub params: Vec<Param>,
    pub tests: Vec<Test>,
}

impl Vocabulary {
    pub fn new(views: &[Select], schema: &Schema) -> Self {
        let params: BTreeSet<_> = views.iter().flat_map(Select::params).cloned().collect();
        let (mut offsets, mut count, mut collated) = (FxHashMap::default(), params.len(), FxHashSet::default());
        for table in schema.tables.values() {
            offsets.insert(table.name.clone(), count);
            collated.extend(table.columns.iter().positions(|def| def.collated).map(|at| Holder(count + at)));
            count += table.columns.len();
        }
        let (parents, params) = ((0..count + TYPES).collect(), Vec::from_iter(params));
        let texts = (schema.dialect == Dialect::Mysql || !collated.is_empty()).then(BTreeSet::new);
        let (read, ids, tests) = Default::default();
        let mut vocabulary = Self { offsets, parents, read, ids, collated, texts, params, tests };
        views.iter().for_each(|view| vocabulary.add(view, true));
        schema.constraints.iter().for_each(|constraint| vocabulary.add_rule(&constraint.rule));
        let keys = schema.tables.values().flat_map(|table| table.primary_key.iter().map(|at| (&table.name, *at)));
        vocabulary.ids = keys.map(|(table, at)| vocabulary.domain(Holder(vocabulary.offsets[table] + at))).collect();
        vocabulary.tests = std::mem::take(&mut vocabulary.tests).into_iter().unique().collect();
        vocabulary
    }

    fn add_rule(&mut self, rule: &Rule) {
        let scan =
            |table, filter: &Expr| Select::plain(Vec::new(), vec![Source::table(Rule::ROW, table)], filter.clone());
        match rule {
            Rule::Unique { table, columns, filter } => {
                self.read.extend(columns.iter().map(|at| Holder(self.offsets[table] + at)));
                self.add(&scan(table, filter), true);
            }
            Rule::Check { table, predicate } => self.add(&scan(table, predicate), false),
            Rule::Contained { subset, superset } => {
                [subset, superset].into_iter().for_each(|side| self.add(side, true));
                for (part, whole) in subset.outputs.iter().zip(&superset.outputs) {
                    if let Some((a, b)) = self.holder(subset, part).zip(self.holder(superset, whole)) {
                        self.read.extend([a, b]);
                        self.join(a, b);
                    }
                }
            }
            Rule::Rows { .. } => {}
        }
    }

    fn add(&mut self, select: &Select, reads: bool) {
        let outputs = select.outputs.iter().filter(|output| !matches!(output, Expr::Column(_))).cloned().collect();
        Select { outputs, ..select.clone() }.walk(&mut |term| match term {
            Expr::Column(_) if reads => self.read.extend(self.holder(select, term)),
            Expr::Lit(Value::Text(text)) => self.texts.iter_mut().for_each(|texts| _ = texts.insert(text.clone())),
            Expr::Apply(op @ (Op::Eq | Op::Lt | Op::Le), sides) => self.add_test(select, sides, *op != Op::Eq, true),
            Expr::Apply(Op::Not, args) => {
                if let [Expr::Apply(Op::Eq, sides)] = args.as_slice() {
                    self.add_test(select, sides, false, false);
                }
            }
            _ => {}
        });
    }

    fn add_test(&mut self, select: &Select, sides: &[Expr], ordered: bool, positive: bool) {
        let Ok(sides) = <[Expr; 2]>::try_from(sides.to_vec()) else { return };
        let mut count = 0;
        let sides = sides.map(|side| {
            side.rewrite(&mut |term| {
                count += usize::from(matches!(term, Expr::Scalar(_)));
                matches!(term, Expr::Scalar(_))
                    .then(|| Expr::Column(Column { alias: SUBQUERIES, index: count, sort: term.sort() }))
            })
        });
        let (mut columns, mut holders) = (Vec::new(), Vec::<(Holder, Type)>::new());
        for side in &sides {
            side.walk(&mut |term| {
                let Some(holder) = self.holder(select, term) else { return };
                holders.push((holder, term.sort().ty));
                columns.extend(if let Expr::Column(column) = term { Some((*column, holder)) } else { None });
            });
        }
        for ((a, first), (b, second)) in holders.iter().tuple_windows() {
            if first == second {
                self.join(*a, *b);
            }
        }
        self.read.extend(columns.iter().filter(|(column, _)| column.alias == SUBQUERIES).map(|(_, holder)| *holder));
        let joins = positive && !ordered && sides.iter().all(|side| matches!(side, Expr::Column(_)));
        if !joins {
            let collated = holders.iter().any(|(holder, ty)| {
                self.collated.contains(holder)
                    || (self.texts.is_some() && *ty == Type::Text && !self.is_column(*holder))
            });
            // A query compares `LOWER` of a column with a value that is in lower case already.
            let bare = |side: &Expr| [side.clone()].into_iter().chain(side.unlowered().cloned()).collect_vec();
            let (columns, [left, right]) = (columns.into_iter().unique().collect_vec(), sides.each_ref().map(bare));
            let test = |(a, b)| Test { sides: [a, b], ordered, columns: columns.clone(), collated };
            self.tests.extend(left.into_iter().cartesian_product(right).map(test));
        }
    }

    fn join(&mut self, a: Holder, b: Holder) {
        let (Domain(a), Domain(b)) = (self.domain(a), self.domain(b));
        self.parents[a.max(b)] = a.min(b);
    }

    pub fn domain(&self, Holder(mut holder): Holder) -> Domain {
        while self.parents[holder] != holder {
            holder = self.parents[holder];
        }
        Domain(holder)
    }

    pub fn param(&self, position: usize) -> Holder {
        Holder(position)
    }

    /// What holds the term, which is part of `select`.
    pub fn holder(&self, select: &Select, term: &Expr) -> Option<Holder> {
        match term {
            Expr::Param(param) => self.params.iter().position(|known| known == param).map(Holder),
            Expr::Column(column) if column.alias == SUBQUERIES => Some(self.of_subqueries(column.sort.ty)),
            Expr::Column(column) => {
                let mut table = None;
                select.each_source(&mut |source| {
                    table = table.or(source.table_name().filter(|_| source.alias == column.alias))
                });
                Some(Holder(self.offsets.get(table?)? + column.index))
            }
            _ => None,
        }
    }

    pub fn of_subqueries(&self, ty: Type) -> Holder {
        Holder(self.parents.len() - TYPES + ty as usize)
    }

    pub fn tests_subqueries(&self) -> bool {
        (self.parents.len() - TYPES..self.parents.len()).any(|holder| self.is_read(Holder(holder)))
    }

    fn is_column(&self, Holder(holder): Holder) -> bool {
        (self.params.len()..self.parents.len() - TYPES).contains(&holder)
    }

    pub fn is_read(&self, holder: Holder) -> bool {
        self.read.contains(&holder)
    }

    pub fn is_id(&self, domain: Domain) -> bool {
        self.ids.contains(&domain)
    }
}
