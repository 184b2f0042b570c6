//! Checks each view of one policy as a query under another's views of the same effect.

use std::collections::BTreeSet;

use itertools::Itertools;
use ote_model::{Effect, Name, Schema, Select};
use ote_policy::{Entry, Policy, unproved};
use serde::Serialize;

use crate::proof::Prover;
use crate::refutation::refute;
use crate::{Counterexample, Described, Effort};

#[derive(Clone, Debug, Serialize)]
#[serde(tag = "verdict", rename_all = "snake_case")]
pub enum Verdict {
    /// Proved, for databases of any size.
    Allowed,
    /// Shown on SQLite.
    NotAllowed {
        example: Box<Counterexample>,
    },
    Unknown,
}

#[derive(Clone, Debug, Serialize)]
pub struct Judgement {
    #[serde(flatten)]
    pub view: Described,
    #[serde(skip)]
    pub select: Select,
    /// Where it starts in its policy's file.
    pub line: usize,
    pub broad: bool,
    /// The provisos for which the other policy's views of its tables did not count.
    pub provisos: BTreeSet<String>,
    #[serde(flatten)]
    pub verdict: Verdict,
}

/// One of two policies, with the verdicts on its views.
#[derive(Serialize)]
pub struct Side {
    path: String,
    views: Vec<Judgement>,
    parameters: BTreeSet<Name>,
    constraints: usize,
    notes: Vec<String>,
}

pub fn compare(ours: &Policy, theirs: &Policy, schema: &Schema, effort: Effort) -> [Side; 2] {
    [(ours, theirs), (theirs, ours)].map(|(policy, under)| Side {
        path: policy.path.clone(),
        views: judge(policy, under, schema, effort),
        parameters: policy.parameters(),
        constraints: policy.constraints.len(),
        notes: policy.notes.clone(),
    })
}

/// A verdict on each view of `policy`, in order. As in Blockaid, the constraints that come with `under` are assumed.
pub fn judge(policy: &Policy, under: &Policy, schema: &Schema, effort: Effort) -> Vec<Judgement> {
    let mut schema = schema.clone();
    for constraint in &under.constraints {
        if schema.constraints.iter().all(|known| known.rule != constraint.rule) {
            schema.constraints.push(constraint.clone());
        }
    }
    let (schema, count) = (&schema, under.entries.len());
    if policy.entries.iter().any(|entry| entry.view.effect == Effect::Write) {
        let verdict = |entry| of_write(entry, &peers(entry, under), schema, effort);
        return policy.entries.iter().map(|entry| Judgement::new(entry, verdict(entry), under, schema)).collect();
    }
    let proved: Vec<_> = Prover::with(under.selects().chain(policy.selects()), schema, effort, |prover| {
        let views = prover.by_size(0..count);
        let peers = |own| views.iter().copied().filter(|at| under.entries[*at].view.can_allow(own)).collect_vec();
        let queries = policy.entries.iter().zip(count..);
        queries.map(|(entry, query)| prover.prove(&peers(&entry.view), query).is_some()).collect()
    });
    let judgement = |(entry @ Entry { view, .. }, proved): (&Entry, bool)| {
        let verdict = match proved {
            true => Verdict::Allowed,
            false => match refute(&view.select, &peers(entry, under), schema, effort) {
                Some(example) => Verdict::NotAllowed { example: Box::new(example) },
                None => Verdict::Unknown,
            },
        };
        Judgement::new(entry, verdict, under, schema)
    };
    policy.entries.iter().zip(proved).map(judgement).collect()
}

/// The views that may allow it.
fn peers<'a>(entry: &Entry, under: &'a Policy) -> Vec<&'a Select> {
    under.entries.iter().filter(|other| other.view.can_allow(&entry.view)).map(|other| &other.view.select).collect()
}

/// A statement is allowed if the others can make each change that it can.
fn of_write(entry: &Entry, others: &[&Select], schema: &Schema, effort: Effort) -> Verdict {
    let claims = unproved(&entry.view.select, others, schema, effort.limit, effort.stop);
    match claims.iter().find_map(|claim| refute(&claim.breach(), &[], schema, effort)) {
        Some(example) => Verdict::NotAllowed { example: Box::new(example.of_one_database()) },
        None if claims.is_empty() => Verdict::Allowed,
        None => Verdict::Unknown,
    }
}

impl Judgement {
    fn new(Entry { view, line, broad }: &Entry, verdict: Verdict, under: &Policy, schema: &Schema) -> Self {
        let (tables, own) = (view.select.tables(), view.provisos());
        let near = under.entries.iter().filter(|other| {
            !matches!(verdict, Verdict::Allowed) && tables.iter().all(|it| other.view.select.tables().contains(it))
        });
        let provisos = near.flat_map(|other| other.view.provisos()).filter(|it| !own.contains(it)).map(Into::into);
        let (provisos, select) = (provisos.collect(), view.select.clone());
        Self { view: Described::new(view, schema), select, line: *line, broad: *broad, provisos, verdict }
    }
}
