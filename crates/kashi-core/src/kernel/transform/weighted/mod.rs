//! The kernel for `k·b^n + c`, on Crandall and Fagin's weighted transform. Nothing is padded, and nothing reduces.
//!
//! The digits span `L = n + s` powers of b, where `c·b^s` is the nearest to k from below, and digit j of N stands at
//! `b^⌈Lj/N⌉`. Weights turn them into the coefficients of a polynomial in `X = (k·b^n/|c|)^(1/N)`, and `X^N` is ±1 modulo the
//! number. What wraps around in a product is worth `−c·b^s/k` times as much, so products are multiplied by k to make them
//! whole, and a residue x is stored as `x/k`.
//!
//! Digits are signed integers of 32 bits, stored square by square, and in each column by column. So one vector holds a
//! digit of several rows, and their carries run side by side.

pub mod mclaughlin;
mod size;
mod tight;
mod weights;

use alloc::{boxed::Box, vec::Vec};

use num_modular::ModularUnaryOps;

use super::Shape;
use super::grid::{Factor, Grid};
use crate::kernel::floats::{FloatUnit, Floats, ROUNDER};
use crate::kernel::limb::Integers;
use crate::kernel::{LANES, Layout, Name, OwnDigits, VariableTimeKernel};
use crate::number::big::{self, IBig, UBig};
use crate::number::form::Form;
use crate::number::{Words, limbs, modular};
pub use size::Size;
use tight::RoundOff;
pub use tight::Tight;
use weights::{Weighing, Weights};

/// The kernel, with what [`mclaughlin`] needs beyond a ring's arithmetic.
pub trait Wrapping: VariableTimeKernel + OwnDigits {
    /// `value = value·by`, or its square without `by`.
    fn product(&self, value: &mut [u64], by: Option<&[u64]>, scratch: &mut [u64]);

    /// Sets `rows` to the transform of some digits, to multiply by.
    fn spectrum(&self, rows: &mut [u64], digits: &[u64]);

    fn multiply_by_spectrum(&self, value: &mut [u64], by: &[u64], scratch: &mut [u64]);

    /// Squares `value` and adds the product of two `spectra`, in one inverse transform. The size must be the second of a pair.
    fn square_plus(&self, value: &mut [u64], spectra: [&[u64]; 2], scratch: &mut [u64]);

    /// `value += times·by`, where `|times|` is below `3.2·2^32`.
    fn add_multiple(&self, value: &mut [u64], by: &[u64], times: i64);

    /// The signed number that some `digits` make.
    fn number(&self, digits: &[u64]) -> IBig;

    /// That number, within 1, over a power of 2 that is less than a digit below `2^low`. It must be under `2^(low + 64)`,
    /// and b must be 2.
    fn leading(&self, digits: &[u64], low: usize) -> i128;

    /// From now on, measures how far the coefficients of products are from integers.
    fn report_to(&mut self, round_off: RoundOff);
}

/// The kernel for a modulus that divides the form of this `size`.
pub fn kernel<U: FloatUnit>(unit: U, integers: Integers, size: Size) -> Box<dyn Wrapping> {
    Box::new(Weighted {
        grid: Grid::new(unit, size.shape),
        weights: Weights::new(size),
        integers,
        size,
        round_off: None,
    })
}

struct Weighted<U> {
    grid: Grid<U>,
    weights: Weights,
    integers: Integers,
    size: Size,
    round_off: Option<RoundOff>,
}

/// Digit `index` of those that are stored.
fn get(digits: &[u64], index: usize) -> i64 {
    ((digits[index / 2] >> (index % 2 * 32)) as i32).into()
}

fn add_to(digits: &mut [u64], index: usize, term: i64) {
    let change = u64::from((get(digits, index) ^ get(digits, index).wrapping_add(term)) as u32);
    digits[index / 2] ^= change << (index % 2 * 32);
}

