//! One incremental Z3 solver over tables of one shape. Each literal is encoded once, behind a switch.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use itertools::Itertools;
use ote_model::{Atom, Catalog, Expr, Field, Input, Literal, Param, ParamKind, QueryId, Schema, Select, Type, Value};
use rustc_hash::FxHashMap;
use z3::ast::{Bool, Int};
use z3::{Model, Params, SatResult, Solver};

use super::database::Database;
use super::scope::Scope;
use super::shape::Shape;
use super::sym::{Data, Sym, constant, implies, not};

/// The clock is past the start of 2000, so a test such as `stamp.to_i < 1.hour.ago.to_i` on nil has one outcome.
const EARLIEST: i64 = 946_684_800;
/// For one check, in Z3's own units: about half a minute.
pub const EFFORT: u32 = 100_000_000;

pub enum Verdict<M> {
    Satisfied(M),
    Conflict(Vec<Literal>),
    Unknown,
}

pub struct Witness {
    pub literal: Literal,
    pub outputs: Vec<Expr>,
    pub scope: Scope,
}

pub struct Encoder {
    pub(super) schema: Arc<Schema>,
    pub(super) solver: Solver,
    pub(super) database: Database,
    pub(super) witnesses: FxHashMap<QueryId, Witness>,
    pub(super) fields: FxHashMap<Field, Sym>,
    /// The literal that is being encoded; none for a constraint.
    pub(super) encoding: Option<Literal>,
    /// Counts and sums may include rows beyond the bounds. A conflict then holds at any size, but a model is no input.
    pub(super) open_ended: bool,
    effort: u32,
    switches: FxHashMap<Literal, Bool>,
    hints: FxHashMap<Literal, Bool>,
    params: IndexMap<Param, Sym>,
    /// Hints about parameters and ids: the usual clock, and large, different values that can be recognised in a URL or in SQL.
    preferences: Vec<Bool>,
}

impl Encoder {
    pub fn new(schema: &Arc<Schema>, shape: &Shape, effort: u32) -> Self {
        let mut encoder = Self {
            schema: schema.clone(),
            solver: crate::session::solver(Some("QF_UFLIA"), effort, Params::new()),
            database: Database::new(schema.clone(), shape.clone()),
            witnesses: FxHashMap::default(),
            fields: FxHashMap::default(),
            encoding: None,
            open_ended: false,
            effort,
            switches: FxHashMap::default(),
            hints: FxHashMap::default(),
            params: IndexMap::new(),
            preferences: Vec::new(),
        };
        let now = encoder.param(&Param::now()).data.code();
        encoder.solver.assert(now.gt(Int::from_i64(encoder.database.codec.encode(&Value::Time(EARLIEST)))));
        encoder.prefer(now.eq(Int::from_i64(0)));
        encoder
    }

    /// How many it has encoded.
    pub fn literals(&self) -> usize {
        self.switches.len()
    }

    /// For each later check.
    pub fn set_effort(&mut self, effort: u32) {
        if std::mem::replace(&mut self.effort, effort) != effort {
            crate::session::configure(&self.solver, effort, Params::new());
        }
    }

    /// `literals` must hold, with each literal, those of the queries that it uses, before it.
    pub fn encode(&mut self, catalog: &Catalog, literals: &IndexSet<Literal>) -> Vec<Bool> {
        let switches = literals.iter().map(|literal| self.switch(catalog, *literal)).collect();
        self.constrain();
        switches
    }

    /// Only whether the literals fit together. That needs neither hints nor a model.
    pub fn test(&mut self, catalog: &Catalog, literals: &IndexSet<Literal>) -> Verdict<()> {
        let switches = self.encode(catalog, literals);
        match self.solver.check_assumptions(&switches) {
            SatResult::Sat => Verdict::Satisfied(()),
            SatResult::Unknown => Verdict::Unknown,
            SatResult::Unsat => Verdict::Conflict(guilty(literals, &switches, &self.solver.get_unsat_core())),
        }
    }

