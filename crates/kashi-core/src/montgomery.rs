//! Residues modulo an odd number, on whichever kernel suits it.

use alloc::boxed::Box;

use crate::big::{self, UBig};
use crate::kernel::{self, Kernel, Layout};
use crate::{Backend, ConstantTime, Exponent, Monoid, Tables, Words, limbs, method};

/// An odd modulus with its kernel and constants.
pub struct Montgomery {
    kernel: Box<dyn Kernel>,
    pub(crate) layout: Layout,
    n: Words,
    /// `n·2^headroom` in the kernel's digits. Every residue is below it.
    bound: Words,
    /// `R² mod n`, below `n`: multiplying by it brings a number into Montgomery's form.
    r_squared: Words,
}

/// A number in Montgomery's form. It means something only to the [`Montgomery`] that made it.
#[derive(Clone)]
pub struct Residue(pub(crate) Words);

impl Montgomery {
    /// Sets up a public, odd `n`, in variable time.
    pub fn new(backend: Backend, n: &[u64]) -> Self {
        let n = limbs::trim(n);
        let mut this = Self::with_kernel(kernel::fastest(backend, n, limbs::bit_len(n)), n);
        let r_squared = (UBig::ONE << (2 * this.layout.radix_bits())) % big::from_limbs(n);
        this.r_squared = this.digits(&big::limbs(&r_squared), 0);
        this
    }

    /// Sets up an odd `n` of exactly `bits` bits on a constant-time kernel. Timing reveals only
    /// `bits`.
    pub fn new_secret(backend: Backend, n: &[u64], bits: usize) -> Self {
        let n = &n[..bits.div_ceil(64)];
        let mut this = Self::with_kernel(kernel::constant_time(backend, n, bits), n);
        let (layout, mut ring) = (this.layout, this.ring());
        // Doubling 2^(bits − 1) up to R gives the form of 1, and square-and-double that of R².
        let mut power = ring.zero();
        power.0[(bits - 1) / layout.digit_bits] =
            u64::from(bits > 1) << ((bits - 1) % layout.digit_bits);
        (bits..=layout.radix_bits()).for_each(|_| ring.double(&mut power));
        let exponent = 2 * layout.radix_bits();
        for index in (0..=exponent.ilog2()).rev() {
            ring.square(&mut power);
            if exponent >> index & 1 == 1 {
                ring.double(&mut power);
            }
        }
        let r_squared = ring.leave(power);
        drop(ring);
        this.r_squared = this.digits(&r_squared, 0);
        this
    }

    /// Runs `work` on this modulus with a constant-time kernel, which only huge moduli lack.
    pub fn in_constant_time<T>(&self, backend: Backend, work: impl FnOnce(&Self) -> T) -> T {
        match self.layout.is_constant_time() {
            true => work(self),
            false => work(&Self::new_secret(backend, &self.n, limbs::bit_len(&self.n))),
        }
    }

    /// The memory that a residue takes in a table.
    pub fn entry_bytes(&self) -> usize {
        8 * self.layout.words
    }

    /// Everything but `r_squared`.
    fn with_kernel(kernel: Box<dyn Kernel>, n: &[u64]) -> Self {
        let mut this = Self {
            layout: kernel.layout(),
            kernel,
            n: n.into(),
            bound: Words::zeros(0),
            r_squared: Words::zeros(0),
        };
        let mut bound = Words::zeros(n.len() + 1);
        bound[0] = n[0] << this.layout.headroom;
        limbs::split(&mut bound[1..], 64, n, 64 - this.layout.headroom);
        this.bound = this.digits(&bound, 0);
        this
    }

    /// The modulus.
    pub fn n(&self) -> &[u64] {
        &self.n
    }

    /// The name of the kernel that runs.
    #[cfg(feature = "probe")]
    pub fn kernel_name(&self) -> &'static str {
        self.layout.name
    }

    /// The base-two logarithm of `R`.
    #[cfg(feature = "probe")]
    pub fn radix_bits(&self) -> usize {
        self.layout.radix_bits()
    }

    /// The residue that the kernel stores as `form`, which is below the modulus.
    #[cfg(feature = "probe")]
    pub fn residue_from_form(&self, form: &[u64]) -> Residue {
        Residue(self.digits(form, 0))
    }

    /// Scratch space to compute in.
    pub fn ring(&self) -> Ring<'_> {
        #[cfg(feature = "probe")]
        crate::probe::note_kernel(self.layout.name, false);
        Ring { modulus: self, scratch: Words::zeros(self.layout.scratch), public: false }
    }

    /// As [`Montgomery::ring`], but faster and in variable time.
    pub fn public_ring(&self) -> Ring<'_> {
        Ring { public: true, ..self.ring() }
    }

    /// `base^exponent`, in as many limbs as the modulus. Variable time.
    pub fn pow(&self, base: &[u64], exponent: Exponent<'_>) -> Words {
        let mut ring = self.public_ring();
        let mut value = ring.enter(limbs::trim(base));
        if !self.kernel.pow(&mut value.0, exponent) {
            value = method::sliding_window(
                &mut ring,
                &value,
                exponent,
                method::sliding_width(exponent),
            );
        }
        ring.leave(value)
    }

    /// The digits of `value/2^low mod R`.
    fn digits(&self, value: &[u64], low: usize) -> Words {
        let Layout { digit_bits, digits, words, .. } = self.layout;
        let mut out = Words::zeros(words);
        limbs::split(&mut out[..digits], digit_bits, value, low);
        out
    }
}

