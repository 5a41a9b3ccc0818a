//! From characters to tokens.

use super::characters::{dotted, fold, is_greek, subscript, superscript, vulgar_fraction};
use super::token::{BREAK, FRACTION, IDENTICAL, Lexeme, ON, OVERDOT, RANGE, Token};
use crate::error::{Error, Result};
use crate::limits;
use crate::source::{Source, Span};

/// Prefixes that are dropped, as in `np.sin`.
const MODULES: [&str; 12] = [
    "np", "numpy", "math", "Math", "sp", "sym", "sympy", "scipy", "special", "torch", "jnp", "tf",
];
/// Words that start a line of a script that says nothing about the problem.
const DECLARATIONS: [&str; 3] = ["syms ", "import ", "from "];
/// The characters that may stand before a setting's colon.
const LONGEST_KEY: usize = 32;

pub struct Lexer<'a> {
    pub source: &'a Source<'a>,
    /// Folded characters, with their bytes in the text.
    chars: Vec<(char, Span)>,
    pub at: usize,
    /// Where the token in hand starts.
    start: usize,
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

    fn sees(&self, text: &str) -> bool {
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

    fn all_closed(&self) -> Result<()> {
        match self.open.iter().flatten().next() {
            Some(&span) => Err(self
                .source
                .fault(span, "opens a bracket that is never closed.")),
            None => Ok(()),
        }
    }

    fn token(&mut self) -> Result<()> {
        let c = self.peek(0);
        let starts_line = self.at == 0
            || self.chars[..self.at]
                .iter()
                .rev()
                .map(|&(c, _)| c)
                .find(|&c| c != ' ' || self.peek(0) == ' ')
                .is_none_or(|c| c == '\n');
        let starts_statement = starts_line || self.follows(",;");
        if c == '#' || c == '%' || self.sees("//") {
            self.take_while(|_| true);
        } else if self.eat("(*") {
            while self.at < self.chars.len() && !self.eat("*)") {
                self.at += 1;
            }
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
            ' ' | '$' => Ok(()),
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
            '!' | '~'
                if self.tokens.last().is_some_and(|last| {
                    last.name().is_none() && last.number().is_none() && !last.closes()
                }) =>
            {
                self.symbol('¬')
            }
            '~' => Ok(()),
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

    /// The length of the `N x` in `N x: 20`, if a setting starts here.
    fn key_length(&self) -> Option<usize> {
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

    fn key(&mut self, length: usize) -> Result<()> {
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

    fn number(&mut self) -> Result<()> {
        let is_digit = |c: char| c.is_ascii_digit();
        let mut digits = self.take_while(is_digit);
        if !self.sees("..") && self.eat(".") {
            digits = format!("{digits}.{}", self.take_while(is_digit));
        }
        // Fortran writes 1d-3, and Wolfram 1*^-3.
        let marker = match self.peek(0) {
            'e' | 'E' => 1,
            'd' | 'D' if matches!(self.peek(1), '-' | '+' | '0') => 1,
            _ if self.sees("*^") => 2,
            _ => 0,
        };
        let signed = usize::from(matches!(self.peek(marker), '-' | '+'));
        if marker > 0 && is_digit(self.peek(marker + signed)) {
            let sign = if self.peek(marker) == '-' { "-" } else { "" };
            self.at += marker + signed;
            digits = format!("{digits}e{sign}{}", self.take_while(is_digit));
        }
        if self.peek(0) == '.' && is_digit(self.peek(1)) {
            self.take_while(|c| c == '.' || c.is_ascii_digit());
            return Err(self.source.fault(self.span(), "is not a number."));
        }
        let value = digits.parse::<f64>().ok().filter(|value| value.is_finite());
        let too_large = || {
            self.source
                .fault(self.span(), "is too large to be a finite number.")
        };
        self.push(Lexeme::Number(value.ok_or_else(too_large)?));
        Ok(())
    }

    /// A run of raised characters is an exponent in braces.
    fn superscript(&mut self) -> Result<()> {
        let run = self.take_while(|c| superscript(c).is_some());
        self.symbol('^')?;
        self.symbol('{')?;
        let mut raised = run.chars().filter_map(superscript).peekable();
        while let Some(c) = raised.next() {
            if let Some(mut value) = c.to_digit(10).map(f64::from) {
                while let Some(digit) = raised.next_if(char::is_ascii_digit) {
                    value = 10.0 * value + f64::from(digit as u8 - b'0');
                }
                self.push(Lexeme::Number(value.min(f64::MAX)));
            } else if c.is_alphabetic() {
                self.push(Lexeme::Name(c.into()));
            } else {
                self.symbol(c)?;
            }
        }
        self.symbol('}')
    }

    fn word(&mut self) {
        let c = self.peek(0);
        self.at += 1;
        if let Some((letter, dots)) = dotted(c) {
            self.dots = dots;
            return self.name(letter.into());
        }
        // A Greek letter is a whole name, so that εu is a product.
        let rest = match c {
            '∂' | '∇' | 'Δ' | 'π' => String::new(),
            _ if is_greek(c) => self.take_while(|c| c.is_ascii_digit()),
            _ => self.take_while(|c| c.is_ascii_alphanumeric() || ('à'..='û').contains(&c)),
        };
        let word = format!("{c}{rest}");
        if MODULES.contains(&word.as_str()) && self.peek(0) == '.' && self.peek(1).is_alphabetic() {
            self.at += 1;
            return;
        }
        match word.to_ascii_lowercase().as_str() {
            "in" if word != "In" => self.push(Lexeme::Symbol('∈')),
            "on" => self.push(Lexeme::Symbol(ON)),
            "and" => self.push(Lexeme::Symbol('∧')),
            "or" => self.push(Lexeme::Symbol('∨')),
            "not" => self.push(Lexeme::Symbol('¬')),
            _ => self.name(word),
        }
    }

    /// Finishes a name whose stem has been read.
    pub fn name(&mut self, mut name: String) {
        loop {
            let lowered = self.take_while(|c| subscript(c).is_some());
            let mut part: String = lowered.chars().filter_map(subscript).collect();
            if part.is_empty() && self.eat("_") {
                part = self.latex_subscript();
            }
            if part.is_empty() {
                break;
            }
            name = name + "_" + &part;
        }
        self.push(Lexeme::Name(name));
        for _ in 0..std::mem::take(&mut self.dots) {
            self.push(Lexeme::Symbol(OVERDOT));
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
