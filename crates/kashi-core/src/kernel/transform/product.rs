//! Products of limbs, whole or modulo `2^W + 1`.

use alloc::boxed::Box;
use core::panic::{RefUnwindSafe, UnwindSafe};

use super::columns::{Sink, Source, Square};
use super::grid::{self, Grid};
use super::shape::{Shape, rounds_right};
use crate::kernel::floats::{FloatUnit, Floats, ROUNDER};
use crate::number::{Words, limbs};

/// Four digits must fit a limb, and two coefficients a digit apart.
const MAX_WIDTH: usize = 16;

/// No coefficient is so large, since a negacyclic [`Shape::error`] is over 64.
const COEFFICIENT_BITS: usize = 46;

/// The size of a transform for products modulo `2^W + 1`, where W is its digits times their width.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    /// The grid of digits.
    pub shape: Shape,
    /// The bits in a digit.
    pub width: usize,
}

impl Size {
    /// The cheapest for a whole product of so many `limbs`. Its operands share the digits between them, and may each have one more.
    pub fn whole(lanes: usize, limbs: usize) -> Self {
        Self::holding(lanes, 64 * limbs, 0.5)
    }

    /// The cheapest for a product modulo `2^W + 1`, where W has a limb more than the operands' `limbs`.
    pub fn wrapped(lanes: usize, limbs: usize) -> Self {
        Self::holding(lanes, 64 * (limbs + 1), 1.0)
    }

    /// `share` is the geometric mean of the shares of the digits that the operands fill.
    fn holding(lanes: usize, bits: usize, share: f64) -> Self {
        let width = |shape: Shape| bits.div_ceil(shape.digits());
        let fits = |shape: Shape| {
            let norms =
                share * (shape.digits() + 2) as f64 * (1u64 << (2 * width(shape) - 2)) as f64;
            // Dividing by N/2 rounds once more.
            rounds_right((shape.error() + 1.0) * norms)
        };
        let range = [bits.div_ceil(MAX_WIDTH), (bits / 6).max(128 * lanes)];
        let shape = Shape::cheapest(lanes, false, range, fits).expect("the product fits in memory");
        Self { shape, width: width(shape) }
    }

    /// W/64.
    pub fn limbs(self) -> usize {
        self.shape.digits() / 64 * self.width
    }

    /// The words of scratch space for a square, or for a product by a spectrum.
    pub fn scratch(self) -> usize {
        self.shape.words()
    }

    /// The further words for a second factor that is given as limbs. More make it quicker.
    pub fn room(self) -> usize {
        self.shape.room()
    }
}

/// The second factor of a product.
#[derive(Clone, Copy)]
pub enum Factor<'a> {
    /// The first again.
    Same,
    /// What [`Transform::spectrum`] made.
    Spectrum(&'a [u64]),
    Limbs(&'a [u64]),
}

/// Transforms of one [`Size`] on some vector unit.
pub trait Transform: Send + Sync + RefUnwindSafe + UnwindSafe {
    fn size(&self) -> Size;

    /// The transform of a number, to multiply by many times.
    fn spectrum(&self, limbs: &[u64]) -> Words;

    /// Leaves the coefficients of `a·by` in `scratch`, for [`Self::read`].
    fn multiply(&self, scratch: &mut [u64], a: &[u64], by: Factor<'_>);

    /// Sets `out`, of up to W/64 limbs, to the low limbs of that product. If it has all of them, this returns the
    /// multiple of `2^W` that is left.
    ///
    /// Above a `from` of zero, only the limbs from there up are wanted, and as a number they may be 1 too small. So the
    /// product 0 may be read as −1.
    fn read(&self, scratch: &mut [u64], out: &mut [u64], from: usize) -> i64;
}

pub fn new<U: FloatUnit>(unit: U, size: Size) -> Box<dyn Transform> {
    Box::new(Products { grid: Grid::new(unit, size.shape), width: size.width })
}

struct Products<U> {
    grid: Grid<U>,
    width: usize,
}

/// The signed digits of a number.
#[derive(Clone, Copy)]
struct Digits<'a> {
    number: &'a [u64],
    size: Size,
}

impl<F: Floats> Source<F> for Digits<'_> {
    #[inline(always)]
    fn square(self, simd: F, vector: usize, first_row: usize) -> Square<F> {
        let (Self { number, size: Size { shape, width } }, mut square) =
            (self, [simd.splat(0.0); 8]);
        let (first, stride) =
            (first_row * shape.columns + vector * F::LANES, shape.digits() / F::LANES);
        // Rows of a square are a whole number of limbs apart. Each starts from the bit below its first digit.
        let (first, offset, stride) =
            ((first * width).div_ceil(64), (first * width + 63) % 64, stride * width / 64);
        let places = simd.digit_places(offset, width);
        unrolled!(row in F::LANES, {
            let index = (first + row * stride).wrapping_sub(1);
            if let Some(&words) = number.get(index..).and_then(<[u64]>::first_chunk) {
                simd.prefetch(number, index + 16);
                square[row] = simd.signed_digits(words, places);
            } else if index.wrapping_add(1) <= number.len() {
                square[row] = simd.signed_digits(at_an_end(number, index), places);
            }
        });
        square
    }
}

