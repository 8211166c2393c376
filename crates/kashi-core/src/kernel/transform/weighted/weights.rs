//! Weights and carries, as digits go into the transform and come out of it.
//!
//! Digit j has the *phase* `φ = −L·j mod N`, the weight `b^(φ/N)·(|c|·b^s/k)^(j/N)`, and the larger base if `φ < L mod N`. A
//! phase is that of its row plus that of its column, and a weight is their product. But if the phases add up to N or
//! more, the sum loses N and the weight loses a factor b.

use alloc::vec::Vec;

use super::size::{Logs, Size};
use super::tight::RoundOff;
use crate::kernel::fault::{Site, expose};
use crate::kernel::floats::{Floats, ROUNDER};
use crate::kernel::transform::columns::{Sink, Source, Square};
use crate::kernel::transform::precise::{Log, Real, log2};
use crate::number::Words;

pub struct Weights {
    /// The squares down a column.
    squares: usize,
    /// N, and L mod N.
    phases: [f64; 2],
    bases: [f64; 2],
    reciprocals: [f64; 2],
    /// Five vectors for the rows of each square: the phase, the weight and the same over b, and the inverses of those two. The
    /// inverses include the factor `2k/N`.
    by_row: Words,
    /// The phase, the weight and its inverse.
    by_column: Vec<[f64; 3]>,
}

/// The phases of every `stride`th digit, with their weights and the inverses of those.
fn along(size: Size, logs: Logs, stride: u64) -> impl Iterator<Item = (u64, [Real; 2])> {
    let digits = size.shape.digits() as u64;
    let step = (digits - size.span() % digits) * stride % digits;
    let log =
        (logs.b * Log::from(step) + (logs.c - logs.k) * Log::from(stride)) / Log::from(digits);
    let factors = [log, log - logs.b].map(|log| [Real::exp2(log), Real::exp2(-log)]);
    core::iter::successors(Some((0, [Real::exp2(0); 2])), move |&(phase, [weight, inverse])| {
        let wraps = phase + step >= digits;
        let [up, down] = factors[usize::from(wraps)];
        Some((
            phase + step - if wraps { digits } else { 0 },
            [weight.times(up), inverse.times(down)],
        ))
    })
}

impl Weights {
    pub fn new(size: Size) -> Self {
        let (shape, logs) = (size.shape, Logs::of(size.form, size.shift));
        let scale = Real::exp2(logs.k - log2(shape.digits() as u64 / 2));
        let (up, down) = (Real::exp2(logs.b), Real::exp2(-logs.b));
        let (mut by_row, squares) = (Words::zeros(5 * shape.rows), shape.rows / shape.lanes);
        for (row, (phase, [weight, inverse])) in
            (0..shape.rows).zip(along(size, logs, shape.columns as u64))
        {
            let inverse = inverse.times(scale);
            let [a, b, c, d] =
                [weight, weight.times(down), inverse, inverse.times(up)].map(Real::rounded);
            for (run, value) in [phase as f64, a, b, c, d].into_iter().enumerate() {
                by_row[(5 * (row % squares) + run) * shape.lanes + row / squares] = value.to_bits();
            }
        }
        expose(Site::Weights, &mut by_row);
        let column = |(phase, [weight, inverse]): (u64, [Real; 2])| {
            [phase as f64, weight.rounded(), inverse.rounded()]
        };
        let digits = shape.digits() as u64;
        Self {
            squares,
            phases: [digits as f64, (size.span() % digits) as f64],
            bases: size.bases().expect("the size was checked").map(|base| base as f64),
            reciprocals: [size.span() / digits, size.span().div_ceil(digits)]
                .map(|power| Real::exp2(-logs.b * Log::from(power)).rounded()),
            by_row,
            by_column: along(size, logs, 1).take(shape.columns).map(column).collect(),
        }
    }

    /// `digits` start at the first column.
    pub fn source<'a>(&'a self, digits: &'a [u64]) -> Weighing<'a> {
        Weighing {
            by_row: &self.by_row,
            by_column: &self.by_column,
            squares: self.squares,
            phases: self.phases[0],
            digits,
        }
    }

    /// `digits` start at the `first` vector of columns. Each row takes its carry from `carries`, and leaves one there.
    pub fn carrying<'a>(
        &'a self,
        digits: &'a mut [u64],
        first: usize,
        carries: &'a mut [u64],
    ) -> Carrying<'a> {
        let Self { squares, phases, bases, reciprocals, .. } = *self;
        Carrying {
            by_row: &self.by_row,
            by_column: &self.by_column,
            squares,
            phases,
            bases,
            reciprocals,
            digits,
            first,
            carries,
        }
    }
}

