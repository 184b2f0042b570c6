//! The relevance judge of an exploration, which is an `Ote::Judge::Counsel`.

use magnus::value::ReprValue;
use magnus::{Error, Ruby, Value};
use ote_explore::{Judge, Question, Verdict};
use serde_json::json;

use super::tracer;
use crate::helpers::json::parse;

pub struct RubyJudge<'a> {
    pub ruby: &'a Ruby,
    pub counsel: Value,
}

impl Judge for RubyJudge<'_> {
    type Error = Error;

    fn known(&mut self, question: &Question) -> Result<Option<Verdict>, Error> {
        let stack = tracer::with(self.ruby, |tracer| tracer.stack(question.site).to_vec())?;
        let question = json!({ "id": question.id, "query": question.query, "condition": question.condition,
                               "columns": question.columns, "stack": stack });
        parse(self.ruby, &self.counsel.funcall::<_, _, String>("known", (question.to_string(),))?)
    }

    fn send(&mut self, id: usize) -> Result<bool, Error> {
        self.counsel.funcall("ask", (id,))
    }

    fn receive(&mut self, wait: bool) -> Result<Vec<(usize, Verdict)>, Error> {
        parse(self.ruby, &self.counsel.funcall::<_, _, String>("receive", (wait,))?)
    }

    fn overrule(&mut self, id: usize, why: &str) -> Result<(), Error> {
        self.counsel.funcall::<_, _, Value>("overrule", (id, why)).map(drop)
    }
}
