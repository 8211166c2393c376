//! Any modulus, as an odd part and a power of two.

use alloc::vec::Vec;

use super::power_of_two::PowerOfTwo;
use super::{Montgomery, PublicResidue, PublicRing};
use crate::arch::Backend;
use crate::kernel::Name;
use crate::kernel::limb::word;
use crate::method::{self, Monoid, Watch};
use crate::number::{Exponent, Words, limbs};

/// A public, non-zero modulus, set up for powers.
pub struct Modulus {
    n: Words,
    odd: Montgomery,
    pub(super) even: PowerOfTwo,
    /// The low limbs of the inverse of the odd part, for joining the two.
    inverse: Words,
}

/// The monoid of all residues: those of the odd part, beside those of the power of two.
pub type Residues<'a> = (PublicRing<'a>, PowerOfTwo);

/// An element of [`Residues`].
pub type Element = (PublicResidue, Words);

impl Modulus {
    /// Sets up `n`, unless it is zero.
    pub fn new(backend: Backend, n: &[u64]) -> Option<Self> {
        Self::with_odd_part(backend, n, Montgomery::new)
    }

    /// The same, where `set_up` gets the odd part.
    #[inline]
    pub fn with_odd_part(
        backend: Backend,
        n: &[u64],
        set_up: fn(Backend, &[u64]) -> Montgomery,
    ) -> Option<Self> {
        let n = limbs::trim(n);
        let twos = limbs::trailing_zeros(n)?;
        let even = PowerOfTwo { integers: backend.integers(), bits: twos };
        let odd = match twos {
            0 => set_up(backend, n),
            _ => set_up(backend, &limbs::shifted_down(n, twos)),
        };
        Some(Self { n: n.into(), inverse: even.joining_inverse(odd.n()), odd, even })
    }

    /// The modulus, with no zeros on top.
    pub fn n(&self) -> &[u64] {
        &self.n
    }

    /// The arithmetic of the odd part.
    pub fn odd_part(&self) -> &Montgomery {
        &self.odd
    }

    /// The modulus's own arithmetic, if it is odd.
    pub fn as_odd(&self) -> Option<&Montgomery> {
        (self.even.bits == 0).then_some(&self.odd)
    }

    /// The kernel that [`Modulus::pow`] runs on, for a base below the modulus.
    pub fn kernel_name(&self) -> Name {
        if limbs::bit_len(&self.n) <= word::MAX_BITS { word::NAME } else { self.odd.kernel_name() }
    }

    /// `base^exponent` by the fastest method. Variable time.
    pub fn pow(&self, base: &[u64], exponent: Exponent<'_>) -> Words {
        if let Some(power) = word::pow(limbs::trim(base), exponent, &self.n) {
            return Words::resized(&power, self.n.len());
        }
        self.pow_with(base, exponent, |odd| odd.pow(base, exponent))
    }

    /// The most steps that [`Modulus::pow_watched`] counts.
    pub fn steps(&self, exponent: Exponent<'_>) -> u64 {
        let odd = if self.odd.n() == [1] { 0 } else { exponent.bits() };
        (odd + self.even.steps(exponent)) as u64
    }

    /// As [`Modulus::pow`], with progress and cancellation.
    pub fn pow_watched(&self, base: &[u64], exponent: Exponent<'_>, watch: &Watch<'_>) -> Words {
        if watch.is_idle() {
            return self.pow(base, exponent);
        }
        // In registers even the longest exponent takes only seconds, so it is counted at one go.
        if limbs::bit_len(&self.n) <= word::MAX_BITS {
            let goes_on = watch.steps(self.steps(exponent));
            return if goes_on { self.pow(base, exponent) } else { Words::zeros(self.n.len()) };
        }
        self.by_parts(base, exponent, watch, |odd| odd.pow_watched(base, exponent, watch))
    }

    /// `base^exponent`, where `odd_power` computes it modulo the odd part.
    pub fn pow_with(
        &self,
        base: &[u64],
        exponent: Exponent<'_>,
        odd_power: impl FnOnce(&Montgomery) -> Words,
    ) -> Words {
        self.by_parts(base, exponent, &Watch::idle(), odd_power)
    }

    fn by_parts(
        &self,
        base: &[u64],
        exponent: Exponent<'_>,
        watch: &Watch<'_>,
        odd_power: impl FnOnce(&Montgomery) -> Words,
    ) -> Words {
        let odd = match self.odd.n() {
            [1] => Words::zeros(1),
            _ => odd_power(&self.odd),
        };
        self.recombine(odd, || self.even.pow(base, exponent, watch))
    }

    /// The product of each base raised to its exponent. Variable time.
    pub fn multi_pow(&self, terms: &[(&[u64], Exponent<'_>)]) -> Words {
        let mut ring = self.odd.public_ring();
        let entered: Vec<_> = terms.iter().map(|&(base, e)| (ring.enter(base), e)).collect();
        let odd = method::multi_pow(&mut ring, &entered);
        self.recombine(ring.leave(odd), || {
            let mut even = self.even;
            terms.iter().fold(even.identity(), |mut product, &(base, exponent)| {
                even.multiply(&mut product, &self.even.pow(base, exponent, &Watch::idle()));
                product
            })
        })
    }

    /// The monoid in which any method can run.
    pub fn residues(&self) -> Residues<'_> {
        (self.odd.public_ring(), self.even)
    }

    /// The residue of `value`.
    pub fn enter(&self, residues: &mut Residues<'_>, value: &[u64]) -> Element {
        (residues.0.enter(limbs::trim(value)), self.even.enter(value))
    }

    /// The number below the modulus that `element` stands for.
    pub fn leave(&self, residues: &mut Residues<'_>, element: Element) -> Words {
        self.recombine(residues.0.leave(element.0), || element.1)
    }

    /// The number that is `odd` modulo the odd part, and `even()` modulo the power of two.
    pub(super) fn recombine(&self, odd: Words, even: impl FnOnce() -> Words) -> Words {
        if self.even.bits == 0 {
            return odd;
        }
        self.even.join(&even(), &odd, self.odd.n(), &self.inverse, self.n.len())
    }
}