/// Gives digits times their weights.
#[derive(Clone, Copy)]
pub struct Weighing<'a> {
    by_row: &'a [u64],
    by_column: &'a [[f64; 3]],
    squares: usize,
    phases: f64,
    digits: &'a [u64],
}

impl<F: Floats> Source<F> for Weighing<'_> {
    #[inline(always)]
    fn square(self, simd: F, vector: usize, first_row: usize) -> Square<F> {
        let (lanes, words) = (F::LANES, F::LANES * F::LANES / 2);
        let (rows, columns) = (
            &self.by_row[5 * lanes * first_row..][..3 * lanes],
            &self.by_column[vector * lanes..][..lanes],
        );
        let digits = &self.digits[(vector * self.squares + first_row) * words..][..words];
        let room = simd.subtract(simd.splat(self.phases), simd.load(rows));
        let (whole, wrapped, mut square) =
            (simd.load(&rows[lanes..]), simd.load(&rows[2 * lanes..]), [room; 8]);
        unrolled!(column in lanes, {
            let [phase, weight, _] = columns[column];
            let weight = simd.multiply(simd.select_less(simd.splat(phase), room, whole, wrapped), simd.splat(weight));
            square[column] = simd.multiply(simd.load_integers(&digits[column * lanes / 2..]), weight);
        });
        simd.transposed(square)
    }
}

/// Turns coefficients, or sums of digits, into digits.
pub struct Carrying<'a> {
    by_row: &'a [u64],
    by_column: &'a [[f64; 3]],
    squares: usize,
    phases: [f64; 2],
    bases: [f64; 2],
    reciprocals: [f64; 2],
    digits: &'a mut [u64],
    first: usize,
    /// Each is [`ROUNDER`] too large.
    carries: &'a mut [u64],
}

impl<F: Floats> Sink<F> for Carrying<'_> {
    const KEEPS: bool = false;

    #[inline(always)]
    fn take<const COUNT: usize>(
        &mut self,
        simd: F,
        squares: &mut [Square<F>; COUNT],
        vector: usize,
        first_row: usize,
    ) {
        unrolled!(index in COUNT, { squares[index] = simd.transposed(squares[index]) }, 0 1);
        self.carry(simd, squares, Factor::Unweighing, vector, first_row);
    }
}

/// The same for digits that no bound covers. It measures the round-off in the first column of each square, since
/// a transform spreads its errors over all coefficients.
pub struct Watched<'a> {
    carrying: Carrying<'a>,
    /// The largest squared round-off in each lane.
    worst: [u64; 8],
    round_off: &'a RoundOff,
}

impl<F: Floats> Sink<F> for Watched<'_> {
    const KEEPS: bool = false;

    #[inline(always)]
    fn take<const COUNT: usize>(
        &mut self,
        simd: F,
        squares: &mut [Square<F>; COUNT],
        vector: usize,
        first_row: usize,
    ) {
        unrolled!(index in COUNT, { squares[index] = simd.transposed(squares[index]) }, 0 1);
        let errors = self.carrying.carry(simd, squares, Factor::UnweighingTight, vector, first_row);
        let mut worst = simd.load(&self.worst);
        unrolled!(index in COUNT, {
            let squared = simd.multiply(errors[index], errors[index]);
            worst = simd.select_less(worst, squared, squared, worst);
        }, 0 1);
        simd.store(&mut self.worst, worst);
    }
}

impl Drop for Watched<'_> {
    fn drop(&mut self) {
        self.round_off.note(self.worst.into_iter().fold(0, u64::max));
    }
}

/// What values are multiplied by before they carry.
#[derive(Clone, Copy)]
enum Factor {
    Constant(f64),
    /// The inverses of their weights.
    Unweighing,
    /// The same, with no promise that the results are near integers.
    UnweighingTight,
}

