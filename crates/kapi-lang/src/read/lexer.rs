//! From characters to tokens.

use super::characters::{fold, superscript, vulgar_fraction};
use super::token::{BREAK, FRACTION, IDENTICAL, LAMBDA, Lexeme, OVERDOT, RANGE, Token};
use crate::error::{Error, Result};
use crate::limits;
use crate::source::{Source, Span};

/// Words that start a line of a script that says nothing about the problem.
const DECLARATIONS: [&str; 3] = ["syms ", "import ", "from "];

pub struct Lexer<'a> {
    pub source: &'a Source<'a>,
    /// Folded characters, with their bytes in the text.
    pub chars: Vec<(char, Span)>,
    pub at: usize,
    /// Where the token in hand starts.
    pub start: usize,
    pub tokens: Vec<Token>,
    /// The brackets still open. One that only groups LaTeX markup is `None`, and yields no tokens.
    pub open: Vec<Option<Span>>,
    /// Dots that `\dot` and `\ddot` put over the next name.
    pub dots: usize,
    /// The command whose argument the next token starts, as in `\dot{u}`.
    pub command: Option<Span>,
}

pub fn lex(source: &Source) -> Result<Vec<Token>> {
    let spanned = |(start, c): (usize, char)| {
        Some((
            fold(c)?,
            Span {
                start,
                end: start + c.len_utf8(),
            },
        ))
    };
    let chars = source.text.char_indices().filter_map(spanned).collect();
    let mut lexer = Lexer {
        source,
        chars,
        at: 0,
        start: 0,
        tokens: Vec::new(),
        open: Vec::new(),
        dots: 0,
        command: None,
    };
    while lexer.at < lexer.chars.len() {
        lexer.start = lexer.at;
        lexer.token()?;
    }
    lexer.all_closed()?;
    Ok(lexer.tokens)
}

