//! Barrett's division on transforms, for a huge divisor that is used again and again.
//!
//! The top half of a dividend, times the divisor's reciprocal, gives a quotient that is at most a few too
//! small. What that leaves is as short as the divisor, so a wrapped product of half the length finds it.
//! The transforms of the reciprocal and the divisor are kept, as far as memory allows.

use alloc::boxed::Box;

use once_cell::race::OnceBox;

use super::reciprocal::Reciprocal;
use crate::kernel::limb::Integers;
use crate::kernel::transform::product::{Factor, Size, Transform};
use crate::kernel::{Layout, Name, VariableTimeKernel};
use crate::number::big::{self, UBig};
use crate::number::{Words, limbs, modular};

/// The kernel for an odd `n > 1` with no zeros on top, on a backend that has transforms.
pub fn kernel(integers: Integers, n: &[u64]) -> Box<dyn VariableTimeKernel> {
    Box::new(Divisor::new(integers, n, None))
}

/// Tables, transforms and scratch space stay within so many times the divisor.
const MEMORY: usize = 29;

pub struct Divisor {
    integers: Integers,
    n: Words,
    bits: usize,
    /// Of the whole and the wrapped products.
    sizes: [Size; 2],
    /// They are made at the first division, since a modulus that is only used for long work never comes to one.
    factors: OnceBox<[Prepared; 2]>,
}

/// A factor, as limbs or as their spectrum, with its transform.
struct Prepared {
    transform: Box<dyn Transform>,
    words: Words,
    is_spectrum: bool,
}

impl Prepared {
    fn multiply(&self, work: &mut [u64], by: &[u64]) {
        let factor = if self.is_spectrum { Factor::Spectrum } else { Factor::Limbs };
        self.transform.multiply(work, by, factor(&self.words));
    }
}

impl Divisor {
    /// For an `n` that has no zeros on top and is no power of two, on a backend that has transforms.
    pub fn new(integers: Integers, n: &[u64], reciprocal: Option<&Reciprocal>) -> Self {
        let lanes = integers.transforms().expect("the backend has them").lanes;
        let (bits, sizes) = (
            limbs::bit_len_vartime(n),
            [Size::whole(lanes, 2 * n.len()), Size::wrapped(lanes, n.len())],
        );
        let this = Self { integers, n: n.into(), bits, sizes, factors: OnceBox::new() };
        if let Some(reciprocal) = reciprocal {
            this.factors.get_or_init(|| this.prepare(reciprocal));
        }
        this
    }

    /// The reciprocal without its top bit, for whole products, and `n`, for wrapped ones.
    fn factors(&self) -> &[Prepared; 2] {
        self.factors.get_or_init(|| {
            self.prepare(&Reciprocal::new(self.integers, &big::from_limbs(&self.n)))
        })
    }

    fn prepare(&self, reciprocal: &Reciprocal) -> Box<[Prepared; 2]> {
        let (make, low) = (
            self.integers.transforms().expect("it has them").product,
            &reciprocal.value - (UBig::ONE << self.bits),
        );
        let roots: usize = self.sizes.iter().map(|size| size.shape.root_words()).sum();
        // A short divisor's memory does not matter.
        let mut spare = (MEMORY * self.n.len()).max(1 << 18).saturating_sub(self.scratch() + roots);
        Box::new([(self.sizes[0], &*big::limbs(&low)), (self.sizes[1], &*self.n)].map(
            |(size, limbs)| {
                let (transform, is_spectrum) = (make(size), size.shape.words() <= spare);
                spare -= if is_spectrum { size.shape.words() } else { 0 };
                let words = if is_spectrum { transform.spectrum(limbs) } else { limbs.into() };
                Prepared { transform, words, is_spectrum }
            },
        ))
    }

    /// The words of a transform, of a dividend and of a wrapped remainder. During a product, the dividend's are the room
    /// for a second factor.
    fn parts_words(&self) -> [usize; 3] {
        let [whole, wrapped] = self.sizes;
        let wide = [2 * self.n.len(), wrapped.limbs(), whole.room(), wrapped.room()]
            .into_iter()
            .fold(0, usize::max);
        [whole.scratch().max(wrapped.scratch()), wide, wrapped.limbs()]
    }

    /// The words of scratch space that a division needs.
    pub fn scratch(&self) -> usize {
        self.parts_words().iter().sum()
    }

