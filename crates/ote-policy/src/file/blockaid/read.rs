//! Reads a Blockaid folder. Only its views are required.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use itertools::Itertools;
use ote_model::{Constraint, Dialect, Expr, Name, Rule, Schema, Select};
use ote_sql::Error;
use ote_sql::tokens::{Kind, Position, Token};

use super::{CONTAINMENTS, KEYS, PARAMETERS, REFERENCES, VIEWS, constant, in_mysql};
use crate::file::encoding;
use crate::file::error::{FileError, PolicyError, Problem};
use crate::file::format::{NOW, USER};
use crate::file::policy::{Notes, Policy};
use crate::file::statements::{Piece, Statement, pieces, scan};

/// Rails's own tables, which are in no schema that Ote makes.
const INTERNAL: [&str; 2] = ["schema_migrations", "ar_internal_metadata"];

struct Reader {
    schema: Schema,
    /// Ote's name for each of Blockaid's constants.
    parameters: BTreeMap<String, String>,
    policy: Policy,
}

type Step = fn(&mut Reader, &str, &str) -> Result<(), PolicyError>;

pub fn read(folder: &str, schema: &Schema, known: &BTreeSet<Name>) -> Result<Policy, FileError> {
    let names = known.iter().map(|name| &**name).chain([USER, NOW]);
    let parameters = names.map(|name| (constant(name), name.to_owned())).collect();
    let mut reader = Reader { schema: in_mysql(schema), parameters, policy: Policy::default() };
    let steps: [(&str, Step); 5] = [
        (PARAMETERS, Reader::parameters),
        (VIEWS, Reader::views),
        (KEYS, Reader::keys),
        (REFERENCES, Reader::references),
        (CONTAINMENTS, Reader::containments),
    ];
    for (name, step) in steps {
        let path = Path::new(folder).join(name);
        if name == VIEWS || path.exists() {
            let path = path.to_string_lossy();
            let text = encoding::read(&path, schema.dialect)?;
            step(&mut reader, &path, &text).map_err(|error| error.in_file(&path))?;
        }
    }
    Ok(reader.policy)
}

impl Reader {
    fn parameters(&mut self, _: &str, text: &str) -> Result<(), PolicyError> {
        for (at, line) in lines(text)? {
            let [name, _] = halves(&line, ':').ok_or(PolicyError::new(at, Problem::Expected("`name:type;`")))?;
            let words = name.split('_').filter_map(|word| word.split_at_checked(1));
            let own = words.map(|(first, rest)| first.to_uppercase() + &rest.to_lowercase()).collect();
            self.parameters.entry(name.to_uppercase()).or_insert(own);
        }
        Ok(())
    }

    fn views(&mut self, path: &str, text: &str) -> Result<(), PolicyError> {
        self.policy.path = path.into();
        for statement in statements(text)? {
            let parameter = |token: &Token| match token.kind {
                Kind::Word => self.parameters.get(&token.text.to_uppercase()).cloned(),
                _ => None,
            };
            let (line, select) = (statement.at.line, statement.parse(&self.schema, parameter));
            if let Some(select) = self.unless_internal(select, path)? {
                self.policy.entries.push(Notes::default().on(ote_model::Effect::Read, select, line));
            }
        }
        Ok(())
    }

    fn keys(&mut self, path: &str, text: &str) -> Result<(), PolicyError> {
        for (at, line) in lines(text)? {
            let [table, names] =
                halves(&line, ':').ok_or(PolicyError::new(at, Problem::Expected("`table:column,column;`")))?;
            let scan = self.scan(table, names.split(','), at);
            if let Some(scan) = self.unless_internal(scan, path)?
                && let Some(&table) = scan.tables().first()
            {
                let columns = scan.outputs.iter().flat_map(Expr::free_columns).map(|column| column.index).collect();
                self.assume(Rule::Unique { table: table.clone(), columns, filter: Expr::TRUE }, path, at);
            }
        }
        Ok(())
    }

    fn references(&mut self, path: &str, text: &str) -> Result<(), PolicyError> {
        for (at, line) in lines(text)? {
            let expected = || PolicyError::new(at, Problem::Expected("`table.column:table.column;`"));
            let [subset, superset] = halves(&line, ':').ok_or_else(expected)?.map(|side| {
                let [table, column] = halves(side, '.').ok_or_else(expected)?;
                self.scan(table, [column].into_iter(), at).map(Box::new)
            });
            self.assume(Rule::Contained { subset: subset?, superset: superset? }, path, at);
        }
        Ok(())
    }

    fn containments(&mut self, path: &str, text: &str) -> Result<(), PolicyError> {
        for pair in statements(text)?.chunks(2) {
            let at = pair[0].at;
            let queries: Vec<_> = pair.iter().map(|query| query.parse(&self.schema, |_| None)).try_collect()?;
            let usable = |query: &Select| query.is_plain() && !query.any(|expr| matches!(expr, Expr::Param(_)));
            let sides = queries.into_iter().filter(usable).map(Box::new).collect_array();
            let expected = Problem::Expected("two plain queries with equally many columns: `Q1; Q2;`");
            let sides = sides.filter(|[subset, superset]| subset.outputs.len() == superset.outputs.len());
            let [subset, superset] = sides.ok_or(PolicyError::new(at, expected))?;
            self.assume(Rule::Contained { subset, superset }, path, at);
        }
        Ok(())
    }

    fn scan<'a>(&self, table: &str, names: impl Iterator<Item = &'a str>, at: Position) -> Result<Select, PolicyError> {
        let quoted = |name: &str| format!("`{}`", name.replace('`', ""));
        let sql = format!("SELECT {} FROM {}", names.map(quoted).join(", "), quoted(table));
        ote_sql::parse_view(&sql, &self.schema).map_err(|error| PolicyError::new(at, error))
    }

    fn assume(&mut self, rule: Rule, path: &str, at: Position) {
        self.policy.constraints.push(Constraint { label: format!("{path}:{}", at.line), rule, assumed: true });
    }

    fn unless_internal(
        &mut self,
        read: Result<Select, PolicyError>,
        path: &str,
    ) -> Result<Option<Select>, PolicyError> {
        match read {
            Err(PolicyError { at, problem: Problem::Sql(Error::UnknownTable { name, .. }) })
                if INTERNAL.contains(&name.to_lowercase().as_str()) =>
            {
                self.policy.notes.push(format!("{path}:{} is left out, since {name} is Rails's own table.", at.line));
                Ok(None)
            }
            other => other.map(Some),
        }
    }
}

fn statements(text: &str) -> Result<Vec<Statement<'_>>, PolicyError> {
    let statement = |piece| if let Piece::Statement(statement) = piece { Some(statement) } else { None };
    Ok(pieces(text, Dialect::Mysql)?.into_iter().filter_map(statement).collect())
}

/// Each entry of a list, without its spaces. A semicolon or the end of a line closes it.
fn lines(text: &str) -> Result<Vec<(Position, String)>, PolicyError> {
    let (mut entries, mut closed) = (Vec::<(Position, String)>::new(), true);
    for token in scan(text, Dialect::Mysql)?.iter().filter(|token| !token.is_blank()) {
        match entries.last_mut() {
            _ if token.text == ";" => {}
            Some((at, entry)) if !closed && at.line == token.at.line => *entry += token.text,
            _ => entries.push((token.at, token.text.into())),
        }
        closed = token.text == ";";
    }
    Ok(entries)
}

fn halves(text: &str, separator: char) -> Option<[&str; 2]> {
    text.split(separator).collect_array().filter(|halves| !halves.contains(&""))
}