/// Arithmetic on residues. Timing reveals only lengths, unless the ring is a public one or its
/// kernel is not constant time.
pub struct Ring<'a> {
    modulus: &'a Montgomery,
    scratch: Words,
    public: bool,
}

impl Ring<'_> {
    #[inline]
    fn multiply_words(&mut self, value: &mut [u64], by: &[u64]) {
        match self.public {
            true => self.modulus.kernel.multiply_public(value, by, &mut self.scratch),
            false => self.modulus.kernel.multiply(value, by, &mut self.scratch),
        }
    }

    /// The residue of `value`, which may be of any length.
    pub fn enter(&mut self, value: &[u64]) -> Residue {
        let Montgomery { layout, r_squared, .. } = self.modulus;
        let mut residue: Option<Residue> = None;
        // Horner's rule in base R.
        for low in (0..(64 * value.len()).max(1)).step_by(layout.radix_bits()).rev() {
            let mut next = Residue(self.modulus.digits(value, low));
            self.multiply_words(&mut next.0, r_squared);
            if let Some(higher) = &mut residue {
                self.multiply_words(&mut higher.0, r_squared);
                self.add(&mut next, higher);
            }
            residue = Some(next);
        }
        residue.unwrap_or_else(|| self.zero())
    }

    /// The number below the modulus that `residue` stands for, in as many limbs as the modulus.
    pub fn leave(&mut self, mut residue: Residue) -> Words {
        let Montgomery { layout, n, .. } = self.modulus;
        // A kernel with headroom leaves a small multiple of n in its result. So the result is made
        // 2^64 times too large, and dividing that out by a classical step removes the multiple.
        let scale: &[u64] = if layout.headroom == 0 { &[1] } else { &[0, 1] };
        self.multiply(&mut residue, &Residue(self.modulus.digits(scale, 0)));
        if layout.headroom == 0 {
            return residue.0;
        }
        let mut scaled = Words::zeros(n.len() + 1);
        limbs::join(&mut scaled, &residue.0, layout.digit_bits);
        limbs::divide_by_limb_size(&mut scaled, n)
    }

    /// The residue of 0.
    pub fn zero(&self) -> Residue {
        Residue(Words::zeros(self.modulus.layout.words))
    }

    /// `value += by`.
    pub fn add(&mut self, value: &mut Residue, by: &Residue) {
        self.combine(value, by, |value, by, bound| value + by - bound);
    }

    /// `value += value`.
    pub fn double(&mut self, value: &mut Residue) {
        self.add(value, &value.clone());
    }

    /// `value −= by`.
    pub fn subtract(&mut self, value: &mut Residue, by: &Residue) {
        self.combine(value, by, |value, by, _| value - by);
    }

    /// Applies `column` to each digit, and adds the bound if the result is negative.
    #[inline]
    fn combine(
        &self,
        value: &mut Residue,
        by: &Residue,
        column: impl Fn(i128, i128, i128) -> i128,
    ) {
        let Layout { digit_bits, digits, .. } = self.modulus.layout;
        let (value, bound) = (&mut value.0[..digits], &self.modulus.bound[..digits]);
        let digit_mask = u64::MAX >> (64 - digit_bits);
        let mut carry = 0;
        for ((digit, &by), &bound) in value.iter_mut().zip(&*by.0).zip(bound) {
            carry += column((*digit).into(), by.into(), bound.into());
            *digit = carry as u64 & digit_mask;
            carry >>= digit_bits;
        }
        let negative = limbs::mask(carry as u64 & 1);
        let mut carry = 0;
        for (digit, &bound) in value.iter_mut().zip(bound) {
            carry += u128::from(*digit) + u128::from(bound & negative);
            *digit = carry as u64 & digit_mask;
            carry >>= digit_bits;
        }
    }
}

impl Monoid for Ring<'_> {
    type Element = Residue;

    fn identity(&mut self) -> Residue {
        self.enter(&[1])
    }

    #[inline]
    fn multiply(&mut self, value: &mut Residue, by: &Residue) {
        self.multiply_words(&mut value.0, &by.0);
    }

    #[inline]
    fn square(&mut self, value: &mut Residue) {
        match self.public {
            true => self.modulus.kernel.square_public(&mut value.0, &mut self.scratch),
            false => self.modulus.kernel.square(&mut value.0, &mut self.scratch),
        }
    }
}

impl Tables for Ring<'_> {
    type Table = Words;

    fn table(&mut self, entries: &[Residue]) -> Words {
        Words::concatenated(entries.iter().map(|entry| &*entry.0))
    }

    fn multiply_by_entry(&mut self, value: &mut Residue, table: &Words, index: usize) {
        let entry = &table[index * value.0.len()..][..value.0.len()];
        self.multiply_words(&mut value.0, entry);
    }
}

impl ConstantTime for Ring<'_> {
    type Index = u64;

    fn look_up(&mut self, value: &mut Residue, table: &Words, index: u64) {
        self.modulus.kernel.select(&mut value.0, table, &[index; 8]);
    }
}
