//! Lexing what stands before a colon, and the prose of a title.

use super::lexer::Lexer;
use super::token::{BREAK, Lexeme};
use crate::error::Result;

/// The characters that may stand before a setting's colon.
const LONGEST_KEY: usize = 32;

impl Lexer<'_> {
    /// The length of the `N x` in `N x: 20`, if a setting starts here.
    pub fn key_length(&self) -> Option<usize> {
        let in_key = |c: char| c.is_alphanumeric() || matches!(c, ' ' | '_' | '-');
        let length = (0..LONGEST_KEY).find(|&ahead| !in_key(self.peek(ahead)))?;
        let assigns = self.peek(length + 1) == '=' && !self.is_title(length);
        (self.peek(0).is_alphabetic() && self.peek(length) == ':' && !assigns).then_some(length)
    }

    fn key_text(&self, length: usize) -> String {
        let letters = (0..length).map(|ahead| self.peek(ahead).to_ascii_lowercase());
        letters.filter(|c| c.is_alphanumeric()).collect()
    }

    fn is_title(&self, length: usize) -> bool {
        self.key_text(length) == "title"
    }

    pub fn key(&mut self, length: usize) -> Result<()> {
        self.all_closed()?;
        let (key, is_title) = (self.key_text(length), self.is_title(length));
        self.push(Lexeme::Symbol(BREAK));
        self.at += length;
        self.push(Lexeme::Key(key));
        self.at += 1;
        if is_title {
            self.title();
        }
        Ok(())
    }

    /// A title is prose. It runs to a comment, or to a semicolon that a statement follows.
    fn title(&mut self) {
        self.take_while(|c| c == ' ');
        self.start = self.at;
        loop {
            self.take_while(|c| c != ';' && c != '#');
            let end = self.at;
            if !self.eat(";") || self.statement_follows() {
                self.at = end;
                break;
            }
        }
        while self.at > self.start && self.chars[self.at - 1].0 == ' ' {
            self.at -= 1;
        }
        if self.at > self.start {
            self.push(Lexeme::Text);
        }
    }

    fn statement_follows(&mut self) -> bool {
        self.take_while(|c| c == ' ');
        if self.key_length().is_some() {
            return true;
        }
        let piece = self.take_while(|c| c != ';' && c != '#');
        let is_markup = piece.contains('>') && piece.contains('<') || piece.ends_with('>');
        let relates =
            piece.contains(['=', '∈', '<']) || piece.contains(" in [") || piece.contains(" in (");
        let ends_line = piece.is_empty() && self.peek(0) != ';';
        let in_entity = self.chars[self.start..self.at]
            .iter()
            .rev()
            .take(8)
            .any(|&(c, _)| c == '&');
        (relates && !is_markup) || (ends_line && !in_entity)
    }
}
