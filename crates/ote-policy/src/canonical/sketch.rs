//! Tells most sources of a long statement apart, in a time that is linear in its length for each round.
//!
//! A source's digest sums up the places that name it. Sources that no renaming can tell apart get the same digest. So may
//! others, and those are left to the exact labelling.

use std::collections::BTreeMap;
use std::fmt::Debug;

use itertools::Itertools;
use ote_model::{Alias, Expr, Op, Select};

pub(super) fn digests(select: &Select) -> BTreeMap<Alias, u64> {
    let (mut digests, mut tree) = (BTreeMap::new(), Tree::default());
    select.each_source(&mut |source| _ = digests.insert(source.alias, 0));
    tree.select(None, ("statement", 0), select);
    let mut kinds = 1;
    loop {
        digests = tree.refine(&digests);
        let now = digests.values().unique().count();
        if now <= std::mem::replace(&mut kinds, now) {
            return digests;
        }
    }
}

struct Node {
    parent: Option<usize>,
    label: u64,
    alias: Option<Alias>,
}

/// The part that a node plays in its parent, and its position if the order of such parts has a meaning.
type Role = (&'static str, usize);

/// Each node comes after its parent.
#[derive(Default)]
struct Tree(Vec<Node>);

impl Tree {
    fn refine(&self, digests: &BTreeMap<Alias, u64>) -> BTreeMap<Alias, u64> {
        let mut sums = vec![0_u64; self.0.len()];
        for (at, node) in self.0.iter().enumerate().rev() {
            let source = node.alias.map_or(0, |alias| digests.get(&alias).copied().unwrap_or(alias.0.into()));
            sums[at] = mix(mix(node.label, source), sums[at]);
            if let Some(parent) = node.parent {
                sums[parent] = sums[parent].wrapping_add(sums[at]);
            }
        }
        let mut next = digests.clone();
        for (at, node) in self.0.iter().enumerate() {
            sums[at] = mix(sums[at], node.parent.map_or(0, |parent| sums[parent]));
            if let Some(digest) = node.alias.and_then(|alias| next.get_mut(&alias)) {
                *digest = digest.wrapping_add(sums[at]);
            }
        }
        next
    }

    fn add(&mut self, parent: Option<usize>, role: Role, content: impl Debug, alias: Option<Alias>) -> Option<usize> {
        let label = format!("{role:?}{content:?}").bytes().map(u64::from).fold(0, mix);
        self.0.push(Node { parent, label, alias });
        Some(self.0.len() - 1)
    }

    fn select(&mut self, parent: Option<usize>, role: Role, select: &Select) {
        let node = self.add(parent, role, select.distinct, None);
        for source in &select.from {
            let node = self.add(node, ("source", 0), source.table_name(), Some(source.alias));
            source.arms().iter().for_each(|arm| self.select(node, ("arm", 0), arm));
            source.on().inspect(|on| self.term(node, ("on", 0), on));
        }
        self.term(node, ("filter", 0), &select.filter);
        for (at, output) in select.outputs.iter().enumerate() {
            self.term(node, ("output", parent.map_or(0, |_| at)), output);
        }
    }

    fn term(&mut self, parent: Option<usize>, role: Role, term: &Expr) {
        match term {
            Expr::Column(column) => _ = self.add(parent, role, column.index, Some(column.alias)),
            Expr::Apply(op, args) => {
                let (node, ordered) = (self.add(parent, role, op, None), !matches!(op, Op::And | Op::Or | Op::Eq));
                for (at, arg) in args.iter().enumerate() {
                    self.term(node, ("operand", if ordered { at } else { 0 }), arg);
                }
            }
            Expr::Exists(select) | Expr::Scalar(select) => self.select(parent, role, select),
            leaf => _ = self.add(parent, role, leaf, None),
        }
    }
}

/// Not `std::hash`, whose results may change with the compiler. They order the text of a policy.
fn mix(one: u64, other: u64) -> u64 {
    let product = (one.rotate_left(23) ^ other).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (product ^ (product >> 29)).wrapping_mul(0xd6e8_feb8_6659_fd93).rotate_left(32)
}