impl Lexer<'_> {
    /// The character so far ahead; past the end, a line break.
    pub fn peek(&self, ahead: usize) -> char {
        self.chars.get(self.at + ahead).map_or('\n', |&(c, _)| c)
    }

    pub fn sees(&self, text: &str) -> bool {
        text.chars()
            .enumerate()
            .all(|(ahead, c)| self.peek(ahead) == c)
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let seen = self.sees(text);
        if seen {
            self.at += text.chars().count();
        }
        seen
    }

    /// Takes characters while they pass the test, but never a line break.
    pub fn take_while(&mut self, test: fn(char) -> bool) -> String {
        let mut taken = String::new();
        while self.peek(0) != '\n' && test(self.peek(0)) {
            taken.push(self.peek(0));
            self.at += 1;
        }
        taken
    }

    /// The span of the token in hand.
    pub fn span(&self) -> Span {
        let at = |index: usize| self.chars[index.min(self.chars.len() - 1)].1;
        at(self.start).to(at(self.at.max(self.start + 1) - 1))
    }

    pub fn push(&mut self, lexeme: Lexeme) {
        let span = self.span();
        let span = self.command.take().map_or(span, |command| command.to(span));
        self.tokens.push(Token { lexeme, span });
    }

    fn follows(&self, symbols: &str) -> bool {
        self.tokens
            .last()
            .is_some_and(|token| token.is_any(symbols))
    }

    pub fn symbol(&mut self, symbol: char) -> Result<()> {
        match symbol {
            '(' | '[' | '{' if self.open.len() == limits::NESTING => {
                return Err(too_deep(self.source, self.span()));
            }
            '(' | '[' | '{' => self.open.push(Some(self.span())),
            ')' | ']' | '}' => match self.open.pop() {
                Some(Some(_)) => {}
                Some(None) => {
                    let brace = self.span();
                    if let Some(last) = self.tokens.last_mut() {
                        last.span = last.span.to(brace);
                    }
                    return Ok(());
                }
                None => {
                    return Err(self
                        .source
                        .fault(self.span(), "closes a bracket that was never opened."));
                }
            },
            '\'' => self.lower_prime(),
            _ => {}
        }
        self.push(Lexeme::Symbol(symbol));
        Ok(())
    }

    /// LaTeX raises its primes: `u^{\prime}` is `u'`.
    fn lower_prime(&mut self) {
        if let [.., caret, brace] = &self.tokens[..]
            && caret.is('^')
            && brace.is('{')
            && let Some(open) = self.open.last_mut()
        {
            *open = None;
            self.tokens.pop();
        }
        self.tokens.pop_if(|token| token.is('^'));
    }

    pub fn all_closed(&self) -> Result<()> {
        match self.open.iter().flatten().next() {
            Some(&span) => Err(self
                .source
                .fault(span, "opens a bracket that is never closed.")),
            None => Ok(()),
        }
    }

    fn token(&mut self) -> Result<()> {
        let c = self.peek(0);
        let starts_line = c != ' ' && self.starts_line();
        let starts_statement = starts_line || self.follows(",;");
        if c == '#' {
            self.take_while(|_| true);
        } else if self.eat("%") || self.eat("//") {
            return self.foreign_comment();
        } else if self.eat("(*") {
            return self.block_comment();
        } else if self.eat("s.t.") {
            return self.symbol(',');
        } else if self.eat("...") {
            self.take_while(|c| c == ' ');
            self.eat("\n");
        } else if let Some(length) = self.key_length().filter(|_| starts_statement) {
            return self.key(length);
        } else if starts_line && self.declares() {
            self.take_while(|c| c != ';');
        } else if c.is_ascii_digit() || (c == '.' && self.peek(1).is_ascii_digit()) {
            return self.number();
        } else if superscript(c).is_some() {
            return self.superscript();
        } else if c.is_alphabetic() || c == '∂' || c == '∇' {
            self.word();
        } else if self.eat("\\") {
            return self.command();
        } else {
            return self.punctuation();
        }
        Ok(())
    }

    /// `%` and `//` start comments in some languages, and are arithmetic in others.
    fn foreign_comment(&mut self) -> Result<()> {
        let sign = self.span();
        let comment = self.take_while(|_| true);
        let Some(last) = self.tokens.last().filter(|last| last.ends_operand()) else {
            return Ok(());
        };
        let is_prose = comment.trim_start().starts_with(char::is_alphabetic);
        if last.number().is_some() && last.span.touches(sign) && !is_prose {
            return Err(self.source.fault(
                last.span.to(sign),
                "is not a number: percentages and whole-number division are not supported.",
            ));
        }
        if comment
            .trim_start()
            .starts_with(|c: char| c.is_ascii_digit())
        {
            self.source.warn(self.span(), "is read as a comment.");
        }
        Ok(())
    }

    /// Wolfram's `(* … *)`.
    fn block_comment(&mut self) -> Result<()> {
        let open = self.span();
        while !self.eat("*)") {
            if self.at >= self.chars.len() {
                return Err(self
                    .source
                    .fault(open, "opens a comment that is never closed."));
            }
            self.at += 1;
        }
        Ok(())
    }

    fn starts_line(&self) -> bool {
        let mut before = self.chars[..self.at].iter().rev().map(|&(c, _)| c);
        before.find(|&c| c != ' ').is_none_or(|c| c == '\n')
    }

    fn declares(&self) -> bool {
        DECLARATIONS
            .iter()
            .any(|word| self.sees(word) && self.peek(word.len()).is_alphabetic())
    }

    fn punctuation(&mut self) -> Result<()> {
        #[rustfmt::skip]
        const PAIRS: [(&str, char); 16] = [
            ("**", '^'), (".^", '^'), (".*", '*'), ("./", '/'), ("==", IDENTICAL), (":=", '='),
            ("->", '='), ("<=", '<'), ("=<", '<'), ("<<", '<'), (">=", '>'), (">>", '>'),
            ("..", RANGE), ("&&", '∧'), ("||", '∨'), ("&=", '='),
        ];
        if let Some(&(_, symbol)) = PAIRS.iter().find(|(pair, _)| self.eat(pair)) {
            return self.symbol(symbol);
        }
        let c = self.peek(0);
        self.at += 1;
        match c {
            ' ' | '$' | '∀' => Ok(()),
            _ if c.is_control() && c != '\n' => Err(self.source.error(
                self.span(),
                &format!(
                    "There is an invisible control character here (U+{:04X}). Delete it.",
                    c as u32
                ),
            )),
            // MATLAB's `f = @(x) …`
            '@' if self.peek(0) == '(' => self.symbol(LAMBDA),
            // A statement runs on over a line break inside brackets or after an operator.
            '\n' if !self.open.is_empty() || self.follows("+-*/") => Ok(()),
            '\n' => self.symbol(BREAK),
            // A full stop ends a sentence, unless it starts a method as in `u.diff(x)`.
            '.' if matches!(self.peek(0), ' ' | '\n' | '$' | '\\') => self.symbol(BREAK),
            '"' | '‴' | '⁗' => {
                let primes = if c == '"' {
                    2
                } else {
                    3 + usize::from(c == '⁗')
                };
                (0..primes).try_for_each(|_| self.symbol('\''))
            }
            '\u{307}' | '\u{308}' => (0x306..c as u32).try_for_each(|_| self.symbol(OVERDOT)),
            '!' | '~' if self.tokens.last().is_some_and(|last| !last.ends_operand()) => {
                self.symbol('¬')
            }
            '~' => Ok(()),
            ';' if self.open.iter().any(Option::is_some) => self.symbol(','),
            '∞' => Err(infinite(self.source, self.span())),
            _ if "+-*/^'()[]{}|,;=<>∈√∧∨¬.&_≡…".contains(c) => self.symbol(c),
            _ => {
                let Some([top, bottom]) = vulgar_fraction(c) else {
                    return Err(self.source.fault(
                        self.span(),
                        "is not a character that a problem can use here.",
                    ));
                };
                self.push(Lexeme::Symbol(FRACTION));
                self.push(Lexeme::Number(top));
                self.push(Lexeme::Number(bottom));
                Ok(())
            }
        }
    }
}

pub fn too_deep(source: &Source, span: Span) -> Error {
    source.fault(
        span,
        &format!(
            "is nested too deeply: the limit is {} levels.",
            limits::NESTING
        ),
    )
}

pub fn infinite(source: &Source, span: Span) -> Error {
    source.fault(
        span,
        "is not finite. Cut an infinite interval off at a large number, such as 10.",
    )
}
