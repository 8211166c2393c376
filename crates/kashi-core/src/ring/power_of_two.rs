//! Arithmetic modulo a power of two. Variable time.

use crate::kernel::limb::Integers;
use crate::method::{self, Monoid, Watch, Watched};
use crate::number::{Exponent, Words, big, limbs};

/// The integers modulo `2^bits`. An element has whole limbs, and its bits beyond those mean nothing.
#[derive(Clone, Copy)]
pub struct PowerOfTwo {
    pub(crate) integers: Integers,
    pub(crate) bits: usize,
}

impl PowerOfTwo {
    #[inline]
    pub(crate) fn enter(self, value: &[u64]) -> Words {
        Words::resized(value, self.bits.div_ceil(64))
    }

    /// Clears the bits that mean nothing.
    fn trim(self, value: &mut [u64]) {
        if let Some(top) = value.last_mut() {
            *top &= u64::MAX >> (self.bits.wrapping_neg() % 64);
        }
    }

    /// The inverse of `value`, if it has one.
    #[inline]
    pub(crate) fn inverse(self, value: &[u64]) -> Option<Words> {
        match self.enter(value) {
            value if self.bits == 0 => Some(value),
            value => (value[0] % 2 == 1).then(|| self.integers.invert_low(&value)),
        }
    }

    /// How many low bits of a long exponent are taken by squaring, before the binomial theorem.
    fn split(self) -> usize {
        self.bits.isqrt() * 3 / 2
    }

    /// The most steps that [`Self::pow`] counts.
    pub(crate) fn steps(self, exponent: Exponent<'_>) -> usize {
        match self.split() {
            split if exponent.bits() <= 2 * split => exponent.bits(),
            split => split + self.bits / (split + 2),
        }
    }

    /// `base^exponent`, in about `4·√bits` multiplications however long the exponent is.
    pub(crate) fn pow(self, base: &[u64], exponent: Exponent<'_>, watch: &Watch<'_>) -> Words {
        let (base, is_odd) = (self.enter(base), base.first().is_some_and(|low| low % 2 == 1));
        if !is_odd && exponent.bits() > self.bits.ilog2() as usize + 1 {
            return self.enter(&[]);
        }
        let (split, mut watched) = (self.split(), Watched::new(self, watch));
        if !is_odd || exponent.bits() <= 2 * split {
            return method::left_to_right(&mut watched, &base, exponent);
        }
        // After `split` squarings an odd base is 1 modulo 2^(split + 2), and the binomial theorem
        // takes it through the rest of the exponent. Its order divides 2^bits.
        let (mut power, mut square) = (self.enter(&[1]), base);
        for index in 0..split {
            if exponent.bit(index) {
                watched.multiply(&mut power, &square);
            }
            watched.square(&mut square);
        }
        square[0] ^= 1;
        self.trim(&mut square);
        if let Some(zeros) = limbs::trailing_zeros(&square).filter(|_| !watch.is_stopped()) {
            let rest = limbs::shifted_down(&self.enter(exponent.limbs()), split);
            self.times(&mut power, &self.binomial(&square, self.bits / zeros, &rest, watch));
        }
        power
    }

    /// `(1 + u)^exponent`, where the powers of `u` vanish after so many `terms`. It is Horner's rule on
    /// `1 + e·u/1·(1 + (e − 1)·u/2·(1 + …))`. Each divisor's twos come out of `u`, which must have enough,
    /// and its odd part joins one denominator.
    fn binomial(self, u: &[u64], terms: usize, exponent: &Words, watch: &Watch<'_>) -> Words {
        let terms = match *limbs::trim(exponent) {
            [] => 0,
            [exponent] => exponent.min(terms as u64),
            _ => terms as u64,
        };
        let (mut numerator, mut denominator) = (self.enter(&[1]), self.enter(&[1]));
        for index in (1..=terms).rev().take_while(|_| watch.step()) {
            let (twos, mut factor) = (index.trailing_zeros(), exponent.clone());
            limbs::subtract_word(&mut factor, index - 1);
            self.times(&mut numerator, &factor);
            self.times(&mut numerator, &limbs::shifted_down(u, twos as usize));
            limbs::multiply_by_word(&mut denominator, index >> twos);
            limbs::add_masked(&mut numerator, &denominator, u64::MAX);
        }
        self.times(&mut numerator, &self.integers.invert_low(&denominator));
        numerator
    }

    /// What [`Self::join`] needs of the inverse of `odd_part`: all of it if both parts are long, and
    /// otherwise one limb.
    #[inline]
    pub(crate) fn joining_inverse(self, odd_part: &[u64]) -> Words {
        /// From so many limbs, two whole products are quicker than rows.
        const LONG: usize = 64;
        match self.bits.div_ceil(64).min(odd_part.len()) {
            ..LONG => Words::from(&[limbs::inverse(odd_part[0])][..]),
            _ => self.integers.invert_low(&self.enter(odd_part)),
        }
    }

    /// The number of `len` limbs that is `even` modulo this, and `odd` modulo `odd_part`. It is `odd` plus
    /// a multiple of the odd part.
    pub(crate) fn join(
        self,
        even: &[u64],
        odd: &[u64],
        odd_part: &[u64],
        inverse: &[u64],
        len: usize,
    ) -> Words {
        if let &[inverse] = inverse {
            return self.join_by_rows(even, odd, odd_part, inverse, len);
        }
        let mut times = Words::from(even);
        limbs::subtract(&mut times, &self.enter(odd));
        self.times(&mut times, inverse);
        self.trim(&mut times);
        let product = self.integers.product(&big::from_limbs(&times), &big::from_limbs(odd_part));
        let mut value = Words::resized(&big::limbs(&product), len);
        let (low, high) = value.split_at_mut(odd.len());
        limbs::add_word(high, limbs::add_masked(low, odd, u64::MAX));
        value
    }

    /// As in REDC, each row sets one more low limb. A backend's quick row subtracts, so the sum is
    /// kept complemented.
    fn join_by_rows(
        self,
        even: &[u64],
        odd: &[u64],
        odd_part: &[u64],
        inverse: u64,
        len: usize,
    ) -> Words {
        let (mut value, subtract) = (Words::resized(odd, len), self.integers.subtract_multiple());
        let sum = &mut *value;
        sum.iter_mut().for_each(|limb| *limb = !*limb);
        for (place, &wanted) in even.iter().enumerate() {
            let mask = u64::MAX >> (64 * (place + 1)).saturating_sub(self.bits);
            let times = wanted.wrapping_sub(!sum[place]).wrapping_mul(inverse) & mask;
            let (row, above) = sum[place..].split_at_mut(odd_part.len());
            limbs::subtract_word(above, subtract(row, odd_part, times));
        }
        sum.iter_mut().for_each(|limb| *limb = !*limb);
        value
    }

    /// `value *= by`.
    #[inline]
    pub(crate) fn times(self, value: &mut [u64], by: &[u64]) {
        self.integers.multiply_low(value, Some(by));
    }
}

impl Monoid for PowerOfTwo {
    type Element = Words;

    fn identity(&mut self) -> Words {
        self.enter(&[1])
    }

    #[inline]
    fn multiply(&mut self, value: &mut Words, by: &Words) {
        self.times(value, by);
    }

    #[inline]
    fn square(&mut self, value: &mut Words) {
        self.integers.multiply_low(value, None);
    }
}
