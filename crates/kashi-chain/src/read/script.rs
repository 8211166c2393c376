//! The scripts of mmcloughlin/addchain: lines of `name = sum`, and then `return sum`.

use std::collections::HashMap;

use super::{ParseChainError, too_long};
use crate::{Chain, MAX_LENGTH};

const MAX_DEPTH: usize = 256;

/// `lines` come with their numbers.
pub fn read<'a>(lines: impl Iterator<Item = (usize, &'a str)>) -> Result<Chain, ParseChainError> {
    let mut parser = Parser {
        chain: Chain::one(),
        names: HashMap::new(),
        line: "",
        number: 0,
        rest: "",
        depth: 0,
    };
    let mut result = None;
    for (number, line) in lines.filter(|(_, line)| !line.trim().is_empty()) {
        (parser.number, parser.line, parser.rest) = (number, line, line);
        if result.is_some() {
            return Err(parser.malformed("nothing may follow the result"));
        }
        result = parser.statement()?;
    }
    let result = result
        .ok_or_else(|| parser.malformed("the script ends without its result; add a `return`"))?;
    let mut chain = parser.chain;
    chain.values.truncate(result + 1);
    chain.steps.truncate(result);
    Ok(chain)
}

/// Each method that reads a value adds its steps, and returns its index in the chain.
struct Parser<'a> {
    chain: Chain,
    names: HashMap<&'a str, usize>,
    line: &'a str,
    number: usize,
    rest: &'a str,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn malformed(&self, cause: &str) -> ParseChainError {
        let column =
            self.line[..self.line.len() - self.rest.trim_start().len()].chars().count() + 1;
        ParseChainError::Malformed(format!("line {}, column {column}: {cause}", self.number))
    }

    fn bad_step(&self, cause: String) -> ParseChainError {
        ParseChainError::BadStep {
            step: self.chain.length() + 1,
            cause: format!("on line {}, {cause}", self.number),
        }
    }

    /// The word or number that comes next, which may be empty.
    fn word(&mut self) -> &'a str {
        self.rest = self.rest.trim_start();
        let end = self.rest.find(|c: char| !c.is_ascii_alphanumeric() && c != '_');
        &self.rest[..end.unwrap_or(self.rest.len())]
    }

    fn take(&mut self, token: &str) -> bool {
        let word = self.word();
        let found = if word.is_empty() { self.rest.starts_with(token) } else { word == token };
        if found {
            self.rest = &self.rest[token.len()..];
        }
        found
    }

    fn expect(&mut self, token: &str) -> Result<(), ParseChainError> {
        if self.take(token) { Ok(()) } else { Err(self.malformed(&format!("expected `{token}`"))) }
    }

    /// Returns the result, if this line gives it.
    fn statement(&mut self) -> Result<Option<usize>, ParseChainError> {
        let name = self.word();
        let assigns = name.starts_with(|c: char| !c.is_ascii_digit())
            && self.rest[name.len()..].trim_start().starts_with('=');
        if assigns && self.names.contains_key(name) {
            return Err(self.malformed("this name is already defined"));
        }
        if self.names.len() > 2 * MAX_LENGTH {
            return Err(self.malformed(&too_long()));
        }
        let _ = if assigns { self.take(name) && self.take("=") } else { self.take("return") };
        let value = self.sum()?;
        if !self.rest.trim().is_empty() {
            return Err(self.malformed("expected `+` or the end of the line"));
        }
        if assigns {
            self.names.insert(name, value);
        }
        Ok((!assigns).then_some(value))
    }

    fn sum(&mut self) -> Result<usize, ParseChainError> {
        let mut sum = self.term()?;
        while self.take("+") || self.take("add") {
            let term = self.term()?;
            self.make_room(1)?;
            sum = self.chain.push(sum, term);
        }
        Ok(sum)
    }

    fn term(&mut self) -> Result<usize, ParseChainError> {
        let doubled = self.take("dbl") || self.take("2") && self.expect("*").map(|()| true)?;
        let atom = self.atom()?;
        let shift = if !doubled && (self.take("<<") || self.take("shl")) {
            self.count()?
        } else {
            doubled.into()
        };
        self.make_room(shift)?;
        Ok((0..shift).fold(atom, |value, _| self.chain.push(value, value)))
    }

    fn make_room(&self, steps: usize) -> Result<(), ParseChainError> {
        if steps > MAX_LENGTH - self.chain.length() {
            Err(self.malformed(&too_long()))
        } else {
            Ok(())
        }
    }

    /// A number as Go writes it. One that is too large for any chain becomes the largest.
    fn count(&mut self) -> Result<usize, ParseChainError> {
        let word = self.word();
        let (digits, radix) = match word.strip_prefix("0x") {
            Some(digits) => (digits, 16),
            None => (word, if word.starts_with('0') { 8 } else { 10 }),
        };
        if digits.is_empty() || !digits.chars().all(|c| c.is_digit(radix)) {
            return Err(self.malformed("expected a whole number"));
        }
        self.take(word);
        Ok(usize::from_str_radix(digits, radix).unwrap_or(usize::MAX))
    }

    fn atom(&mut self) -> Result<usize, ParseChainError> {
        if self.take("(") {
            self.depth += 1;
            if self.depth > MAX_DEPTH {
                return Err(
                    self.malformed("the expression nests deeper than the limit of 256 levels")
                );
            }
            let sum = self.sum()?;
            self.depth -= 1;
            return self.expect(")").map(|()| sum);
        }
        if self.take("[") {
            let index = self.count()?;
            self.expect("]")?;
            return if index <= self.chain.length() {
                Ok(index)
            } else {
                Err(self.bad_step(format!("element [{index}] does not exist yet")))
            };
        }
        let word = self.word();
        if word != "1" && !word.starts_with(|c: char| !c.is_ascii_digit()) {
            return Err(self.malformed("expected 1, a name, [index] or `(`"));
        }
        self.take(word);
        let known = if word == "1" { Some(0) } else { self.names.get(word).copied() };
        known.ok_or_else(|| self.bad_step(format!("`{word:.40}` has not been defined")))
    }
}
