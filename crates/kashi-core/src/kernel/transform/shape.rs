//! The lengths of transforms, with what each costs and how much it may round.

use alloc::vec::Vec;

/// The odd parts of the lengths.
const ODD_PARTS: [usize; 11] = [1, 3, 5, 7, 9, 15, 21, 25, 27, 35, 45];

/// The vectors across a strip of columns.
pub const STRIP: usize = 4;

/// The words after each half of a row, which keep rows in different sets of the cache.
const PADDING: usize = 32;

/// N real digits, as a grid that is filled row by row. Its rows pair up into half as many complex ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    /// The doubles in a vector: 4 or 8.
    pub lanes: usize,
    /// A power of two, and at least `64/lanes`.
    pub rows: usize,
    /// A multiple of `lanes²`.
    pub columns: usize,
    /// Whether products are modulo `X^N − 1`, and not `X^N + 1`.
    pub is_cyclic: bool,
}

impl Shape {
    /// The cheapest shape that `fits`, with from `least` to `most` digits.
    pub fn cheapest(
        lanes: usize,
        is_cyclic: bool,
        [least, most]: [usize; 2],
        mut fits: impl FnMut(Self) -> bool,
    ) -> Option<Self> {
        let mut shapes = Vec::with_capacity(4 * ODD_PARTS.len());
        for odd in ODD_PARTS {
            let unit = odd * lanes * lanes;
            let mut twos = least.div_ceil(unit).max(64 / lanes).next_power_of_two();
            while twos <= most / unit {
                let shape = Self::new(lanes, is_cyclic, unit, twos);
                shapes.push((shape.cost(), shape));
                twos *= 2;
            }
        }
        shapes.sort_unstable_by_key(|&(cost, shape)| (cost, shape.digits()));
        shapes.into_iter().map(|(_, shape)| shape).find(|&shape| fits(shape))
    }

    /// The shape of `unit·twos` digits. A complex row, and a strip, should each fit the second-level cache many times.
    fn new(lanes: usize, is_cyclic: bool, unit: usize, twos: usize) -> Self {
        const VECTORS: usize = 512;
        let rows = (unit * twos)
            .div_ceil(VECTORS * lanes)
            .next_power_of_two()
            .clamp(4 * lanes, 1024)
            .min(twos);
        Self { lanes, rows, columns: unit * twos / rows, is_cyclic }
    }

    /// N.
    pub fn digits(self) -> usize {
        self.rows * self.columns
    }

    /// The complex rows. A cyclic transform has two real ones, which each take the room of a complex one.
    fn complex_rows(self) -> usize {
        self.rows / 2 + usize::from(self.is_cyclic)
    }

    /// The words in a complex row: its real parts, and then its imaginary ones.
    pub fn row_words(self) -> usize {
        self.imaginary_offset() + self.columns + PADDING
    }

    /// Where in a row its imaginary parts start.
    pub fn imaginary_offset(self) -> usize {
        self.columns + PADDING
    }

    /// The real and the imaginary parts of a complex `row`.
    #[inline(always)]
    pub fn halves(self, row: &mut [u64]) -> [&mut [u64]; 2] {
        let (re, im) = row.split_at_mut(self.imaginary_offset());
        [&mut re[..self.columns], &mut im[..self.columns]]
    }

    /// The words in a transform.
    pub fn words(self) -> usize {
        self.complex_rows() * self.row_words()
    }

    /// The words of room for the transform of a second factor. A long one comes a quarter at a time.
    pub fn room(self) -> usize {
        const LONG: usize = 1 << 16;
        let rows = self.complex_rows();
        self.row_words() * if self.digits() < LONG { rows } else { rows.div_ceil(4) }
    }

    /// The words in the tables of roots, nearly.
    pub fn root_words(self) -> usize {
        self.words() / self.lanes + 2 * self.columns
    }

    /// The radices of the passes over `len` vectors, in the order of the forward transform.
    pub fn radices(self, mut len: usize) -> impl Iterator<Item = usize> + Clone {
        core::iter::from_fn(move || {
            let radix = match [7, 5, 3].into_iter().find(|odd| len.is_multiple_of(*odd)) {
                Some(odd) => odd,
                None if len == 1 => return None,
                // Eight complex vectors need the 32 registers that come with eight lanes.
                None if self.lanes == 8 && len >= 8 && len != 16 => 8,
                None => len.min(4),
            };
            len /= radix;
            Some(radix)
        })
    }

    /// The same for a negacyclic column, whose first pass stays within a square.
    pub fn negacyclic_column(self) -> impl Iterator<Item = usize> + Clone {
        core::iter::once(self.lanes / 2).chain(self.radices(self.rows / self.lanes))
    }

    /// About the instructions in a squaring, times the lanes.
    pub fn cost(self) -> u64 {
        const CARRIES: u64 = 50;
        let passes = |len| -> u64 {
            let cost = |radix| match radix {
                2 => 8,
                3 => 10,
                4 => 12,
                // With sixteen registers these two spill.
                5 if self.lanes == 4 => 18,
                7 if self.lanes == 4 => 28,
                5 => 15,
                7 => 20,
                _ => 16,
            };
            self.radices(len).map(cost).sum()
        };
        let row = (passes(self.columns / self.lanes) + 30) * 2 * self.complex_rows() as u64;
        self.columns as u64 * (row + (passes(self.rows / 2) + CARRIES) * self.rows as u64)
    }

    /// A bound on the error in any coefficient of the product of `x` and `y`, in units of `2^−53·‖x‖·‖y‖`.
    pub fn error(self) -> f64 {
        /// A root is within 0.75 units, and a complex product rounds by 2.
        const TWIDDLE: f64 = 2.75;
        // For two forward passes and an inverse one.
        let pass = |radix: usize| {
            3.0 * TWIDDLE
                + match radix {
                    2 => 3.0,
                    4 => 6.0,
                    // A third layer, and before it a sum and a product by √½.
                    8 => 3.0 * 4.75,
                    // (1 + 2√r)·(√2·(r + 3)/2 + 1), rounded up.
                    3 => 23.5,
                    5 => 36.5,
                    _ => 50.8,
                }
        };
        let passes = |len| self.radices(len).map(pass).sum::<f64>();
        let levels = self.rows.ilog2() - 1;
        let columns = match self.is_cyclic {
            false => self.negacyclic_column().map(pass).sum(),
            // Some layers of real sums, and then a complex transform of what they leave.
            true => {
                (0..levels).fold(0.0, |most: f64, kept| {
                    most.max(3.0 * f64::from(levels - kept) + passes(1 << kept))
                }) + 3.0
            }
        };
        // The last pass's roots are themselves products, and then comes the pointwise product.
        columns + passes(self.columns / self.lanes) + pass(self.lanes) + 3.0 * TWIDDLE + 2.0
    }

    /// The largest error to expect in a long power, in the same units, if digits are random and the norms are those of
    /// the largest digits. Random errors add up as squares, and spread over all N coefficients.
    pub fn likely_error(self) -> f64 {
        /// Fitted to measured errors, and extended to one coefficient in `2^40`.
        const FACTOR: f64 = 4.5;
        let digits = self.digits() as u64;
        // Square roots by integers, to 4 bits.
        let root = |value: u64| (value << 8).isqrt() as f64;
        FACTOR * root(digits.ilog2().into()) / root(digits)
    }
}

/// Whether coefficients round to the right integers, if their error is at most so many `units` of `2^−53`. The
/// margin covers terms of second order, and this estimate's own rounding.
pub fn rounds_right(units: f64) -> bool {
    units < 0.49 * (1u64 << 53) as f64
}
