//! One edit, or one condition, with all that it has changed.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;
use serde::Serialize;

use super::Edits;
use super::edits::Hunk;
use super::shift::{Excess, Shift};
use crate::access::{Action, deeds};
use crate::text::{abridged, capitalized};

/// Of sentences, and of the ways in which a lost condition could be met.
const MOST: usize = 3;

#[derive(Serialize)]
pub struct Cause {
    pub path: String,
    pub line: usize,
    /// If that line has been edited.
    pub edit: Option<Edit>,
    /// The conditions that are gone. Any one of them used to do.
    pub lost: Vec<String>,
    pub gained: Vec<String>,
    /// Who gains or loses what, in sentences. Code is between backticks.
    pub effects: Vec<String>,
    pub handlers: BTreeSet<String>,
    pub views: BTreeSet<String>,
}

#[derive(Serialize)]
pub struct Edit {
    pub was: String,
    pub is: String,
    /// False if the handlers have run other edits too.
    pub sure: bool,
}

/// The handlers that have one cause.
struct Group<'s, 'a> {
    edit: Option<(&'s Hunk<'s>, bool)>,
    conditions: [Vec<String>; 2],
    shifts: Vec<(&'s String, &'s Shift<'a>)>,
}

pub fn all(shifts: &BTreeMap<String, Shift>, edits: &Edits) -> Vec<Cause> {
    let (hunks, mut groups) = (edits.hunks(), Vec::<Group>::new());
    for (handler, shift) in shifts {
        let conditions = conditions(shift);
        let columns = shift
            .gains
            .iter()
            .chain(&shift.losses)
            .flat_map(|it| it.columns.iter().map(|at| &*it.access.table.columns[*at].name));
        let tested = conditions
            .iter()
            .flatten()
            .flat_map(|text| text.split([' ', '(', ')', ',']))
            .filter_map(|word| word.split_once('.'));
        let words = tested
            .map(|(_, column)| column.trim_end_matches("_id"))
            .chain(columns)
            .filter(|word| *word != "id")
            .collect_vec();
        let edit = (!handler.is_empty())
            .then(|| edits.blame(&hunks, handler, &shift.places.iter().collect_vec(), &words))
            .flatten();
        let is_same = |group: &&mut Group| match (group.edit, edit) {
            (Some((theirs, _)), Some((ours, _))) => theirs == ours,
            _ => {
                group.conditions == conditions
                    && (conditions.iter().any(|it| !it.is_empty())
                        || group.shifts[0].1.places.first() == shift.places.first())
            }
        };
        match groups.iter_mut().find(is_same) {
            Some(group) => group.shifts.push((handler, shift)),
            None => groups.push(Group { edit, conditions, shifts: vec![(handler, shift)] }),
        }
    }
    let rank = |group: &Group| {
        let gains = group.shifts.iter().flat_map(|(_, shift)| &shift.gains);
        let gravest =
            gains.map(|it| (it.access.action == Action::Read, !it.access.matters(), it.access.audience.clone())).min();
        (gravest.is_none(), gravest)
    };
    groups.into_iter().sorted_by_cached_key(rank).filter_map(Group::cause).collect()
}

/// Those that are lost, and those that are gained.
fn conditions(Shift { gains, losses, .. }: &Shift) -> [Vec<String>; 2] {
    let lacking = |excesses: &[Excess]| {
        let lacks = telling(excesses).into_iter().flat_map(|it| &it.lacks).unique().collect_vec();
        let has_all =
            |many: &[String], few: &[String]| many.len() > few.len() && few.iter().all(|it| many.contains(it));
        let least = lacks.iter().filter(|tests| !lacks.iter().any(|other| has_all(tests, other)));
        least.map(|tests| abridged(tests.join(" AND "))).take(MOST).collect_vec()
    };
    let added = telling(gains).into_iter().map(|it| abridged(it.adds.join(" AND "))).filter(|it| !it.is_empty());
    [lacking(gains), added.chain(lacking(losses)).unique().take(MOST).collect()]
}

/// That a row is there is told only if nothing else is.
fn telling<'s, 'a>(excesses: impl IntoIterator<Item = &'s Excess<'a>>) -> Vec<&'s Excess<'a>> {
    excesses.into_iter().min_set_by_key(|it| it.columns.is_empty() && !it.access.action.writes())
}

impl Group<'_, '_> {
    fn cause(self) -> Option<Cause> {
        let shifts = || self.shifts.iter().map(|(_, shift)| *shift);
        let views = shifts().flat_map(|shift| &shift.views).collect_vec();
        let (first, gained) = views.iter().max_by_key(|(_, gained)| *gained)?;
        let file = if first.broad && *gained { "db/policy.broad.sql" } else { first.view.effect.words().file };
        let seen = shifts().flat_map(|shift| &shift.places).find_map(|place| place.file_and_line());
        let line = if *gained { 1 } else { first.line };
        let (path, line) = self.edit.map(|(hunk, _)| (hunk.path, hunk.line)).or(seen).unwrap_or((file, line));
        let mut effects = sentences(shifts().flat_map(|shift| &shift.gains), "now");
        effects.extend(sentences(shifts().flat_map(|shift| &shift.losses), "no longer"));
        if effects.is_empty() {
            effects.push(format!("{}: {}", if *gained { "New" } else { "Gone" }, first.view.sentence));
        }
        let more = effects.len().saturating_sub(MOST);
        effects.truncate(MOST);
        effects.extend((more > 0).then(|| format!("The details have {more} more.")));
        let edit = self.edit.map(|(hunk, sure)| Edit {
            was: abridged(hunk.was.join("; ")),
            is: abridged(hunk.is.join("; ")),
            sure,
        });
        let handlers = self.shifts.iter().map(|(name, _)| (*name).clone()).filter(|name| !name.is_empty()).collect();
        let (views, [lost, gained]) = (views.iter().map(|(it, _)| it.view.id.clone()).collect(), self.conditions);
        Some(Cause { path: path.into(), line, edit, lost, gained, effects, handlers, views })
    }
}

/// One for each kind of user, the widest first.
fn sentences<'s, 'a: 's>(excesses: impl Iterator<Item = &'s Excess<'a>>, when: &str) -> Vec<String> {
    let all = telling(excesses);
    // What anybody gains, its owner gains too.
    let is_implied = |it: &Excess| {
        let is_same = |other: &Excess| {
            (other.access.action, &other.access.table.name) == (it.access.action, &it.access.table.name)
        };
        let wider = all
            .iter()
            .filter(|other| other.access.audience.is_stranger() && other.access.audience < it.access.audience);
        wider.into_iter().any(|other| is_same(other) && other.columns.is_superset(&it.columns))
    };
    let audiences = all.iter().filter(|it| !is_implied(it)).into_group_map_by(|it| &it.access.audience).into_iter();
    let sentences = audiences.sorted_by_key(|(audience, _)| *audience).map(|(audience, all)| {
        let can = if all.iter().any(|it| it.proved) { "can" } else { "perhaps can" };
        let rows = match (all.iter().all(|it| it.wider), when) {
            (false, _) => "",
            (true, "now") => ", in more rows",
            (true, _) => ", in some rows",
        };
        let what = deeds(all.iter().map(|it| (&it.access, it.columns.clone())));
        format!("{} {can} {when} {what}{rows}.", capitalized(&audience.to_string()))
    });
    sentences.collect()
}