/// Four limbs of `number` from `index`, which may be −1, with zeros for those that it lacks.
#[cold]
fn at_an_end(number: &[u64], index: usize) -> [u64; 4] {
    core::array::from_fn(|offset| *number.get(index.wrapping_add(offset)).unwrap_or(&0))
}

/// Rounds coefficients where they are, and leaves them [`ROUNDER`] too large.
struct Rounding {
    digits: usize,
}

impl<F: Floats> Sink<F> for Rounding {
    const KEEPS: bool = true;

    #[inline(always)]
    fn take<const COUNT: usize>(
        &mut self,
        simd: F,
        squares: &mut [Square<F>; COUNT],
        _: usize,
        _: usize,
    ) {
        let scale = simd.splat(2.0 / self.digits as f64);
        for square in squares {
            unrolled!(row in F::LANES, { square[row] = simd.add_coefficient(simd.splat(ROUNDER), square[row], scale) });
        }
    }
}

impl<U: FloatUnit> Transform for Products<U> {
    fn size(&self) -> Size {
        Size { shape: self.grid.shape, width: self.width }
    }

    fn spectrum(&self, number: &[u64]) -> Words {
        let mut rows = Words::zeros(self.grid.shape.words());
        self.grid.spectrum(&mut rows, Digits { number, size: self.size() });
        rows
    }

    fn multiply(&self, scratch: &mut [u64], a: &[u64], by: Factor<'_>) {
        let (grid, (work, room)) = (&self.grid, scratch.split_at_mut(self.size().scratch()));
        let digits = |number| Digits { number, size: self.size() };
        let by = match by {
            Factor::Same => grid::Factor::Same,
            Factor::Spectrum(by) => grid::Factor::Spectrum(by),
            Factor::Limbs(by) => grid::Factor::Digits(digits(by), room),
        };
        grid.multiply(work, digits(a), by);
        let (columns, digits) = (grid.columns_in_a_part(), grid.shape.digits());
        grid.inverse(
            work,
            columns,
            (0..grid.shape.columns.div_ceil(columns)).map(|_| Rounding { digits }),
        );
    }

    fn read(&self, scratch: &mut [u64], out: &mut [u64], from: usize) -> i64 {
        // The same CPUs have quicker shifts.
        self.grid.unit.run(
            #[inline(always)]
            |_| self.carried(scratch, out, from),
        )
    }
}

impl<U> Products<U> {
    /// [`Transform::read`].
    #[inline(always)]
    fn carried(&self, scratch: &mut [u64], out: &mut [u64], from: usize) -> i64 {
        let (shape, width) = (self.grid.shape, self.width);
        // Every 64 digits start a limb. Those that are left out lie at least a limb below `from`.
        let skipped = from.saturating_sub(1) / width;
        let mut carry = if skipped > 0 { -(1 << COEFFICIENT_BITS) } else { 0 };
        let (mut out, mut digit) = (&mut out[skipped * width..], 64 * skipped);
        let (mut pending, mut bits) = (0, 0);
        while digit < shape.digits() && !out.is_empty() {
            let (row, column) = (digit / shape.columns, digit % shape.columns);
            let complex_row = &mut scratch[row % (shape.rows / 2) * shape.row_words()..];
            let coefficients = &shape.halves(complex_row)[row / (shape.rows / 2)][column..];
            digit += coefficients.len();
            let (bias, mask) = (
                ROUNDER.to_bits().wrapping_add(ROUNDER.to_bits() << width),
                (1 << (2 * width)) - 1,
            );
            for [a, b, c, d] in coefficients.as_chunks().0 {
                let mut two_digits = |low: u64, high: u64| {
                    let sum =
                        carry + low.wrapping_add(high << width).wrapping_sub(bias).cast_signed();
                    carry = sum >> (2 * width);
                    sum.cast_unsigned() & mask
                };
                let four = two_digits(*a, *b) | two_digits(*c, *d) << (2 * width);
                (pending, bits) = (pending | four << bits, bits + 4 * width);
                if bits >= 64 {
                    let Some(limb) = out.split_off_first_mut() else { break };
                    bits -= 64;
                    (*limb, pending) = (pending, four >> 1 >> (4 * width - 1 - bits));
                }
            }
        }
        carry
    }
}

impl dyn Transform {
    /// Sets `out` to `a·b`, or to `a²` without `b`. It has as many limbs as the two, and the size is
    /// [whole](Size::whole) for that.
    pub fn product(&self, out: &mut [u64], a: &[u64], b: Option<&[u64]>, scratch: &mut [u64]) {
        assert!(out.len() <= self.size().limbs() && out.len() == a.len() + b.unwrap_or(a).len());
        self.multiply(scratch, limbs::trim_vartime(a), b.map_or(Factor::Same, Factor::Limbs));
        self.read_whole(scratch, out);
    }

    /// As [`Transform::read`], for a product that fits `out`.
    pub fn read_whole(&self, scratch: &mut [u64], out: &mut [u64]) {
        let wraps = self.read(scratch, out, 0);
        // If both operands end in a signed digit that is only a carry, the product of those has wrapped around as −1.
        if out.len() == self.size().limbs() {
            limbs::add_word_vartime(out, wraps.unsigned_abs());
        }
    }
}
