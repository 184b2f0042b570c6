//! Runs a program on SQLite: traced for extraction, as the hooks on Ruby would, and plainly for verification.

use std::convert::Infallible;
use std::io;
use std::path::Path;

use ote_explore::{Bind, Mode, Operation, Progress, Ran, Recorder, Settings};
use ote_extract::{Extraction, Request};
use ote_model::{Ending, Input, Param, ParamKind, Site, Type, Value};
use ote_sqlite::{Judge, definition};
use ote_verify::{Declared, Verifier};

use crate::program::{Operand, SCHEMA, Step};

pub const TREE: Settings = Settings {
    mode: Mode::Auto,
    seed: 1,
    max_runs: 2_000,
    max_seconds: 600.0,
    tree_runs: 1_000,
    large_graph: 2_000,
    huge_graph: 3_000,
    confirmations: 40,
    max_rows: 8,
};
pub const GRAPH: Settings = Settings { tree_runs: 0, ..TREE };

/// `folder` gets `transcripts.json.gz`, and may have saved misses.
pub fn extract(program: &[Step], settings: Settings, folder: &Path) -> Extraction {
    let (transcripts, misses) = (folder.join("transcripts.json.gz"), folder.into());
    let request =
        Request { handler: "fake".into(), settings, prune_seconds: 600.0, transcripts, misses, sign_in: None };
    ote_extract::extract(&mut Fake::new(program), &SCHEMA, &request, |error| error).unwrap()
}

/// Each query that the program was seen to make and that the policy does not determine, with two databases that show it.
pub fn misses(program: &[Step], policy: &str) -> Vec<String> {
    let definitions = Vec::from_iter(SCHEMA.tables.values().map(definition));
    let verifier = Verifier::new(SCHEMA.clone(), &definitions, policy, ote_explore::FIRST_NEW_ID).unwrap();
    let outcome = verifier.verify(&mut Fake::new(program), 25, 1, Vec::new()).unwrap();
    assert!(outcome.shapes > 0 && outcome.unchecked.is_empty(), "{outcome:?}");
    outcome.misses.into_iter().map(|miss| miss.explanation).collect()
}

enum Stop {
    Refused,
    Crashed(Site),
}

struct Fake<'a> {
    program: &'a [Step],
    database: Judge,
    /// In a plain run no value has a term, and it is told nothing.
    recorder: Recorder,
    traced: bool,
    params: [Bind; 2],
    /// Those of the enclosing loops, innermost last.
    rows: Vec<Vec<Bind>>,
    statements: Vec<String>,
}

fn params() -> [Param; 2] {
    let me = Param::session("MyUserId", Type::Integer);
    [me.clone(), Param { kind: ParamKind::Request, name: "id".into(), ..me }]
}

impl<'a> Fake<'a> {
    fn new(program: &'a [Step]) -> Self {
        let (database, recorder) = (Judge::new(SCHEMA.tables.values().map(definition)), Recorder::new(SCHEMA.clone()));
        let (params, rows, statements) = ([const { (Value::Null, None) }; 2], Vec::new(), Vec::new());
        Self { program, database: database.unwrap(), recorder, traced: false, params, rows, statements }
    }

    fn handle(&mut self, input: &Input, params: [Bind; 2]) -> Result<(), Stop> {
        for table in SCHEMA.tables.values() {
            let rows = input.tables.get(&table.name).map_or(&[][..], Vec::as_slice);
            assert!(self.database.fill(table, rows).unwrap().iter().all(Result::is_ok), "{input:?}");
        }
        (self.traced, self.params, self.rows, self.statements) =
            (params[0].1.is_some(), params, Vec::new(), Vec::new());
        self.steps(self.program, 0)
    }

    /// `block` spells the way to these steps, as a call stack would.
    fn steps(&mut self, steps: &[Step], block: u64) -> Result<(), Stop> {
        for (step, line) in steps.iter().zip(block * 10 + 1..) {
            let site =
                self.recorder.site(line).unwrap_or_else(|| self.recorder.new_site(line, &format!("fake:{line}"), None));
            match step {
                Step::Refuse => return Err(Stop::Refused),
                Step::If((left, less, right), yes, no) => {
                    let (left, right) = (self.read(*left, site)?, self.read(*right, site)?);
                    let holds = if *less { left.0 < right.0 } else { left.0 == right.0 };
                    self.branch(site, if *less { Operation::Less } else { Operation::Equal }, [left, right], holds);
                    self.steps(if holds { yes } else { no }, line * 10 + u64::from(holds))?;
                }
                Step::Each((table, column, key), each, none) => {
                    let (column, key) = (&SCHEMA.tables[*table].columns[*column].name, self.read(*key, site)?);
                    let rows = self.query(site, &format!("SELECT * FROM {table} WHERE {column} = ?"), key);
                    self.steps(if rows.is_empty() { none } else { &[] }, line * 10)?;
                    for row in rows {
                        self.rows.push(row);
                        self.steps(each, line * 10 + 1)?;
                        self.rows.pop();
                    }
                }
            }
        }
        Ok(())
    }

