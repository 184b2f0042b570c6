//! The pieces of a handler's writes: which rows it changes, to what, and on which ways.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;
use ote_model::{AtomId, Catalog, Change, Expr, Literal, Name, Op, Param, ParamKind, Site, Value, Verb};
use rustc_hash::FxHashSet;

use super::alteration::Tester;
use super::observation::Observation;
use super::pairs::{Pair, fetched};
use super::piece::{Content, Piece};
use super::subject::{Subject, requested, rows_of};
use super::ways::{Basis, Deed, Ways};
use super::{limits, statements};
use crate::driver::Host;
use crate::recorder::{known, stored};

const NOT_UNDERSTOOD: &str = "the write was not understood";
/// Where a spec's requests come from. A user's come from anywhere.
const OWN_ADDRESS: &str = "127.0.0.1";

/// The columns to which a place writes constants that differ between two runs of one input, such as random tokens.
pub type Volatile = BTreeSet<(Site, Name, usize)>;

pub fn volatile<H: Host>(tester: &mut Tester<H>, runs: &[Observation]) -> Result<Volatile, H::Error> {
    let (mut volatile, mut steady) = (Volatile::new(), BTreeSet::new());
    let constants = |writes: &[(usize, crate::recorder::Moment)],
                     known: &indexmap::IndexSet<crate::recorder::Write>| {
        let changes = writes.iter().filter_map(|(write, moment)| Some((&known.get_index(*write)?.0, moment.site)));
        let cells = changes.flat_map(|(change, site)| {
            change.cells.iter().map(move |(at, value)| ((site, change.name.clone(), *at), value.clone()))
        });
        let is_constant =
            |part: &Expr| matches!(part, Expr::Lit(value) if !matches!(value, Value::Null | Value::Boolean(_)));
        cells.filter(|(_, value)| value.any(is_constant)).collect::<BTreeSet<_>>()
    };
    for run in runs {
        let mut first = constants(&run.writes, &tester.subject.knowledge.writes);
        first.retain(|cell| !volatile.contains(&cell.0) && !steady.contains(cell));
        let Some(input) = run.input.as_ref().filter(|_| !first.is_empty()) else { continue };
        let writes = tester.rerun(input)?.map(|again| again.deeds.writes).unwrap_or_default();
        let second = tester.with_writes(|known| constants(&writes, known))?;
        volatile.extend(first.difference(&second).map(|(place, _)| place.clone()));
        steady.extend(second);
    }
    Ok(volatile)
}

/// An update is taken a column at a time, since each may be written or left by itself.
fn parts(change: &Change, site: Site, volatile: &Volatile, samples: &[&Value]) -> Vec<Change> {
    let mut change = change.clone();
    for (at, value) in &mut change.cells {
        // A time that has lost its term is no constant of the application's either.
        let is_unknown =
            |part: &Expr| matches!(part, Expr::Apply(Op::Ruby(..), _) | Expr::Lit(Value::Time(_) | Value::Date(_)));
        let is_own = matches!(value, Expr::Lit(it) if *it == Value::text(OWN_ADDRESS) || samples.contains(&&*it));
        if is_own || volatile.contains(&(site, change.name.clone(), *at)) || value.any(is_unknown) {
            *value = Expr::any_value();
        }
    }
    change.cells.sort();
    if change.verb != Verb::Update {
        return vec![change];
    }
    change.cells.iter().map(|cell| Change { cells: vec![cell.clone()], ..change.clone() }).collect()
}

