//! Aggregates and scalar functions.

use ote_model::{Aggregate, Dialect, Expr, Op, Type};
use sqlparser::ast::{self, Expr as Sql, FunctionArg, FunctionArgExpr, FunctionArguments};

use super::Lowering;
use super::polarity::Polarity;
use super::scope::common_type;
use super::term::{alternatives, call, concat};
use crate::error::{Error, Result};
use crate::syntax::listed;

/// Taking one of these for a scalar function would get the number of rows wrong.
const NOT_SCALAR: &str = "TOTAL ANY_VALUE EVERY BOOL_AND BOOL_OR BIT_AND BIT_OR BIT_XOR MEDIAN MODE CORR STD STDDEV \
    STDDEV_POP STDDEV_SAMP VARIANCE VAR_POP VAR_SAMP COVAR_POP COVAR_SAMP PERCENTILE PERCENTILE_CONT PERCENTILE_DISC \
    JSON_GROUP_ARRAY JSON_GROUP_OBJECT JSONB_GROUP_ARRAY JSONB_GROUP_OBJECT GROUPING UNNEST GENERATE_SERIES \
    GENERATE_SUBSCRIPTS REGEXP_MATCHES REGEXP_SPLIT_TO_TABLE STRING_TO_TABLE JSON_EACH JSON_EACH_TEXT JSONB_EACH \
    JSONB_EACH_TEXT JSON_ARRAY_ELEMENTS JSON_ARRAY_ELEMENTS_TEXT JSONB_ARRAY_ELEMENTS JSONB_ARRAY_ELEMENTS_TEXT \
    JSON_OBJECT_KEYS JSONB_OBJECT_KEYS JSONB_PATH_QUERY";
const TEXT: &str = "LOWER UPPER TRIM LTRIM RTRIM BTRIM SUBSTR SUBSTRING REPLACE CONCAT CONCAT_WS LEFT RIGHT LPAD RPAD \
    REVERSE HEX MD5 STRFTIME TO_CHAR DATE_FORMAT PRINTF FORMAT TYPEOF UNACCENT SPLIT_PART";
const INTEGER: &str = "LENGTH CHAR_LENGTH INSTR STRPOS LOCATE UNIXEPOCH UNIX_TIMESTAMP YEAR MONTH DAY DATEDIFF FIELD";
const REAL: &str = "ROUND JULIANDAY SQRT POWER POW EXP LN LOG";

