//! The monoid that writes down what it does.

use dashu_int::ops::{BitTest, RemEuclid, UnsignedAbs};
use dashu_int::{IBig, UBig};
use kashi::{Modulus, Monoid, Residue};
use kashi_core::Backend;

use crate::procedure::{Op, Plan, Procedure, climb};
use crate::value::Value;

/// A power of the base that was given, or was reached.
pub struct Power {
    pub exponent: UBig,
    pub value: Value,
    /// The step that made it, and the places of its two factors.
    pub made: Option<(Op, usize, usize)>,
}

impl Power {
    pub fn as_json(&self) -> serde_json::Value {
        serde_json::json!({"exponent": self.exponent.to_string(), "value": self.value.0.to_string()})
    }
}

/// Its elements are places in `powers`. Place 0 is the base, and those that were given come first.
pub struct Calculator {
    pub base: Value,
    pub modulus: Option<Value>,
    pub powers: Vec<Power>,
    /// The place of the power that the steps start from.
    pub start: usize,
    pub result: usize,
}

impl Calculator {
    /// Runs `procedure` from where its author starts.
    pub fn run(procedure: &Procedure, base: IBig, modulus: Option<UBig>) -> Self {
        let (base, modulus) = (Value(base), modulus.map(|modulus| Value(modulus.into())));
        let mut this = Self { base, modulus, powers: Vec::new(), start: 0, result: 0 };
        this.given(1);
        this.result = match &procedure.plan {
            Plan::Climb { start, ops } => {
                let start = if *start == 1 { 0 } else { this.given(*start) };
                this.start = start;
                climb(&mut this, start, &0, ops)
            }
            _ => procedure.pow(&mut this, &0),
        };
        match &this.modulus {
            Some(modulus) => fill_residues(&mut this.powers, modulus),
            None => fill_exactly(&mut this.powers),
        }
        this
    }

    pub fn reduced(&self, value: IBig) -> Value {
        Value(match &self.modulus {
            Some(modulus) => value.rem_euclid(&modulus.0).into(),
            None => value,
        })
    }

    fn given(&mut self, exponent: usize) -> usize {
        let value = self.reduced(self.base.pow(exponent));
        self.powers.push(Power { exponent: exponent.into(), value, made: None });
        self.powers.len() - 1
    }

    /// The value is filled in once all the steps are known.
    fn step(&mut self, op: Op, a: usize, b: usize) -> usize {
        let exponent = &self.powers[a].exponent + &self.powers[b].exponent;
        self.powers.push(Power { exponent, value: Value(IBig::ZERO), made: Some((op, a, b)) });
        self.powers.len() - 1
    }

    /// Each power that a step made, with its place and operation.
    pub fn steps(&self) -> impl DoubleEndedIterator<Item = (usize, Op, &Power)> + Clone {
        self.powers
            .iter()
            .enumerate()
            .filter_map(|(place, power)| Some((place, power.made?.0, power)))
    }

    pub fn count(&self, op: Op) -> usize {
        self.steps().filter(|step| step.1 == op).count()
    }

    pub fn value(&self) -> &Value {
        &self.powers[self.result].value
    }

    /// The base, raised to `exponent`, in writing.
    pub fn power_name(&self, exponent: &impl std::fmt::Display) -> String {
        if *self.base < IBig::ZERO {
            format!("({})^{exponent}", self.base)
        } else {
            format!("{}^{exponent}", self.base)
        }
    }

    /// A long base would crowd the tables, so there it is called x.
    pub fn has_long_base(&self) -> bool {
        self.base.bit_len() > 20
    }

    pub fn name(&self, place: usize) -> String {
        self.name_of(&self.powers[place].exponent)
    }

    pub fn name_of(&self, exponent: &impl std::fmt::Display) -> String {
        if self.has_long_base() { format!("x^{exponent}") } else { self.power_name(exponent) }
    }

    /// How the power at `place` was made, in words.
    pub fn action(&self, place: usize) -> String {
        match self.powers[place].made {
            None => "start".into(),
            Some((Op::Square, a, _)) if a + 1 == place => "square".into(),
            Some((Op::Square, a, _)) => format!("square {}", self.name(a)),
            Some((_, a, b)) if a + 1 == place => format!("× {}", self.name(b)),
            Some((_, a, b)) => format!("{} × {}", self.name(a), self.name(b)),
        }
    }
}

/// The engine's residues make each step far quicker than a product and a division would.
fn fill_residues(powers: &mut [Power], n: &IBig) {
    let modulus = Modulus::new(n).expect("it is positive");
    let mut made: Vec<Residue<'_>> = Vec::new();
    for power in powers {
        let residue = match power.made {
            None => modulus.residue(&power.value.0),
            Some((_, a, b)) if a == b => made[a].square(),
            Some((_, a, b)) => &made[a] * &made[b],
        };
        if power.made.is_some() {
            power.value = Value(residue.to_integer().expect("it holds any number"));
        }
        made.push(residue);
    }
}

fn fill_exactly(powers: &mut [Power]) {
    for place in 0..powers.len() {
        if let Some((_, a, b)) = powers[place].made {
            powers[place].value = Value(product(&powers[a].value, &powers[b].value));
        }
    }
}

/// Factors of two are shifts, so a chessboard's doublings take no multiplying.
fn product(a: &IBig, b: &IBig) -> IBig {
    let [a_twos, b_twos] = [a, b].map(|factor| factor.trailing_zeros().unwrap_or(0));
    let (x, y) = (a.unsigned_abs() >> a_twos, b.unsigned_abs() >> b_twos);
    let integers = Backend::current().integers();
    let odd = if x == y { integers.squared(&x) } else { integers.product(&x, &y) };
    IBig::from_parts(a.sign() * b.sign(), odd << (a_twos + b_twos))
}

impl Monoid for Calculator {
    type Element = usize;

    fn identity(&mut self) -> usize {
        self.given(0)
    }

    fn multiply(&mut self, value: &mut usize, by: &usize) {
        *value = self.step(Op::Multiply, *value, *by);
    }

    fn square(&mut self, value: &mut usize) {
        *value = self.step(Op::Square, *value, *value);
    }
}