pub fn pieces(
    ways: &Ways,
    runs: &[Observation],
    volatile: &Volatile,
    subject: &Subject,
    catalog: &mut Catalog,
) -> Vec<Piece> {
    // A sample stands for every value of its column, wherever it is copied to.
    let columns = subject.schema.tables.values().flat_map(|table| &table.columns);
    let samples = columns.filter_map(|column| column.sample.as_ref()).collect_vec();
    let made = |run: &'_ Observation| {
        let writes = run.writes.iter().map(|(write, moment)| (&subject.knowledge.writes[*write], *moment));
        let all = writes.flat_map(|((change, understood), at)| {
            parts(change, at.site, volatile, &samples).into_iter().map(move |it| ((it, *understood), at))
        });
        all.collect_vec()
    };
    let (mut deeds, mut chances) = (BTreeMap::<_, (Deed, Vec<_>)>::new(), BTreeMap::<_, Vec<_>>::new());
    for (at, run) in runs.iter().enumerate().filter(|(_, run)| !run.probe) {
        for (write, moment) in made(run) {
            chances.entry((moment.site, write.0.name.clone())).or_default().push((at, moment.step));
            let (deed, sightings) = deeds.entry(write).or_default();
            deed.done.grow_and_insert(at);
            sightings.push((run.run, moment.site));
        }
    }
    let is_free = |atom: &AtomId| subject.is_choice(*atom, catalog) || !subject.knowledge.deliberate.contains(atom);
    let (free, mut pieces) =
        (ways.diagram.atoms.iter().copied().filter(is_free).collect::<FxHashSet<_>>(), BTreeMap::new());
    for ((change, understood), (deed, sightings)) in deeds {
        let sites = sightings.iter().map(|(_, site)| *site).unique();
        let chances = sites.flat_map(|site| &chances[&(site, change.name.clone())]).copied().collect();
        let rows = rows_of([&change.select().filter]).into_iter().map(|row| catalog.found(row)).collect();
        let makers = deed.done.ones().map(|run| &runs[run]).filter(|_| matches!(ways.basis, Basis::Samples(_)));
        let seen = limits::seen(&change, &makers.collect_vec(), ways, subject, catalog);
        let (own, weakened) = ways.of(&Deed { chances, rows, free: free.clone(), ..deed });
        let piece = Piece::new(Content::Change(change.clone()), own.and(&seen), sightings);
        pieces.insert(change, Piece { weakened, doubt: (!understood).then_some(NOT_UNDERSTOOD), ..piece });
    }
    for run in runs {
        let Some(mut pair) = Pair::of(run, catalog) else { continue };
        for ((change, _), moment) in made(run) {
            let (select, variables) = (change.select(), ways.variables());
            let rows = rows_of([&select.filter]);
            let twin = ote_model::Select { filter: pair.twin(&select.filter, catalog), ..select };
            let Some(twin) = Change::of(&twin) else { continue };
            let new = || Piece {
                weakened: true,
                ..Piece::new(
                    Content::Change(twin.clone()),
                    fetched(pair.list(), ways, catalog),
                    [(run.run, moment.site)],
                )
            };
            let piece = pieces.entry(twin.clone()).or_insert_with(new);
            if !pair.follows(&rows, &piece.ways, variables, catalog) {
                (piece.ways, piece.weakened) = (pair.loosened(&rows, &piece.ways, variables, catalog), true);
            }
        }
    }
    let pieces = pieces.into_iter().flat_map(|form| limits::by_value(form, ways.variables(), subject, catalog));
    let pieces = pieces.map(|(change, piece)| as_access(change, piece, ways, subject, catalog));
    statements::join(pieces.collect(), subject.schema)
}

/// Leaves out of the ways what is no access check, and makes `:Any` of the values that the request is then free to choose.
fn as_access(mut change: Change, piece: Piece, ways: &Ways, subject: &Subject, catalog: &Catalog) -> (Change, Piece) {
    let variables = ways.variables();
    let own = rows_of([&change.filter]).into_iter().map(|row| catalog.found(row)).collect_vec();
    let is_user =
        |part: &&Expr| matches!(part, Expr::Param(it) if it.kind == ParamKind::Session && *it != Param::now());
    let names_user = |atom: AtomId| catalog.parts(atom).iter().any(is_user);
    let is_about_user = |atom: AtomId| {
        let others = catalog.needs(atom).iter().copied().filter(|row| !is_changed(row, &change, catalog));
        names_user(atom) || catalog.closure(others).iter().any(|row| names_user(row.atom))
    };
    // Whether a column already has the user's id only decides whether it needs to be written.
    let is_comparison = |atom: AtomId| {
        let sides = super::shown::test(atom, catalog).and_then(Expr::sides);
        sides.is_some_and(|(a, b)| change.cells.iter().any(|(_, value)| value == a || value == b))
    };
    let is_routine =
        |atom| !subject.knowledge.deliberate.contains(&atom) && (!is_about_user(atom) || is_comparison(atom));
    let access = variables.without(&piece.ways, is_routine);
    let free = subject.free_choices(&variables.support(&access), &own, catalog);
    let access = variables.without(&access, |atom| free.contains(&atom));

    let tested = variables.support(&access).into_iter().map(|atom| Literal { atom, holds: true }).chain(own);
    let tested = catalog.closure(tested).into_iter().flat_map(|literal| catalog.parts(literal.atom));
    let bound = requested(tested.chain(change.filter.parts())).cloned().collect_vec();
    for (_, value) in &mut change.cells {
        if requested(value.parts()).any(|name| !bound.contains(name)) {
            *value = Expr::any_value();
        }
    }
    (change, Piece { ways: access, ..piece })
}

/// Whether the row is the one that the change finds by its key.
fn is_changed(row: &Literal, change: &Change, catalog: &Catalog) -> bool {
    let Some((query, select)) = catalog.fetched(row.atom).map(|query| (query, catalog.query(query))) else {
        return false;
    };
    let sides = change.filter.conjuncts().iter().filter_map(Expr::sides);
    sides.filter_map(|(own, key)| Some((own.column()?.index, key))).any(|(at, key)| {
        select.outputs.iter().enumerate().any(|(index, output)| {
            stored(select, output) == Some((&change.name, at))
                && (key.field().is_some_and(|it| (it.query, it.index) == (query, index))
                    || known(select, output).as_ref() == Some(key))
        })
    })
}
