//! Arithmetic modulo an odd number, in the form that its kernel keeps.

use core::marker::PhantomData;

use super::constants::Constants;
use super::scaling::Scaler;
use super::timing::{Public, Secret, Timing};
use crate::kernel::{LANES, Layout, OwnDigits, note_use};
use crate::method::{self, ConstantTime, Monoid, Tables};
use crate::number::{Exponent, Words, gcd, limbs, modular};

/// A ring whose timing may reveal its values. The methods for secrets refuse it:
///
/// ```compile_fail,E0277
/// let modulus = kashi_core::OddModulus::new(kashi_core::Backend::current(), &[7]);
/// let mut ring = modulus.public_ring();
/// let base = ring.enter(&[2]);
/// kashi_core::method::secret_window(&mut ring, &base, 2, 2, |_| 3);
/// ```
///
/// And it refuses a secret residue:
///
/// ```compile_fail,E0308
/// let modulus = kashi_core::OddModulus::new(kashi_core::Backend::current(), &[7]);
/// let secret = modulus.for_secrets().ring().enter(&[2]);
/// modulus.public_ring().leave(secret);
/// ```
pub type PublicRing<'a> = Ring<'a, Public>;

/// A ring whose timing reveals only lengths.
pub type SecretRing<'a> = Ring<'a, Secret>;

/// An element of a [`PublicRing`].
pub type PublicResidue = OddResidue<Public>;

/// An element of a [`SecretRing`].
pub type SecretResidue = OddResidue<Secret>;

/// A number in a kernel's form. It means something only to the modulus that made it.
pub struct OddResidue<T>(pub(super) Words, PhantomData<T>);

impl<T> OddResidue<T> {
    #[inline]
    pub(super) fn new(words: Words) -> Self {
        Self(words, PhantomData)
    }
}

impl<T> Clone for OddResidue<T> {
    #[inline]
    fn clone(&self) -> Self {
        Self::new(self.0.clone())
    }
}

/// A modulus with scratch space to compute in.
pub struct Ring<'a, T: Timing> {
    kernel: T::Kernel<'a>,
    constants: &'a Constants,
    scratch: Words,
}

impl<'a, T: Timing> Ring<'a, T> {
    #[inline]
    pub(super) fn new(kernel: T::Kernel<'a>, constants: &'a Constants) -> Self {
        note_use(|| constants.layout.name);
        Self { kernel, constants, scratch: Words::zeros(constants.layout.scratch) }
    }

    /// The base-two logarithm of `R`.
    #[cfg(feature = "probe")]
    pub fn radix_bits(&self) -> usize {
        self.constants.layout.radix_bits()
    }

    /// The residue that the kernel stores as the number `stored`, which is below the modulus.
    #[inline]
    pub fn stored_as(&self, stored: &[u64]) -> OddResidue<T> {
        let Some(own) = T::own_digits(self.kernel) else {
            return OddResidue::new(self.constants.digits(stored, 0));
        };
        let mut residue = self.zero();
        own.enter(&mut residue.0, 0, stored);
        residue
    }

    #[inline]
    fn multiply_words(&mut self, value: &mut [u64], by: &[u64]) {
        T::multiply(self.kernel, value, by, &mut self.scratch);
        T::check(self.kernel, self.constants, value);
    }

    /// The residue of `value`, which may be of any length.
    pub fn enter(&mut self, value: &[u64]) -> OddResidue<T> {
        let Constants { layout, r_squared, .. } = self.constants;
        let mut residue: Option<OddResidue<T>> = None;
        if layout.is_plain {
            return self.enter_plain(value);
        }
        // Horner's rule in base R.
        for low in (0..(64 * value.len()).max(1)).step_by(layout.radix_bits()).rev() {
            let mut next = OddResidue::new(self.constants.digits(value, low));
            self.multiply_words(&mut next.0, r_squared);
            if let Some(higher) = &mut residue {
                self.multiply_words(&mut higher.0, r_squared);
                self.add(&mut next, higher);
            }
            residue = Some(next);
        }
        residue.unwrap_or_else(|| self.zero())
    }

    /// Only kernels for public values are plain.
    fn enter_plain(&mut self, value: &[u64]) -> OddResidue<T> {
        let n = &self.constants.n;
        if value.len() <= n.len() + 1 || n.len() == 1 {
            return self.stored_as(&modular::of(value, n));
        }
        // Horner's rule, in a base that is below the modulus, so that the kernel does the dividing.
        let (mut base, mut sum) = (Words::zeros(n.len()), self.zero());
        base[n.len() - 1] = 1;
        let base = self.stored_as(&base);
        for part in value.chunks(n.len() - 1).rev() {
            self.multiply(&mut sum, &base);
            self.add(&mut sum, &self.stored_as(part));
        }
        sum
    }

    /// The number below the modulus that `residue` stands for, in as many limbs as the modulus.
    pub fn leave(&mut self, mut residue: OddResidue<T>) -> Words {
        let Constants { layout, n, .. } = self.constants;
        if let Some(own) = T::own_digits(self.kernel) {
            return own.leave(&residue.0, 0, n);
        }
        if layout.is_plain {
            return residue.0;
        }
        // A kernel with headroom leaves a small multiple of n in its result. So the result is made
        // 2^64 times too large, and dividing that out by a step of REDC removes the multiple.
        let scale: &[u64] = if layout.headroom == 0 { &[1] } else { &[0, 1] };
        self.multiply(&mut residue, &OddResidue::new(self.constants.digits(scale, 0)));
        if layout.headroom == 0 {
            return residue.0;
        }
        let mut scaled = Words::zeros(n.len() + 1);
        limbs::join(&mut scaled, &residue.0, layout.digit_bits);
        limbs::redc_step(&mut scaled, n)
    }