impl<U: FloatUnit> Weighted<U> {
    /// The words that the digits of one column take.
    fn column_words(&self) -> usize {
        self.size.shape.rows / 2
    }

    /// The base of the top digit, whose phase is L mod N.
    fn top_base(&self) -> i64 {
        self.size.bases().expect("the size was checked")[0] as i64
    }

    /// No carries, for each row of so many `parts`.
    fn no_carries(&self, parts: usize) -> Vec<u64> {
        alloc::vec![ROUNDER.to_bits(); parts * self.size.shape.rows]
    }

    fn multiply(&self, value: &mut [u64], by: Factor<'_, Weighing<'_>>, work: &mut [u64]) {
        let (shape, columns) = (self.size.shape, self.grid.columns_in_a_part());
        self.grid.multiply(work, self.weights.source(value), by);
        let mut carries = self.no_carries(shape.columns.div_ceil(columns));
        let parts = value
            .chunks_mut(columns * self.column_words())
            .zip(carries.chunks_mut(shape.rows))
            .enumerate();
        let sink = |(part, (digits, carries))| {
            self.weights.carrying(digits, part * columns / shape.lanes, carries)
        };
        let sinks = parts.map(sink);
        match &self.round_off {
            None => self.grid.inverse(work, columns, sinks),
            Some(watch) => self.grid.inverse(work, columns, sinks.map(|sink| sink.watched(watch))),
        }
        self.settle(value, columns, &mut carries);
    }

    /// As [`Self::combine`], for the columns from `first` that `digits` has.
    #[inline(never)]
    fn carry(
        &self,
        digits: &mut [u64],
        (by, factor): (Option<(&[u64], f64)>, f64),
        first: usize,
        carries: &mut [u64],
    ) {
        self.grid.unit.run(
            #[inline(always)]
            |simd| {
                self.weights
                    .carrying(digits, first / U::Floats::LANES, carries)
                    .combine(simd, by, factor)
            },
        );
    }

    /// `value = (value + times·by)·factor`.
    fn combine(&self, value: &mut [u64], by: Option<(&[u64], f64)>, factor: f64) {
        let mut carries = self.no_carries(1);
        self.carry(value, (by, factor), 0, &mut carries);
        self.settle(value, self.size.shape.columns, &mut carries);
    }

    /// Passes on the `carries` that have left each part of so many `columns`: to the next part, or from the last to the
    /// next row of the first.
    fn settle(&self, value: &mut [u64], columns: usize, carries: &mut [u64]) {
        let (Size { form, shape, shift }, base) = (self.size, self.top_base());
        let unbiased = |carry: u64| carry.wrapping_sub(ROUNDER.to_bits()).cast_signed();
        carries.rotate_right(shape.rows);
        carries[..shape.rows].rotate_right(shape.lanes);
        carries[..shape.lanes].rotate_right(1);
        // Each k·b^n that leaves the top is worth −c at the bottom. The top digits keep the rest.
        let top = i128::from(unbiased(carries[0])) * i128::from(form.b.pow(shift));
        let k = i128::from(form.k);
        let wraps = (top + k / 2).div_euclid(k);
        carries[0] = ROUNDER.to_bits().wrapping_sub((wraps * form.signed_c()) as u64);
        // After so many columns a carry below 2^51 is at most 1, which the next digit takes as it is.
        let reach = (51usize.div_ceil(base.ilog2() as usize) + 1).next_multiple_of(shape.lanes);
        for (first, carries) in (0..).step_by(columns).zip(carries.chunks_mut(shape.rows)) {
            self.carry(
                &mut value[first * self.column_words()..][..reach * self.column_words()],
                (None, 1.0),
                first,
                carries,
            );
        }
        for (first, carries) in (0..).step_by(columns).zip(carries.chunks(shape.rows)) {
            for (index, &carry) in
                carries.iter().enumerate().filter(|(_, carry)| unbiased(**carry) != 0)
            {
                let row = index / shape.lanes + index % shape.lanes * (shape.rows / shape.lanes);
                self.add_at(value, row * shape.columns + first + reach, unbiased(carry));
            }
        }
        if top != wraps * k {
            self.add_at_n(value, (top - wraps * k) as i64);
        }
    }

