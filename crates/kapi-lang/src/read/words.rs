//! Lexing numbers and names.

use super::characters::{dotted, is_greek, subscript, superscript};
use super::lexer::Lexer;
use super::token::{Lexeme, ON, OVERDOT};
use crate::error::Result;

/// Prefixes that are dropped, as in `np.sin`.
const MODULES: [&str; 12] = [
    "np", "numpy", "math", "Math", "sp", "sym", "sympy", "scipy", "special", "torch", "jnp", "tf",
];

impl Lexer<'_> {
    pub fn number(&mut self) -> Result<()> {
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
        if (self.sees(" e-") || self.sees(" e+")) && is_digit(self.peek(3)) {
            self.source.warn(self.span(), "is read as a multiple of e. For a power of ten, leave out the space before the `e`.");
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
        self.times_power_of_ten()
    }

    /// The x of `5 x 10^-2` is a times sign.
    fn times_power_of_ten(&mut self) -> Result<()> {
        let after_number = self.at;
        self.take_while(|c| c == ' ');
        if self.eat("x") || self.eat("X") {
            self.take_while(|c| c == ' ');
            if self.sees("10") && (self.peek(2) == '^' || superscript(self.peek(2)).is_some()) {
                self.start = after_number;
                return self.symbol('*');
            }
        }
        self.at = after_number;
        Ok(())
    }

    /// A run of raised characters is an exponent in braces.
    pub fn superscript(&mut self) -> Result<()> {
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

    pub fn word(&mut self) {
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
