//! The power that a circuit computes, whatever its gates.

use std::ops::Range;

use dashu_int::UBig;
use dashu_int::ops::BitTest;
use kashi::{Integer, Options};

use crate::arithmetic::for_each_one;
use crate::multiply::{Unit, windows};
use crate::operation::Batch;
use crate::{Error, signed, unsigned};

/// A base that has an inverse, an odd modulus, and the exponent's length.
#[derive(Clone, Debug)]
pub struct Task {
    pub base: Unit,
    pub modulus: UBig,
    pub exponent_bits: u32,
}

impl Task {
    pub fn new<T: Integer>(
        base: &T,
        modulus: &T,
        exponent_bits: Option<usize>,
    ) -> Result<Self, Error> {
        let modulus = unsigned(modulus).filter(|n| n.bit(0));
        let modulus = modulus.ok_or(Error::Invalid("the modulus must be odd and positive"))?;
        let exponent_bits = match (modulus.bit_len(), exponent_bits) {
            (16_385.., _) => return Err(Error::TooLarge("the modulus has up to 16384 bits")),
            (_, Some(65_537..)) => {
                return Err(Error::TooLarge("the exponent has up to 65536 bits"));
            }
            (_, Some(0)) => return Err(Error::Invalid("the exponent has at least one bit")),
            (bits, given) => given.unwrap_or(2 * bits) as u32,
        };
        Ok(Self { base: Unit::new(&signed(base), &modulus)?, modulus, exponent_bits })
    }

    /// The modulus's length.
    pub fn bits(&self) -> u32 {
        self.modulus.bit_len() as u32
    }

    /// Each window of the exponent's qubits from the lowest, and what a 1 in it multiplies by.
    pub fn multiplications(&self, width: u32) -> impl Iterator<Item = (Range<u32>, Unit)> {
        let raised = move |unit: &Unit| Some(unit.pow(1 << width, &self.modulus));
        windows(&(0..self.exponent_bits), width)
            .zip(std::iter::successors(Some(self.base.clone()), raised))
    }

    /// The exponent, and 64 copies of the basis state that has it in the first qubits.
    pub fn start(&self, exponent: &impl Integer, qubits: u32) -> Result<(UBig, Batch<1>), Error> {
        let exponent = unsigned(exponent)
            .filter(|exponent| exponent.bit_len() <= self.exponent_bits as usize)
            .ok_or(Error::Invalid("the exponent is negative, or longer than its register"))?;
        let mut batch = Batch::zero(qubits);
        for_each_one(&exponent, |at| batch.qubits[at as usize] = [u64::MAX]);
        Ok((exponent, batch))
    }

    /// Tells how many bits of the exponent a run has done.
    pub fn report(&self, done: u32, options: &Options<'_>) {
        options.report(done.into(), Some(self.exponent_bits.into()));
    }
}