    /// Adds `times·b^n`, where `times` is at most k.
    fn add_at_n(&self, value: &mut [u64], times: i64) {
        let (size @ Size { form: Form { b, n, .. }, .. }, top) =
            (self.size, self.size.shape.digits() - 1);
        let first = size.digit_at(n).min(top);
        let mut term = times * b.pow((n - size.position(first)) as u32) as i64;
        for place in first..top {
            let (index, base) = (
                self.index_of(place),
                b.pow((size.position(place + 1) - size.position(place)) as u32) as i64,
            );
            let carry = (get(value, index) + term + base / 2).div_euclid(base);
            add_to(value, index, term - carry * base);
            term = carry;
        }
        add_to(value, top, term);
    }

    /// Where the digit in this `row` and `column` is stored.
    #[inline(always)]
    fn index(shape: Shape, row: usize, column: usize) -> usize {
        let (lanes, squares) = (U::Floats::LANES, shape.rows / U::Floats::LANES);
        let square = column / lanes * squares + (row & (squares - 1));
        (square * lanes + column % lanes) * lanes + (row >> squares.trailing_zeros())
    }

    /// Where digit `place` is stored.
    fn index_of(&self, place: usize) -> usize {
        let shape = self.size.shape;
        Self::index(shape, place / shape.columns, place % shape.columns)
    }

    /// Adds a small `term` to digit `place`, or just beyond the top one.
    fn add_at(&self, value: &mut [u64], place: usize, term: i64) {
        match place == self.size.shape.digits() {
            true => add_to(value, place - 1, term.wrapping_mul(self.top_base())),
            false => add_to(value, self.index_of(place), term),
        }
    }

    /// For each digit from the lowest: where it is stored, and the power of b that is its base.
    fn places(&self) -> impl Iterator<Item = (usize, usize)> + use<U> {
        let (shape, span, mut phase) = (self.size.shape, self.size.span(), 0);
        let (digits, rows) = (shape.digits() as u64, shape.rows);
        let (whole, rest) = ((span / digits) as usize, span % digits);
        (0..rows)
            .flat_map(move |row| {
                (0..shape.columns).map(move |column| Self::index(shape, row, column))
            })
            .map(move |index| {
                let is_large = phase < rest;
                phase = phase + if is_large { digits } else { 0 } - rest;
                (index, whole + usize::from(is_large))
            })
    }

    /// Some `digits` as `low + t·b^L`, for a small t.
    fn parts(&self, digits: &[u64]) -> (UBig, i64) {
        self.integers.from_digits(
            self.places().map(|(index, len)| (get(digits, index), len)),
            self.size.form.b,
        )
    }
}

impl<U: FloatUnit> Wrapping for Weighted<U> {
    fn product(&self, value: &mut [u64], by: Option<&[u64]>, scratch: &mut [u64]) {
        let (work, room) = scratch.split_at_mut(self.size.shape.words());
        self.multiply(
            value,
            by.map_or(Factor::Same, |by| Factor::Digits(self.weights.source(by), room)),
            work,
        );
    }

    fn spectrum(&self, rows: &mut [u64], digits: &[u64]) {
        self.grid.spectrum(rows, self.weights.source(digits));
    }

    fn multiply_by_spectrum(&self, value: &mut [u64], by: &[u64], scratch: &mut [u64]) {
        self.multiply(value, Factor::Spectrum(by), &mut scratch[..self.size.shape.words()]);
    }

    fn square_plus(&self, value: &mut [u64], spectra: [&[u64]; 2], scratch: &mut [u64]) {
        self.multiply(value, Factor::SamePlus(spectra), &mut scratch[..self.size.shape.words()]);
    }

