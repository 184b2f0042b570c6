//! The application's calls that are under way, with what has happened in each.

/// How an input has a part in a call's operands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Taint {
    #[default]
    None,
    /// An array or a hash among them holds a symbolic value.
    Inside,
    Direct,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Frame {
    pub call: usize,
    /// Where its operands start, in the host's stack of them.
    pub base: usize,
    /// How many are yet to be worked out.
    pub awaited: usize,
    pub taint: Taint,
    /// A bit for each of its values that is written as a constant.
    pub literals: u64,
    /// The terms that went into a step which no term can follow.
    pub escapes: Vec<u32>,
    /// Those that the hooks have handed to a library, such as the columns of a record.
    pub reads: Vec<u32>,
    /// A term escaped in the application's own code, with no call of that under way.
    pub escaped_directly: bool,
    /// The hooks made a decision in it, or a query. What the application's own code did there does not count.
    pub decided: bool,
    pub queried: bool,
    /// Whether any query was made since it was entered.
    pub fetched: bool,
    /// It ran code of the application's.
    pub nested: bool,
    pub ran_block: bool,
}

#[derive(Default)]
pub struct Frames(Vec<Frame>);

/// How often each call has been made in one run.
#[derive(Default)]
pub struct Repeats(Vec<u32>);

impl Repeats {
    pub const NONE: Self = Self(Vec::new());
    /// No page makes one call so often for a few rows.
    const LOOP: u32 = 5_000;

    /// Counts a call, and says now and then that it seems to be in a loop with no end.
    pub fn count(&mut self, call: usize) -> bool {
        self.0.resize(self.0.len().max(call + 1), 0);
        self.0[call] = (self.0[call] + 1) % Self::LOOP;
        self.0[call] == 0
    }
}

impl Frames {
    pub const EMPTY: Self = Self(Vec::new());

    /// Returns its depth.
    pub fn enter(&mut self, frame: Frame) -> usize {
        self.running().into_iter().for_each(|caller| caller.nested = true);
        self.0.push(frame);
        self.0.len() - 1
    }

    /// The innermost, if it has all its operands.
    pub fn running(&mut self) -> Option<&mut Frame> {
        self.0.last_mut().filter(|frame| frame.awaited == 0)
    }

    /// The depth of the latest frame of this call.
    pub fn depth(&self, call: usize) -> Option<usize> {
        self.0.iter().rposition(|frame| frame.call == call)
    }

    pub fn at(&mut self, depth: usize) -> Option<&mut Frame> {
        self.0.get_mut(depth)
    }

    pub fn note_query(&mut self) {
        self.0.iter_mut().for_each(|frame| frame.fetched = true);
        self.running().into_iter().for_each(|frame| frame.queried = true);
    }

    /// The innermost frame, if it is deeper than this. An exception or a jump has left it.
    pub fn pop_from(&mut self, depth: usize) -> Option<Frame> {
        if self.0.len() > depth { self.0.pop() } else { None }
    }

    /// The innermost frame, if it can only have been left by an exception that its operands may have caused.
    pub fn pop_failed(&mut self) -> Option<Frame> {
        self.0.pop_if(|frame| frame.may_have_failed())
    }
}

impl Frame {
    pub fn is_notable(&self) -> bool {
        self.awaited == 0 && (self.taint > Taint::None || !self.escapes.is_empty())
    }

    pub fn may_have_failed(&self) -> bool {
        self.is_notable() && !(self.nested || self.ran_block || self.queried)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_operand_is_no_part_of_the_call_that_awaits_it() {
        let mut frames = Frames::default();
        frames.enter(Frame { call: 1, awaited: 1, taint: Taint::Direct, ..Frame::default() });
        let operand = frames.enter(Frame { call: 2, ..Frame::default() });
        frames.note_query();
        assert!(frames.pop_from(operand).unwrap().queried);
        assert_eq!(frames.pop_failed(), None);
        frames.at(0).unwrap().awaited = 0;
        let outer = frames.pop_failed().unwrap();
        assert_eq!((outer.fetched, outer.queried, outer.nested), (true, false, false));
    }
}
