//! The floating-point instructions that kernels use, so that each is written once.

use core::panic::{RefUnwindSafe, UnwindSafe};

/// Adding this to a number below `2^51` in magnitude rounds it to an integer.
pub const ROUNDER: f64 = (3u64 << 51) as f64;

/// The integer that the double with these `bits` holds. No mode changes this, or the reverse.
#[inline(always)]
pub fn integer(bits: u64) -> i64 {
    f64::from_bits(bits) as i64
}

/// A kernel's only way to its [`Floats`]. It keeps one of these, and never the instructions themselves.
pub trait FloatUnit: Copy + Send + Sync + RefUnwindSafe + UnwindSafe + 'static {
    type Floats: Floats;

    /// Runs `work` in the default floating-point mode, whatever this thread's is, and with the instructions enabled.
    /// No float that decides a digit may be rounded at run time outside it.
    fn run<T>(self, work: impl FnOnce(Self::Floats) -> T) -> T;
}

/// Operations on vectors of doubles, each rounded once and to the nearest. In memory a lane is the word
/// with its bits.
pub trait Floats: Copy + Send + Sync + RefUnwindSafe + UnwindSafe + 'static {
    const NAME: &str;
    /// 4 or 8.
    const LANES: usize;
    type Vector: Copy;
    /// The words of one vector.
    type Cell: AsRef<[u64]> + AsMut<[u64]>;
    type Places: Copy;

    /// Runs `work` with the instructions enabled. Everything under it that uses them must be inlined.
    fn enable<T>(self, work: impl FnOnce() -> T) -> T;

    fn cells_mut(words: &mut [u64]) -> &mut [Self::Cell];

    /// The first `LANES` of `words`.
    fn load(self, words: &[u64]) -> Self::Vector;

    /// As [`Self::load`], but never shared with another load. Where an instruction overwrites an operand, reading
    /// that again is cheaper than copying it.
    #[inline(always)]
    fn load_again(self, words: &[u64]) -> Self::Vector {
        self.load(words)
    }

    fn store(self, words: &mut [u64], vector: Self::Vector);

    /// Signed integers of 32 bits, two to a word and the lower first.
    fn load_integers(self, words: &[u64]) -> Self::Vector;
    fn store_integers(self, words: &mut [u64], vector: Self::Vector);

    /// What [`Self::signed_digits`] needs to find digits of up to 16 bits, from the bit above an `offset` below 64.
    fn digit_places(self, offset: usize, width: usize) -> Self::Places;

    /// Each is read in two's complement, and the bit below it is added.
    fn signed_digits(self, words: [u64; 4], places: Self::Places) -> Self::Vector;

    /// Hints that the cache line with this word will be wanted, if there is such a word.
    #[inline(always)]
    fn prefetch(self, _words: &[u64], _index: usize) {}

    fn splat(self, lane: f64) -> Self::Vector;
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn subtract(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn multiply(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// `a·b + c`, fused.
    fn product_plus(self, a: Self::Vector, b: Self::Vector, c: Self::Vector) -> Self::Vector;

    /// `a·b − c`, fused.
    fn product_less(self, a: Self::Vector, b: Self::Vector, c: Self::Vector) -> Self::Vector;

    /// `c − a·b`, fused.
    fn less_product(self, c: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// `less` in the lanes where `a < b`, and `otherwise` in the rest. With −0, an infinity or a NaN it may be either.
    fn select_less(
        self,
        a: Self::Vector,
        b: Self::Vector,
        less: Self::Vector,
        otherwise: Self::Vector,
    ) -> Self::Vector;

    /// `high` moved up by fewer `places` than it has lanes, with the top of `low` moving in.
    fn moved_up(self, low: Self::Vector, high: Self::Vector, places: usize) -> Self::Vector;

    /// The transpose of the first `LANES` vectors.
    fn transposed(self, square: [Self::Vector; 8]) -> [Self::Vector; 8];

    #[inline(always)]
    fn splat_bits(self, word: u64) -> Self::Vector {
        self.splat(f64::from_bits(word))
    }

    /// The first `LANES` vectors of `words`.
    #[inline(always)]
    fn load_square(self, words: &[u64]) -> [Self::Vector; 8] {
        let mut square = [self.splat(0.0); 8];
        unrolled!(row in Self::LANES, { square[row] = self.load(&words[row * Self::LANES..]) });
        square
    }

    #[inline(always)]
    fn store_square(self, words: &mut [u64], square: [Self::Vector; 8]) {
        unrolled!(row in Self::LANES, { self.store(&mut words[row * Self::LANES..], square[row]) });
    }

    /// `sum + a·b`, fused and rounded on purpose. It must keep the exponent of `sum`.
    #[inline(always)]
    fn add_product_rounded(
        self,
        sum: Self::Vector,
        a: Self::Vector,
        b: Self::Vector,
    ) -> Self::Vector {
        self.product_plus(a, b, sum)
    }

    /// The same for `sum + a`.
    #[inline(always)]
    fn add_rounded(self, sum: Self::Vector, a: Self::Vector) -> Self::Vector {
        self.add(sum, a)
    }

    /// As [`Self::add_product_rounded`], where `a·b` is an integer but for the errors of a transform.
    #[inline(always)]
    fn add_coefficient(self, sum: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        self.product_plus(a, b, sum)
    }

    /// The integer nearest to `a·b`, which is below `2^51` in magnitude.
    #[inline(always)]
    fn round_product(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        let rounder = self.splat(ROUNDER);
        self.subtract(self.add_product_rounded(rounder, a, b), rounder)
    }
}