    /// Those parts, of which the first two are joined.
    fn parts<'a>(&self, scratch: &'a mut [u64]) -> (&'a mut [u64], &'a mut [u64]) {
        let [work, wide, rest] = self.parts_words();
        scratch[..work + wide + rest].split_at_mut(work + wide)
    }

    /// The quotient and the remainder of a `dividend` below `n²`.
    pub fn divide(&self, dividend: &[u64], scratch: &mut [u64]) -> [UBig; 2] {
        let ((room, rest), mut quotient) = (self.parts(scratch), Words::zeros(self.n.len()));
        limbs::split(&mut room[self.parts_words()[0]..][..2 * self.n.len()], 64, dividend, 0);
        let shortfall = self.reduce(room, rest, &mut quotient);
        [big::from_limbs(&quotient) + shortfall, big::from_limbs(&rest[..self.n.len()])]
    }

    /// Divides the dividend in `room`. The remainder is left at the start of `rest`, and this
    /// returns what the `quotient` lacks.
    fn reduce(&self, room: &mut [u64], rest: &mut [u64], quotient: &mut [u64]) -> u64 {
        let (len, [work_words, ..]) = (self.n.len(), self.parts_words());
        let wide = &room[work_words..];
        limbs::split(quotient, 64, &wide[..2 * len], self.bits);
        // From here, the remainder is `rest + wraps·2^W` modulo `2^W + 1`.
        limbs::split(rest, 64, &wide[..2 * len], 0);
        let high = wide[..2 * len].get(rest.len()..).unwrap_or(&[]);
        let borrow = limbs::subtract(&mut rest[..high.len()], high);
        let mut wraps = -(limbs::subtract_word_vartime(&mut rest[high.len()..], borrow) as i64);

        let [reciprocal, n] = self.factors();
        reciprocal.multiply(room, quotient);
        let (work, wide) = room.split_at_mut(work_words);
        reciprocal.transform.read(work, &mut wide[..2 * len], self.bits / 64);
        let high = &mut work[..len];
        limbs::split(high, 64, &wide[..2 * len], self.bits);
        // Both factors are below 2^bits, so a high part of all ones is a 0 that was read as −1.
        if !is_all_ones(high, self.bits) {
            limbs::add_masked(quotient, high, u64::MAX);
        }

        n.multiply(room, quotient);
        let (work, wide) = room.split_at_mut(work_words);
        let product = &mut wide[..rest.len()];
        wraps -= n.transform.read(work, product, 0) + limbs::subtract(rest, product) as i64;
        // The remainder is only a few times n, so taking `wraps` away cannot leave it near 2^W.
        match wraps {
            0.. => assert_eq!(limbs::subtract_word_vartime(rest, wraps as u64), 0),
            _ => {
                let carry = limbs::add_word_vartime(rest, wraps.unsigned_abs());
                limbs::subtract_word_vartime(rest, carry);
            }
        }
        let top = rest[len];
        modular::reduce(&mut rest[..len], top, &self.n)
    }

    fn product(&self, value: &mut [u64], by: Option<&[u64]>, scratch: &mut [u64]) {
        let ((room, rest), whole) = (self.parts(scratch), &self.factors()[0].transform);
        whole.multiply(room, value, by.map_or(Factor::Same, Factor::Limbs));
        let (work, wide) = room.split_at_mut(self.parts_words()[0]);
        whole.read_whole(work, &mut wide[..2 * value.len()]);
        self.reduce(room, rest, value);
        value.copy_from_slice(&rest[..self.n.len()]);
    }
}

/// Whether the lowest `bits` of `value` are all set.
fn is_all_ones(value: &[u64], bits: usize) -> bool {
    (0..bits)
        .step_by(64)
        .all(|low| limbs::extract(value, low, 64).trailing_ones() as usize >= (bits - low).min(64))
}

impl VariableTimeKernel for Divisor {
    fn layout(&self) -> Layout {
        let name = Name {
            algorithm: "barrett",
            instructions: self.integers.transforms().expect("it has them").instructions,
        };
        Layout::plain(name, self.n.len(), self.scratch())
    }

    fn make_tables(&self) {
        self.factors();
    }

    fn multiply_public(&self, value: &mut [u64], by: &[u64], scratch: &mut [u64]) {
        self.product(value, Some(by), scratch);
    }

    fn square_public(&self, value: &mut [u64], scratch: &mut [u64]) {
        self.product(value, None, scratch);
    }
}