    /// The residue of 0.
    pub fn zero(&self) -> OddResidue<T> {
        OddResidue::new(Words::zeros(self.constants.layout.words))
    }

    /// `value += by`.
    pub fn add(&mut self, value: &mut OddResidue<T>, by: &OddResidue<T>) {
        T::add(self.kernel, self.constants, &mut value.0, &by.0, false);
    }

    /// `value += value`.
    pub fn double(&mut self, value: &mut OddResidue<T>) {
        self.add(value, &value.clone());
    }

    /// `value −= by`.
    pub fn subtract(&mut self, value: &mut OddResidue<T>, by: &OddResidue<T>) {
        T::add(self.kernel, self.constants, &mut value.0, &by.0, true);
    }

    /// What [`Self::scale`] needs. The modulus must be public.
    pub(super) fn scaler(&self) -> Scaler<'a> {
        Scaler::new(self.constants)
    }

    /// `value *= word`, in linear time.
    #[inline]
    pub(super) fn scale(&self, value: &mut OddResidue<T>, word: u64, scaler: &Scaler<'_>) {
        let is_negative = scaler.scale(&mut value.0, word);
        self.constants.add_ceiling::<T>(&mut value.0, is_negative);
    }
}

impl SecretRing<'_> {
    /// `number·by` as a number below the modulus, as `number` is. Neither enters or leaves Montgomery's
    /// form, so this takes one product. The modulus must be public, and have at least 128 bits.
    pub fn plain_product(&mut self, number: &[u64], by: &SecretResidue) -> Words {
        let (Constants { layout, n, .. }, mut product) = (self.constants, self.stored_as(number));
        self.multiply(&mut product, by);
        // Modulo the ceiling, this is 2^headroom times the remainder modulo n.
        self.scale(&mut product, 1 << layout.headroom, &self.scaler());
        let mut scaled = Words::zeros(n.len() + 1);
        limbs::join(&mut scaled, &product.0, layout.digit_bits);
        Words::from(&limbs::shifted_down(&scaled, layout.headroom)[..n.len()])
    }
}

/// For work that stays outside Montgomery's form.
impl<'a> PublicRing<'a> {
    pub(super) fn n(&self) -> &'a [u64] {
        &self.constants.n
    }

    /// The residue that the kernel stores as `value` modulo `n`. It stands for `value/R`.
    pub(super) fn unscaled(&self, value: &[u64]) -> PublicResidue {
        match limbs::compare_vartime(value, self.n()).is_lt() {
            true => self.stored_as(value),
            false => self.stored_as(&modular::of(value, self.n())),
        }
    }

    /// The reverse of [`Self::unscaled`], in as many limbs as the modulus.
    pub(super) fn stored(&self, residue: &PublicResidue) -> Words {
        self.kernel.stored(self.constants, &residue.0)
    }

    pub(super) fn own_digits(&self) -> Option<&'a dyn OwnDigits> {
        Public::own_digits(self.kernel)
    }

    /// `value/2^times` modulo `n`, for a `value` below it and `times` from 1. Each product divides by `R`.
    pub(super) fn halved(&mut self, value: &[u64], times: usize) -> Words {
        let Layout { digit_bits, digits, is_plain, .. } = self.constants.layout;
        if is_plain {
            return gcd::halved(value, times, self.n());
        }
        let products = times.div_ceil(digit_bits * digits);
        let doublings = products * digit_bits * digits - times;
        let (mut result, one) = (self.zero(), self.stored_as(&[1]));
        result.0[doublings / digit_bits] = 1 << (doublings % digit_bits);
        self.multiply(&mut result, &self.stored_as(value));
        (1..products).for_each(|_| self.multiply(&mut result, &one));
        self.stored(&result)
    }

    /// `value *= R^times`.
    pub(super) fn scale_up(&mut self, value: &mut PublicResidue, times: u64) {
        match times {
            _ if times == 0 || self.constants.layout.is_plain => {}
            1 => self.multiply_words(&mut value.0, &self.constants.r_squared),
            _ => {
                let radix = OddResidue::new(self.constants.r_squared.clone());
                let power = method::left_to_right(self, &radix, Exponent::new(&[times]));
                self.multiply(value, &power);
            }
        }
    }
}

impl<T: Timing> Monoid for Ring<'_, T> {
    type Element = OddResidue<T>;

    fn identity(&mut self) -> OddResidue<T> {
        self.enter(&[1])
    }

    #[inline]
    fn multiply(&mut self, value: &mut OddResidue<T>, by: &OddResidue<T>) {
        self.multiply_words(&mut value.0, &by.0);
    }

    #[inline]
    fn square(&mut self, value: &mut OddResidue<T>) {
        T::square(self.kernel, &mut value.0, &mut self.scratch);
        T::check(self.kernel, self.constants, &value.0);
    }
}

impl<T: Timing> Tables for Ring<'_, T> {
    type Table = Words;

    fn table(&mut self, entries: &[OddResidue<T>]) -> Words {
        Words::concatenated(entries.iter().map(|entry| &*entry.0))
    }

    fn multiply_by_entry(&mut self, value: &mut OddResidue<T>, table: &Words, index: usize) {
        let entry = &table[index * value.0.len()..][..value.0.len()];
        self.multiply_words(&mut value.0, entry);
    }
}

impl ConstantTime for SecretRing<'_> {
    type Index = u64;

    fn look_up(&mut self, value: &mut SecretResidue, table: &Words, index: u64) {
        self.kernel.select(&mut value.0, table, &[index; LANES]);
    }
}