    fn add_multiple(&self, value: &mut [u64], by: &[u64], times: i64) {
        self.combine(value, Some((by, times as f64)), 1.0);
    }

    fn number(&self, digits: &[u64]) -> IBig {
        let (low, t) = self.parts(digits);
        IBig::from(self.size.form.b).pow(self.size.span() as usize) * t + low
    }

    fn leading(&self, digits: &[u64], low: usize) -> i128 {
        let (size, low) = (self.size, low as u64);
        // A digit outweighs those below it by a third, so all from here up are zero.
        let (first, end) =
            (size.digit_at(low), size.shape.digits().min(size.digit_at(low + 66) + 1));
        let term = |place| {
            i128::from(get(digits, self.index_of(place)))
                << (size.position(place) - size.position(first))
        };
        (first..end).map(term).sum()
    }

    fn report_to(&mut self, round_off: RoundOff) {
        self.round_off = Some(round_off);
    }
}

impl<U: FloatUnit> VariableTimeKernel for Weighted<U> {
    fn layout(&self) -> Layout {
        let (name, shape) =
            (Name { algorithm: "weighted", instructions: U::Floats::NAME }, self.size.shape);
        // Wide digits leave memory for the whole of a second factor.
        let is_roomy = self.size.form.bits() >= 12 * shape.digits() as u64;
        Layout::plain(
            name,
            shape.digits() / 2,
            shape.words() + if is_roomy { shape.words() } else { shape.room() },
        )
    }

    fn multiply_public(&self, value: &mut [u64], by: &[u64], scratch: &mut [u64]) {
        self.product(value, Some(by), scratch);
    }

    fn square_public(&self, value: &mut [u64], scratch: &mut [u64]) {
        self.product(value, None, scratch);
    }

    fn own_digits(&self) -> Option<&dyn OwnDigits> {
        Some(self)
    }
}

impl<U: FloatUnit> OwnDigits for Weighted<U> {
    /// With t chosen so that k divides `value + t·c`, the quotient `value/k` is `t·b^n + (value + t·c)/k`.
    fn enter(&self, residue: &mut [u64], _: usize, value: &[u64]) {
        let (form @ Form { k, b, .. }, value) = (self.size.form, big::from_limbs(value));
        let over_c = i128::from((form.c % k).invm(&k).unwrap_or(0));
        let t = (-i128::from(&value % k) * over_c * form.signed_c().signum()).rem_euclid(k.into())
            as i64;
        residue.fill(0);
        let low = (IBig::from(value) + i128::from(t) * form.signed_c()) / k;
        let top = match i64::try_from(&low) {
            Ok(small @ ..0) => {
                add_to(residue, 0, small);
                0
            }
            _ => self.integers.to_digits(&low.into_parts().1, b, self.places(), |index, digit| {
                residue[index / 2] |= (digit as u64) << (index % 2 * 32);
            }),
        };
        self.add_at(residue, self.size.shape.digits(), top);
        self.add_at_n(residue, t);
        self.combine(residue, None, 1.0);
    }

    /// k times `low + t·b^L` is `k·low − t·c·b^s`.
    fn leave(&self, residue: &[u64], _: usize, n: &[u64]) -> Words {
        let (Size { form, shift, .. }, (low, t)) = (self.size, self.parts(residue));
        let wrapped = i128::from(t) * form.signed_c() * i128::from(form.b.pow(shift));
        let (sign, magnitude) = (IBig::from(low) * form.k - wrapped).into_parts();
        let value = self.integers.remainder(&big::limbs(&magnitude), n);
        if bool::from(sign) { modular::negated(limbs::trim_vartime(&value), n) } else { value }
    }

    fn add(&self, value: &mut [u64], by: &[u64], is_negated: bool) {
        self.add_multiple(value, by, if is_negated { -1 } else { 1 });
    }

    fn scale(&self, value: &mut [u64], factors: &[u32; LANES]) {
        self.combine(value, None, factors[0].into());
    }
}