impl<'a> Carrying<'a> {
    pub fn watched(self, round_off: &'a RoundOff) -> Watched<'a> {
        Watched { carrying: self, worst: [0; 8], round_off }
    }

    /// Sets its digits to `(digits + times·by)·factor`.
    #[inline(always)]
    pub fn combine<F: Floats>(&mut self, simd: F, by: Option<(&[u64], f64)>, factor: f64) {
        match self.squares {
            1 => self.combine_in::<F, 1>(simd, by, factor),
            _ => self.combine_in::<F, 2>(simd, by, factor),
        }
    }

    #[inline(always)]
    fn combine_in<F: Floats, const COUNT: usize>(
        &mut self,
        simd: F,
        by: Option<(&[u64], f64)>,
        factor: f64,
    ) {
        let (lanes, words) = (F::LANES, COUNT * F::LANES * F::LANES / 2);
        let (mut vector, mut first_row) = (self.first, 0);
        for at in (0..self.digits.len()).step_by(words) {
            let (digits, mut squares) =
                (&self.digits[at..][..words], [[simd.splat(0.0); 8]; COUNT]);
            let by = by.map(|(by, times)| (&by[at..][..words], times));
            unrolled!(index in COUNT, {
                unrolled!(column in lanes, {
                    let at = (index * lanes + column) * lanes / 2;
                    let digits = simd.load_integers(&digits[at..]);
                    squares[index][column] = match by {
                        Some((by, times)) => simd.product_plus(simd.load_integers(&by[at..]), simd.splat(times), digits),
                        None => digits,
                    };
                });
            }, 0 1);
            self.carry(simd, &squares, Factor::Constant(factor), vector, first_row);
            (vector, first_row) = if first_row + COUNT == self.squares {
                (vector + 1, 0)
            } else {
                (vector, first_row + COUNT)
            };
        }
    }

    /// Stores as digits the columns of `squares`, times `factor`. If they are tight, this returns the round-off in the first column of each.
    #[inline(always)]
    fn carry<F: Floats, const COUNT: usize>(
        &mut self,
        simd: F,
        squares: &[Square<F>; COUNT],
        factor: Factor,
        vector: usize,
        first_row: usize,
    ) -> [F::Vector; COUNT] {
        let (lanes, words, rounder) = (F::LANES, F::LANES * F::LANES / 2, simd.splat(ROUNDER));
        let (rows, columns) = (
            &self.by_row[5 * lanes * first_row..][..5 * lanes * COUNT],
            &self.by_column[vector * lanes..][..lanes],
        );
        let digits = &mut self.digits[((vector - self.first) * self.squares + first_row) * words..]
            [..words * COUNT];
        let stored = &mut self.carries[first_row * lanes..][..lanes * COUNT];
        let ([count, rest], [small, large], [over_small, over_large]) =
            (self.phases, self.bases, self.reciprocals);
        let (mut carries, mut errors) = ([rounder; COUNT], [rounder; COUNT]);
        unrolled!(column in lanes, {
            let [column_phase, _, column_inverse] = columns[column];
            unrolled!(index in COUNT, {
                let rows = &rows[5 * lanes * index..];
                if column == 0 {
                    carries[index] = simd.load(&stored[index * lanes..]);
                }
                let (sum, count) = (simd.add(simd.load(rows), simd.splat(column_phase)), simd.splat(count));
                let by = match factor {
                    Factor::Constant(factor) => simd.splat(factor),
                    _ => {
                        let (whole, wrapped) = (simd.load(&rows[3 * lanes..]), simd.load(&rows[4 * lanes..]));
                        simd.multiply(simd.select_less(sum, count, whole, wrapped), simd.splat(column_inverse))
                    }
                };
                let phases = simd.select_less(sum, count, sum, simd.subtract(sum, count));
                let base = simd.select_less(phases, simd.splat(rest), simd.splat(large), simd.splat(small));
                let reciprocal = simd.select_less(phases, simd.splat(rest), simd.splat(over_large), simd.splat(over_small));
                let rounded = match factor {
                    Factor::UnweighingTight => simd.add_product_rounded(carries[index], squares[index][column], by),
                    _ => simd.add_coefficient(carries[index], squares[index][column], by),
                };
                if column == 0 && matches!(factor, Factor::UnweighingTight) {
                    errors[index] = simd.product_less(squares[index][0], by, simd.subtract(rounded, carries[index]));
                }
                let value = simd.subtract(rounded, rounder);
                carries[index] = simd.add_product_rounded(rounder, value, reciprocal);
                let digit = simd.less_product(value, simd.subtract(carries[index], rounder), base);
                simd.store_integers(&mut digits[index * words + column * lanes / 2..], digit);
            }, 0 1);
        });
        unrolled!(index in COUNT, { simd.store(&mut stored[index * lanes..], carries[index]) }, 0 1);
        errors
    }
}
