//! One modular power from left to right, as every lesson shows it.

use std::collections::HashSet;

use dashu_int::ops::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};
use serde_json::json;

use super::sheet::{Dice, Exercise};
use super::{Inputs, Refusal, Topic, decimal, given, report};
use crate::calculator::Calculator;
use crate::picture::Picture;
use crate::procedure::Op;
use crate::report::{Block, Page, Row, Table, row};
use crate::{Method, Procedure, Report, diagram};

pub const TOPIC: Topic = Topic {
    name: "power",
    inputs: &[("base", None), ("exponent", None), ("modulus", None)],
    heading: "Square and multiply",
    work,
    draw,
};

/// How to read the table.
pub const RULE: &str = "The first bit gives the base. For each later bit, square, and if the bit is 1, multiply by the base too. \
    Keep only the remainder of each product.";

/// The binary method for an exponent that is not negative.
pub fn procedure(exponent: &IBig) -> Procedure {
    Method::LeftToRight.procedure(exponent).expect("it takes any such exponent")
}

/// The bit that each step reads, from the start. A multiplication reads none.
pub fn bits_read(exponent: &UBig) -> impl Iterator<Item = &'static str> {
    let later = (0..exponent.bit_len().saturating_sub(1)).rev();
    ["1"].into_iter().chain(
        later.flat_map(|rank| if exponent.bit(rank) { &["1", ""][..] } else { &["0"] }).copied(),
    )
}

pub struct Power(pub Calculator);

impl Power {
    /// The exponent and the modulus are positive.
    pub fn new(base: &IBig, exponent: &IBig, modulus: &IBig) -> Self {
        Self(Calculator::run(&procedure(exponent), base.clone(), Some(modulus.unsigned_abs())))
    }

    pub fn value(&self) -> &IBig {
        self.0.value()
    }

    fn exponent(&self) -> &UBig {
        &self.0.powers[self.0.result].exponent
    }

    fn modulo(&self) -> String {
        format!("mod {}", self.0.modulus.as_ref().expect("it has one"))
    }

    /// Such as `2^10 mod 1000`.
    pub fn question(&self) -> String {
        format!("{} {}", self.0.power_name(self.exponent()), self.modulo())
    }

    pub fn equation(&self) -> String {
        format!("{} = {}", self.question(), self.value())
    }

    pub fn in_binary(&self) -> String {
        let naming = if self.0.has_long_base() {
            format!("Call the base x = {}. ", self.0.base)
        } else {
            String::new()
        };
        format!("{naming}In binary, {0} is {0:b}.", self.exponent())
    }

    /// Each step, with its product before that is reduced.
    pub fn table(&self) -> Table {
        let (work, powers) = (&self.0, &self.0.powers);
        let rows = powers.iter().zip(bits_read(self.exponent())).enumerate().map(
            |(place, (power, bit))| {
                let (action, product) = match power.made {
                    None => ("start", work.base.0.clone()),
                    Some((op, a, b)) => (
                        if op == Op::Square { "square" } else { "multiply" },
                        &powers[a].value.0 * &powers[b].value.0,
                    ),
                };
                row![Some(place); bit, action, work.name(place), product, power.value]
            },
        );
        Table::new(&["bit", "do", "power", "product", &self.modulo()], rows)
    }

    /// The same for a reader to open. Its rows are not those of the picture.
    pub fn details(&self) -> Block {
        let mut table = self.table();
        table.rows = table.rows.into_iter().map(|row| Row { places: None, ..row }).collect();
        Block::Details(
            format!("The steps of {}", self.question()),
            vec![Block::Paragraph(self.in_binary()), Block::Table(table)],
        )
    }

    pub fn picture(&self) -> Picture {
        Picture::Chain(diagram::chain(Method::LeftToRight, &self.0))
    }

    pub fn steps_as_json(&self) -> serde_json::Value {
        let step = |(_, op, power): (_, _, &crate::calculator::Power)| {
            let mut step = power.as_json();
            step["op"] = if op == Op::Square { "square" } else { "multiply" }.into();
            step
        };
        self.0.steps().map(step).collect()
    }
}

/// Whether no step of this power gives 1, −1 or an earlier value, but perhaps the last. Otherwise it is a dull exercise.
pub fn is_varied([base, exponent, modulus]: [u64; 3]) -> bool {
    let powers = Power::new(&base.into(), &exponent.into(), &modulus.into()).0.powers;
    let mut seen = HashSet::from([1, modulus - 1].map(IBig::from));
    powers.into_iter().rev().skip(1).all(|power| seen.insert(power.value.0))
}

fn work(inputs: &Inputs) -> Result<(Report, Exercise), Refusal> {
    let power = Power::new(
        &given(inputs, "base")?,
        &given(inputs, "exponent")?,
        &given(inputs, "modulus")?,
    );
    let exercise = Exercise {
        question: format!("Find {}. {}", power.question(), power.in_binary()),
        tables: vec![power.table()],
        answer: format!("{}.", power.equation()),
    };
    let json = json!({"result": decimal(power.value())});
    Ok((report(power.question(), Page::default(), power.picture(), inputs, json), exercise))
}

fn draw(dice: &mut Dice) -> Option<Vec<u64>> {
    let inputs = [dice.roll(2..=12), dice.roll(18..=54), dice.prime(23..=59)?];
    is_varied(inputs).then(|| inputs.into())
}