impl Lowering<'_> {
    pub(super) fn function(&mut self, function: &ast::Function) -> Result<Expr> {
        let refuse = |what| Err(Error::unsupported(what, function));
        let name = match &function.name.0[..] {
            [part] => part.as_ident().map_or_else(String::new, |part| part.value.to_uppercase()),
            _ => return refuse("a function of another schema"),
        };
        if function.over.is_some() {
            return refuse("a window function");
        }
        if listed(&name, NOT_SCALAR)
            || name.ends_with("AGG") && name != "STRING_AGG"
            || !function.within_group.is_empty()
        {
            return refuse("this function of many rows");
        }
        let Some((sql, distinct)) = arguments(function) else { return refuse("the arguments of this function") };
        if let Some(moved) = self.date_add(&name, &sql)? {
            return Ok(moved);
        }
        let args = sql.iter().map(|arg| self.term(arg)).collect::<Result<Vec<_>>>()?;
        let aggregate = match (name.as_str(), args.len()) {
            ("COUNT", 0 | 1) => Aggregate::Count,
            ("SUM", 1) => Aggregate::Sum,
            ("MIN", 1) => Aggregate::Min,
            ("MAX", 1) => Aggregate::Max,
            ("AVG", 1) => Aggregate::Avg,
            ("GROUP_CONCAT" | "STRING_AGG", 1 | 2) => Aggregate::GroupConcat,
            _ if distinct || function.filter.is_some() || listed(&name, "COUNT SUM AVG GROUP_CONCAT STRING_AGG") => {
                return refuse("this aggregate");
            }
            _ => match self.time_function(&name, args) {
                Ok(time) => return Ok(time),
                Err(_) if matches!(function.args, FunctionArguments::None) => return refuse("this keyword"),
                Err(args) => return Ok(self.scalar(&name, args)),
            },
        };
        self.aggregate(Op::Aggregate { function: aggregate, distinct }, args, function)
    }

    fn aggregate(&mut self, op: Op, mut args: Vec<Expr>, sql: &ast::Function) -> Result<Expr> {
        if let Some(filter) = &sql.filter {
            let test = self.predicate(filter, Polarity::True)?;
            let value = if args.is_empty() { Expr::integer(1) } else { args.remove(0) };
            args.insert(0, Expr::apply(Op::Case, vec![test, value, Expr::NULL]));
        }
        let columns: Vec<_> = args.iter().flat_map(Expr::free_columns).collect();
        match self.scopes.last_mut() {
            // An aggregate of only outer columns belongs to the outer query.
            Some(scope) if columns.is_empty() || columns.iter().any(|column| scope.owns(column.alias)) => {
                scope.aggregates = true;
                Ok(Expr::apply(op, args))
            }
            _ => Err(Error::unsupported("an aggregate of an outer query's columns", sql)),
        }
    }

    fn scalar(&mut self, name: &str, args: Vec<Expr>) -> Expr {
        if let [arg] = args.as_slice()
            && listed(name, "LOWER UPPER TRIM LENGTH")
        {
            self.learn(arg, Type::Text);
        }
        let ty = match name {
            "CONCAT" if self.is_dialect(Dialect::Mysql) && args.len() > 1 => return concat(args),
            "COALESCE" | "IFNULL" | "NULLIF" | "MIN" | "MAX" | "LEAST" | "GREATEST" => {
                let args = alternatives(args);
                return call(if name == "IFNULL" { "COALESCE" } else { name }, common_type(&args), args);
            }
            "ABS" | "CEIL" | "CEILING" | "FLOOR" => {
                Some(common_type(&args)).filter(|ty| *ty == Type::Integer).unwrap_or(Type::Real)
            }
            "DATETIME" | "DATE_TRUNC" => Type::Time,
            "DATE" => Type::Date,
            _ if listed(name, TEXT) => Type::Text,
            _ if listed(name, INTEGER) => Type::Integer,
            _ if listed(name, REAL) => Type::Real,
            _ => Type::Other,
        };
        call(name, ty, args)
    }

    /// The functions to which the grammar gives a syntax of their own.
    pub(super) fn keyword_function(&mut self, sql: &Sql) -> Result<Expr> {
        use ast::CeilFloorKind::DateTimeField as To;
        use ast::DateTimeField::NoDateTime;
        let (name, args): (&str, Vec<&Sql>) = match sql {
            Sql::Substring { expr, substring_from: Some(from), substring_for, .. } => {
                ("SUBSTR", [&**expr, from].into_iter().chain(substring_for.as_deref()).collect())
            }
            Sql::Trim { expr, trim_where: None, trim_what: None, trim_characters } => {
                ("TRIM", std::iter::once(&**expr).chain(trim_characters.iter().flatten()).collect())
            }
            Sql::Position { expr, r#in } => {
                (if self.is_dialect(Dialect::Postgresql) { "STRPOS" } else { "INSTR" }, vec![r#in, expr])
            }
            Sql::Ceil { expr, field: To(NoDateTime) } => ("CEIL", vec![expr]),
            Sql::Floor { expr, field: To(NoDateTime) } => ("FLOOR", vec![expr]),
            Sql::Extract { field, expr, .. } => {
                return Ok(call(&format!("EXTRACT {field}"), Type::Other, vec![self.term(expr)?]));
            }
            _ => return Err(Error::unsupported("this expression", sql)),
        };
        let args = args.into_iter().map(|arg| self.term(arg)).collect::<Result<_>>()?;
        Ok(self.scalar(name, args))
    }
}

/// The arguments, of which `(*)` has none, and whether they are `DISTINCT`.
fn arguments(function: &ast::Function) -> Option<(Vec<&Sql>, bool)> {
    let list = match (&function.args, &function.parameters) {
        (FunctionArguments::None, FunctionArguments::None) => return Some((Vec::new(), false)),
        (FunctionArguments::List(list), FunctionArguments::None) if list.clauses.is_empty() => list,
        _ => return None,
    };
    if let [FunctionArg::Unnamed(FunctionArgExpr::Wildcard)] = list.args[..] {
        return Some((Vec::new(), false));
    }
    let args = list.args.iter().map(|arg| match arg {
        FunctionArg::Unnamed(FunctionArgExpr::Expr(expr)) => Some(expr),
        _ => None,
    });
    Some((args.collect::<Option<_>>()?, list.duplicate_treatment == Some(ast::DuplicateTreatment::Distinct)))
}
