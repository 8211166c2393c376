//! What powers are for, on numbers that a student can follow. Each topic checks its inputs, runs the binary
//! method in a monoid that writes down its steps, and gives both a lesson and an exercise.

mod curve;
mod diffie_hellman;
mod fermat;
mod fibonacci;
mod miller_rabin;
mod points;
mod power;
mod rsa;
mod sheet;

use std::collections::BTreeMap;

use dashu_int::IBig;
use dashu_int::ops::BitTest;
use kashi_prime::{Evidence, Verdict};

use sheet::{Dice, Exercise};
pub use sheet::{MAX_EXERCISES, Sheet};

use crate::picture::Picture;
use crate::report::{Json, Page};
use crate::value::Value;
use crate::{Report, signed};

/// Longer numbers could take more steps than are shown.
const MAX_BITS: usize = 512;

/// Numbers, by the names of a topic's inputs.
pub type Inputs = BTreeMap<&'static str, IBig>;

/// Why there is no lesson.
#[derive(Clone, Debug)]
pub struct Refusal {
    /// The input to change.
    pub input: &'static str,
    /// What is wrong with it, and why that matters.
    pub message: String,
}

fn refuse<T>(input: &'static str, message: impl Into<String>) -> Result<T, Refusal> {
    Err(Refusal { input, message: message.into() })
}

/// The subject of a lesson, or of exercises.
#[derive(Clone, Copy, Debug)]
pub struct Topic {
    /// What the command calls it.
    pub name: &'static str,
    /// The name of each input, and any value that it has when it is not given.
    pub inputs: &'static [(&'static str, Option<u8>)],
    heading: &'static str,
    work: fn(&Inputs) -> Result<(Report, Exercise), Refusal>,
    /// Inputs, in order, that suit pencil and paper. Nothing means that it must be tried again.
    draw: fn(&mut Dice) -> Option<Vec<u64>>,
}

/// The topics of exercises.
pub const TOPICS: &[Topic] = &[
    power::TOPIC,
    fermat::TOPIC,
    miller_rabin::TOPIC,
    rsa::TOPIC,
    diffie_hellman::TOPIC,
    curve::TOPIC,
    fibonacci::TOPIC,
];

/// Those that have a lesson. A power alone has its explanation.
pub const LESSONS: &[Topic] = TOPICS.split_at(1).1;

impl Topic {
    /// The lesson on these numbers.
    pub fn teach(&self, mut inputs: Inputs) -> Result<Report, Refusal> {
        for &(name, usual) in self.inputs {
            if let Some(usual) = usual {
                inputs.entry(name).or_insert(usual.into());
            }
            if inputs.get(name).is_some_and(|number| number.bit_len() > MAX_BITS) {
                return refuse(
                    name,
                    format!(
                        "a lesson shows every step, so its numbers may have up to {MAX_BITS} bits"
                    ),
                );
            }
        }
        Ok((self.work)(&inputs)?.0)
    }
}

fn given(inputs: &Inputs, name: &'static str) -> Result<IBig, Refusal> {
    inputs
        .get(name)
        .map_or(refuse(name, "this lesson needs a number here"), |number| Ok(number.clone()))
}

/// Why `n` is not prime, unless it is.
fn flaw(n: &IBig) -> Option<String> {
    match kashi_prime::baillie_psw(n) {
        Verdict::Prime | Verdict::ProbablePrime => None,
        Verdict::Composite(Evidence::Factor(factor)) => {
            Some(format!("{n} = {factor} × {} is not prime", n / signed(&factor)))
        }
        _ => Some(format!("{n} is not prime")),
    }
}

/// An input that must be prime, for this `reason`.
fn prime(inputs: &Inputs, name: &'static str, reason: &str) -> Result<IBig, Refusal> {
    let n = given(inputs, name)?;
    let Some(flaw) = flaw(&n) else { return Ok(n) };
    let next = kashi_prime::next_prime(&n.max(4.into())).expect("it is short enough");
    refuse(name, format!("{flaw}. {reason}. Try {next}"))
}

/// Numbers in JSON are decimal strings.
fn decimal(number: &impl std::fmt::Display) -> serde_json::Value {
    number.to_string().into()
}

/// The JSON has every input too, and names a modulus as the other commands do.
fn report(
    title: String,
    page: Page,
    picture: Picture,
    inputs: &Inputs,
    mut json: serde_json::Value,
) -> Report {
    for (&name, number) in inputs {
        json[if name == "mod" { "modulus" } else { name }] = decimal(number);
    }
    Report { title, blocks: page.0, picture: Some(picture), json: Json::now(json) }
}

/// A number that may be huge, for a sentence or a cell.
fn shown(number: &IBig) -> Value {
    Value(number.clone())
}
