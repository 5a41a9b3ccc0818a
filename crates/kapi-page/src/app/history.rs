//! Undo and redo, over the problem text.

use std::rc::Rc;

/// How many steps can be undone.
const DEPTH: usize = 200;

#[derive(Clone, Default)]
pub struct History {
    past: Vec<Rc<str>>,
    future: Vec<Rc<str>>,
    run: Option<&'static str>,
}

impl History {
    /// Notes that `text` is about to be replaced. Only the first change of a run makes an entry.
    pub fn record(&mut self, text: &str, run: Option<&'static str>) {
        if (run.is_none() || run != self.run) && !text.is_empty() {
            self.past.push(text.into());
            self.past.drain(..self.past.len().saturating_sub(DEPTH));
        }
        self.future.clear();
        self.run = run;
    }

    /// The run that the last change belonged to.
    pub fn run(&self) -> Option<&'static str> {
        self.run
    }

    pub fn end_run(&mut self) {
        self.run = None;
    }

    pub fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }

    /// Takes `text` one step back, and says whether there was one.
    pub fn undo(&mut self, text: &mut String) -> bool {
        self.end_run();
        shift(&mut self.past, text, &mut self.future)
    }

    /// Takes `text` one step forward, and says whether there was one.
    pub fn redo(&mut self, text: &mut String) -> bool {
        self.end_run();
        shift(&mut self.future, text, &mut self.past)
    }
}

fn shift(from: &mut Vec<Rc<str>>, text: &mut String, to: &mut Vec<Rc<str>>) -> bool {
    let Some(next) = from.pop() else { return false };
    to.push(std::mem::replace(text, next.to_string()).into());
    true
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_drag_is_one_step() {
        let mut history = History::default();
        history.record("before", Some("drag"));
        history.record("midway", Some("drag"));
        let mut text = "after".to_string();
        assert!(history.undo(&mut text));
        assert_eq!(text, "before");
        assert!(!history.can_undo());
        assert!(history.redo(&mut text));
        assert_eq!(text, "after");
    }
}