    fn read(&mut self, operand: Operand, site: Site) -> Result<Bind, Stop> {
        let held = match operand {
            Operand::Number(number) => (Value::Integer(number), None),
            Operand::Cell(back, column) if !self.rows.is_empty() => {
                self.rows[self.rows.len().saturating_sub(back + 1)][column].clone()
            }
            Operand::Me | Operand::Cell(..) => self.params[0].clone(),
            Operand::Chosen => self.params[1].clone(),
        };
        self.branch(site, Operation::IsNull, [held.clone()], held.0 == Value::Null);
        if held.0 == Value::Null { Err(Stop::Crashed(site)) } else { Ok(held) }
    }

    fn branch<const N: usize>(&mut self, site: Site, operation: Operation, operands: [Bind; N], outcome: bool) {
        if operands.iter().any(|(_, term)| term.is_some()) {
            let terms = operands.map(|(value, term)| term.unwrap_or_else(|| self.recorder.constant(value)));
            let condition = self.recorder.apply(operation, &terms);
            self.recorder.record_branch(site, condition, outcome);
        }
    }

    fn query(&mut self, site: Site, sql: &str, key: Bind) -> Vec<Vec<Bind>> {
        self.statements.push(sql.replace('?', &key.0.to_text().unwrap()));
        let rows = self.database.rows(sql, |_| Some(key.0.clone())).unwrap();
        let row = |at: usize, terms: Vec<_>| rows[at].iter().cloned().zip(terms.into_iter().chain([None; 3])).collect();
        if !self.traced {
            return (0..rows.len()).map(|at| row(at, Vec::new())).collect();
        }
        let fetch = self.recorder.record_query(site, sql, &[key]).unwrap();
        let readings = self.recorder.record_rows(&fetch, rows.len(), &|row, output| rows[row][output].clone());
        readings.into_iter().map(|reading| row(reading.row, reading.terms)).collect()
    }
}

impl ote_explore::Host for Fake<'_> {
    type Error = io::Error;

    fn run(&mut self, input: &Input, _: Progress) -> io::Result<Ran> {
        let params = params().map(|param| self.recorder.param(param)).map(|(term, value)| (value, Some(term)));
        let (ending, status) = match self.handle(input, params) {
            Ok(()) => (Ending::Returned, Some(200)),
            Err(Stop::Refused) => (Ending::Returned, Some(403)),
            Err(Stop::Crashed(site)) => (Ending::Crashed { error: "nil".into(), place: format!("{site:?}") }, None),
        };
        Ok(Ran { ending, status, response: None })
    }

    fn recorder<T>(&mut self, work: impl FnOnce(&mut Recorder) -> T) -> io::Result<T> {
        Ok(work(&mut self.recorder))
    }

    fn judge(&mut self) -> Option<&mut dyn ote_explore::Judge<Error = io::Error>> {
        None
    }

    fn compute<T>(&mut self, mut work: impl FnMut() -> T) -> io::Result<T> {
        Ok(work())
    }
}

impl ote_verify::Host for Fake<'_> {
    type Error = Infallible;

    fn run(&mut self, input: &Input, _: usize) -> Result<ote_verify::Run, Infallible> {
        use ote_verify::Ending::{Crashed, Needs, Refused, Served};
        let value = |param: &Param| input.session.get(&param.name).or(input.request.get(&param.name)).cloned();
        let ending = match params().into_iter().find(|param| value(param).is_none()) {
            Some(Param { kind, name, sort }) => {
                Needs(Declared { kind, name, ty: sort.ty, optional: false, options: None })
            }
            None => match self.handle(input, params().map(|param| (value(&param).unwrap(), None))) {
                Ok(()) => Served,
                Err(Stop::Refused) => Refused,
                Err(Stop::Crashed(_)) => Crashed("nil".into()),
            },
        };
        let statements = std::mem::take(&mut self.statements);
        Ok(ote_verify::Run { statements, ending, response: None, changes: Vec::new() })
    }
}