    pub fn check(&mut self, catalog: &Catalog, literals: &IndexSet<Literal>) -> Verdict<Model> {
        let switches = self.encode(catalog, literals);
        let mut hints: Vec<_> = literals.iter().filter_map(|literal| self.hints.get(literal).cloned()).collect();
        hints.extend(self.preferences.iter().rev().cloned());
        // Z3 would otherwise try those of the last input first, and work to satisfy them.
        let off: Vec<_> =
            self.switches.iter().filter(|(other, _)| !literals.contains(*other)).map(|(_, it)| it.not()).collect();
        loop {
            match self.solver.check_assumptions(&[off.as_slice(), &switches, &hints].concat()) {
                SatResult::Sat => return self.solver.get_model().map_or(Verdict::Unknown, Verdict::Satisfied),
                SatResult::Unknown => return Verdict::Unknown,
                SatResult::Unsat => {}
            }
            let core = self.solver.get_unsat_core();
            let Some(blamed) = hints.iter().position(|hint| core.contains(hint)) else {
                return Verdict::Conflict(guilty(literals, &switches, &core));
            };
            hints.remove(blamed);
        }
    }

    fn switch(&mut self, catalog: &Catalog, literal: Literal) -> Bool {
        if let Some(switch) = self.switches.get(&literal) {
            return switch.clone();
        }
        self.encoding = Some(literal);
        let formula = match catalog.atom(literal.atom) {
            Atom::Branch(condition) => {
                let holds = self.is(condition, true, &Scope::default());
                if literal.holds { holds } else { not(&holds) }
            }
            Atom::Query(query) if literal.holds => {
                let select = catalog.query(*query);
                let (found, scope) = self.choose(select);
                self.witnesses.insert(*query, Witness { literal, outputs: select.outputs.clone(), scope });
                found
            }
            // Handlers are run without the outermost LIMIT and OFFSET, so that any row can be the one they see.
            Atom::Query(query) => {
                let select = Select { limit: None, offset: None, ..catalog.query(*query).clone() };
                not(&self.exists(&select, &Scope::default()))
            }
        };
        self.encoding = None;
        let switch = Bool::fresh_const("literal");
        self.solver.assert(implies(&switch, formula));
        self.switches.insert(literal, switch.clone());
        switch
    }

    /// Asks for `formula` whenever the literal being encoded is wanted, unless that makes a path impossible.
    pub(super) fn hint(&mut self, formula: Bool) {
        match self.encoding {
            Some(literal) => {
                let switch = self.hints.entry(literal).or_insert_with(|| Bool::fresh_const("hint"));
                self.solver.assert(implies(switch, formula));
            }
            None => self.solver.assert(formula),
        }
    }

    pub(super) fn prefer(&mut self, formula: Bool) {
        let switch = Bool::fresh_const("preference");
        self.solver.assert(implies(&switch, formula));
        self.preferences.push(switch);
    }

    pub(super) fn param(&mut self, param: &Param) -> Sym {
        if let Some(known) = self.params.get(param) {
            return known.clone();
        }
        let null = if param.sort.nullable { Bool::fresh_const("null") } else { constant(false) };
        let sym = Sym { ty: param.sort.ty, null, data: Data::fresh(param.sort.ty) };
        let alike = |other: &Param| [param, other].iter().all(|p| p.kind == ParamKind::Request && p.sort.ty == sym.ty);
        let others = self.params.iter().filter(|(other, _)| alike(other) && sym.ty != Type::Boolean);
        for differs in others.map(|(_, other)| not(&sym.matches(other))).collect::<Vec<_>>() {
            self.prefer(differs);
        }
        if sym.ty == Type::Integer {
            self.prefer(sym.data.code().ge(Int::from_i64(0)));
        }
        self.params.insert(param.clone(), sym.clone());
        sym
    }

    pub fn input(&self, model: &Model, catalog: &Catalog, literals: &IndexSet<Literal>) -> Input {
        let mut input = Input { tables: self.database.read(model), ..Input::default() };
        for (param, sym) in &self.params {
            let values = if param.kind == ParamKind::Session { &mut input.session } else { &mut input.request };
            values.insert(param.name.clone(), self.database.value(model, sym));
        }
        for field in literals.iter().flat_map(|literal| catalog.parts(literal.atom)).filter_map(Expr::field).unique() {
            if let Some(value) = self.picked(model, field) {
                input.picks.entry(field.query).or_default().push((field.index, value));
            }
        }
        input
    }
}

fn guilty(literals: &IndexSet<Literal>, switches: &[Bool], core: &[Bool]) -> Vec<Literal> {
    literals.iter().zip(switches).filter(|(_, switch)| core.contains(switch)).map(|(literal, _)| *literal).collect()
}
