//! Digits that are as wide as statistics allow, and so only almost always give the right product.
//!
//! No size or kernel of that kind leaves this module. A [`Tight`] can only run a checked [`Stretch`].

use alloc::{boxed::Box, sync::Arc};
use core::sync::atomic::{AtomicU32, Ordering::Relaxed};

use super::size::{Rule, Size};
use super::{Wrapping, mclaughlin};
use crate::kernel::fault::{Site, expose};
use crate::kernel::limb::Integers;
use crate::kernel::stretch::{Pace, Sealed, Setback, Stretch, Unchecked};
use crate::kernel::transform::Transforms;
use crate::kernel::{LANES, OwnDigits, VariableTimeKernel, note_use};
use crate::method::Monoid;
use crate::number::Words;
use crate::number::form::Form;

/// The watch trips when a coefficient is further than this from an integer. At ½ it would round wrong.
const LIMIT: f64 = 0.42;

/// As for exact digits, a digit times a word stays below `2^51`.
const MAX_BASE: u64 = 1 << 23;
const MAX_WORD: u64 = (1 << 27) - 1;

/// The largest squared round-off so far, as the top half of its bits. Those are in the order of the numbers.
#[derive(Clone, Default)]
pub struct RoundOff(Arc<AtomicU32>);

impl RoundOff {
    /// Takes the bits of a squared round-off.
    pub fn note(&self, squared: u64) {
        self.0.fetch_max((squared >> 32) as u32, Relaxed);
    }

    fn has_tripped(&self) -> bool {
        let mut reading = [self.0.load(Relaxed).into()];
        expose(Site::Reading, &mut reading);
        reading[0] > const { (LIMIT * LIMIT).to_bits() >> 32 }
    }

    fn kernel(&self, transforms: &Transforms, size: Size) -> Box<dyn Wrapping> {
        let mut kernel = (transforms.weighted)(size);
        kernel.report_to(self.clone());
        kernel
    }
}

/// A kernel with such digits, and the watch on its round-off.
pub struct Tight {
    kernel: Box<dyn VariableTimeKernel>,
    round_off: RoundOff,
}

fn rule(allowance: f64) -> Rule {
    let mut bits = [allowance.to_bits()];
    expose(Site::Allowance, &mut bits);
    Rule { max_base: MAX_BASE, allowance: Some(f64::from_bits(bits[0])) }
}

impl Tight {
    /// For a modulus that divides `form`, if `most_digits` are enough. In a long power, no round-off is expected to
    /// pass the `allowance`.
    pub fn weighted(
        integers: Integers,
        form: Form,
        allowance: f64,
        most_digits: usize,
    ) -> Option<Self> {
        let (transforms, round_off) = (integers.transforms()?, RoundOff::default());
        let size = Size::by(rule(allowance), transforms.lanes, form)
            .filter(|size| size.shape.digits() <= most_digits)?;
        Some(Self { kernel: round_off.kernel(transforms, size), round_off })
    }

    /// The same for any odd `n` that [`mclaughlin`] takes.
    pub fn mclaughlin(integers: Integers, n: &[u64], allowance: f64) -> Option<Self> {
        let (transforms, round_off) = (integers.transforms()?, RoundOff::default());
        let make = |size| round_off.kernel(transforms, size);
        Some(Self { kernel: mclaughlin::by(rule(allowance), integers, n, make)?, round_off })
    }

    /// As [`Stretch::run`].
    pub fn run(
        &self,
        stretch: Stretch<'_>,
        pace: &mut dyn FnMut(u64) -> Pace,
    ) -> Result<Sealed, Setback> {
        note_use(|| self.kernel.layout().name);
        self.round_off.0.store(0, Relaxed);
        let own = self.kernel.own_digits().expect("a transform has its own digits");
        let scratch = Words::zeros(self.kernel.layout().scratch);
        stretch.run(&mut Residues { tight: self, own, n: stretch.problem.n(), scratch }, pace)
    }
}

struct Residues<'a> {
    tight: &'a Tight,
    own: &'a dyn OwnDigits,
    n: &'a [u64],
    scratch: Words,
}

impl Monoid for Residues<'_> {
    type Element = Words;

    fn identity(&mut self) -> Words {
        self.enter(&[1])
    }

    fn multiply(&mut self, value: &mut Words, by: &Words) {
        self.tight.kernel.multiply_public(value, by, &mut self.scratch);
    }

    fn square(&mut self, value: &mut Words) {
        self.tight.kernel.square_public(value, &mut self.scratch);
    }
}

impl Unchecked for Residues<'_> {
    fn enter(&mut self, value: &[u64]) -> Words {
        let mut residue = Words::zeros(self.tight.kernel.layout().words);
        self.own.enter(&mut residue, 0, value);
        residue
    }

    fn leave(&mut self, value: Words) -> Words {
        self.own.leave(&value, 0, self.n)
    }

    fn max_word(&self) -> u64 {
        MAX_WORD
    }

    fn scale(&mut self, value: &mut Words, word: u64) {
        self.own.scale(value, &[word as u32; LANES]);
    }

    fn has_tripped(&self) -> bool {
        self.tight.round_off.has_tripped()
    }

    fn words(value: &mut Words) -> &mut [u64] {
        value
    }
}
