//! Arithmetic on literals. All of the text is checked before any of it is computed.

use dashu_int::IBig;
use kashi::internal::Form;

use super::evaluate::run;
use super::parser::{self, POWER, SUPERSCRIPTS};
use super::{Mistake, Radix, Step, estimate, form};

/// Text that has been checked, and not yet computed.
pub struct Expression {
    /// In postfix order, each with the byte where it was written.
    steps: Vec<(usize, Step)>,
}

impl Expression {
    /// Checks all of `text`.
    pub fn parse(text: &str, radix: Radix) -> Result<Self, Mistake> {
        // Nearly every cell of a long file is bare digits.
        if radix != Radix::Hex && !text.is_empty() && text.bytes().all(|b| b.is_ascii_digit()) {
            return Ok(Self { steps: vec![(0, Step::Push(text.into(), 10))] });
        }
        Ok(Self { steps: parser::parse(text, radix)? })
    }

    /// The text of each, if `text` is a power with no brackets around the whole.
    pub fn base_and_exponent(text: &str, radix: Radix) -> Option<[String; 2]> {
        let steps = Self::parse(text, radix).ok()?.steps;
        let [.., (_, last), (at, Step::Raise)] = &steps[..] else { return None };
        let (base, rest) = text.split_at(*at);
        let exponent = match last {
            Step::Push(digits, _) if rest.starts_with(SUPERSCRIPTS) => digits,
            _ => POWER.iter().find_map(|symbol| rest.strip_prefix(symbol))?,
        };
        Some([base.into(), exponent.into()])
    }

    /// Computes the value.
    pub fn evaluate(&self) -> Result<IBig, Mistake> {
        // One word is within every limit, and a long file may hold millions.
        if let [(_, Step::Push(digits, radix))] = &self.steps[..]
            && let Ok(word) = u64::from_str_radix(digits, *radix)
        {
            return Ok(word.into());
        }
        Ok(run(&self.steps)?.pop().expect("an expression has a value"))
    }

    /// A form that the odd part of the value divides, if it is written as `(k·b^n + c)/d`.
    pub fn form(&self) -> Option<Form> {
        form::of((!self.is_bare()).then_some(&self.steps)?.iter().map(|(_, step)| step))
    }

    /// Whether it is one number, with no operator.
    pub fn is_bare(&self) -> bool {
        self.steps.len() == 1
    }

    /// Whether the last step is a division.
    pub fn is_quotient(&self) -> bool {
        matches!(self.steps.last(), Some((_, Step::Divide)))
    }

    /// The dividend and the divisor, if the last step is a division.
    pub fn quotient(&self) -> Option<Result<(IBig, IBig), Mistake>> {
        let [operands @ .., (_, Step::Divide)] = &self.steps[..] else { return None };
        Some(run(operands).map(|mut stack| (stack.remove(0), stack.remove(0))))
    }

    /// About how long it takes to compute, unless it is a bare number.
    #[inline]
    pub fn seconds(&self) -> Option<f64> {
        (!self.is_bare()).then(|| estimate::of(self.steps.iter().map(|(_, step)| step)).seconds)
    }

    /// About the length of its value.
    pub fn bits(&self) -> u64 {
        estimate::of(self.steps.iter().map(|(_, step)| step)).bits as u64
    }

    /// The digits of the first name of a Fermat number in its `text`.
    pub fn fermat_name<'a>(&self, text: &'a str) -> Option<&'a str> {
        let mut names = self.steps.iter().filter_map(|(at, _)| parser::name_at_start(&text[*at..]));
        names.find(|(letter, _)| *letter == 'F').map(|(_, digits)| digits)
    }
}
