//! Montgomery multiplication for one modulus, with its digits across the lanes.
//!
//! Classical reduction finds one quotient digit at a time, and the vector unit waits for each.
//! Here the low digits of the product are *folded* away instead. With `B = 2^52`, a digit `t` is
//! worth `t·(B^−k mod n)` at `k` places higher, and those residues are known in advance. That takes
//! as many products as the classical way, and none waits for another. Only the very last digit is
//! cancelled by a quotient, which brings the sum back to the size of `n`.
//!
//! To keep the table of residues in the cache, no block of digits moves more than `REACH` blocks.
//! The early blocks *hop* that far as the product is made, and the last `REACH` blocks go straight
//! to the last digit.
//!
//! That final step adds at most 16 digits, each times at most `n`, and divides by `B`. So the
//! result is below `a·b/R + 17n`. With `R ≥ 128n`, operands below `32n` give a result below `25n`,
//! and no subtraction is ever needed.

#![forbid(unsafe_code)]

use super::super::{Kernel, Layout};
use super::carry::Carry;
use super::product::{Sink, product, square};
use super::simd::{Block, DIGIT_BITS, DIGIT_MASK, Simd};
use crate::{Words, limbs};

/// `R` exceeds `n` by at least this many bits.
pub const SPARE_BITS: usize = 7;

/// Residues are below `n` times two to this power.
const HEADROOM: usize = 5;

/// A column sums at most four halves of products for each digit of `n`, and must fit in a lane.
pub const MAX_DIGITS: usize = 1016;

/// Two blocks hide the wait for a block's carries, and more gain nothing.
const REACH: usize = 2;
const ROWS: usize = 8 * REACH + 1;

/// A modulus is padded to at least `REACH` blocks.
pub const MIN_DIGITS: usize = 8 * (REACH - 1) + 1;

/// A modulus of `BLOCKS` blocks, or of any number if that is 0, with `TOP` digits in
/// the last block.
pub struct Folded<S, const BLOCKS: usize, const TOP: usize> {
    simd: S,
    blocks: usize,
    /// For each block of `n`, that block of `B^(−8·REACH)` to `B^−1` modulo `n`, and then of `n`.
    table: Words,
    /// The quotient is the sum of the final digits times these, modulo `B`.
    weights: Words,
}

impl<S: Simd, const BLOCKS: usize, const TOP: usize> Folded<S, BLOCKS, TOP> {
    /// How many digits the final step removes. They use the last rows.
    const FINAL: usize = 8 * (REACH - 1) + TOP;

    /// Timing reveals only the length of `n`.
    pub fn new(simd: S, n: &[u64], blocks: usize) -> Self {
        const { assert!(TOP >= 2 && TOP <= 8) };
        let factor = limbs::inverse(n[0]).wrapping_neg();
        let mut digits = Words::zeros(8 * blocks);
        limbs::split(&mut digits, DIGIT_BITS, n, 0);
        let mut table = Words::zeros(8 * blocks * ROWS);
        let rows = table.as_chunks_mut().0;
        simd.run(
            #[inline(always)]
            || fill_table(simd, rows, digits.as_chunks().0, factor),
        );
        let mut weights = Words::zeros(8 * REACH);
        for (weight, row) in weights.iter_mut().zip(&rows[ROWS - Self::FINAL..ROWS - 1]) {
            *weight = row[0].wrapping_mul(factor);
        }
        weights[Self::FINAL - 1] = factor;
        Self { simd, blocks, table, weights }
    }

    #[inline(always)]
    fn blocks(&self) -> usize {
        if BLOCKS == 0 { self.blocks } else { BLOCKS }
    }

    #[inline(always)]
    fn table(&self) -> &[Block] {
        &self.table.as_chunks().0[..self.blocks() * ROWS]
    }

    #[inline(always)]
    fn hops<'a>(&'a self, scratch: &'a mut [u64]) -> Hops<'a, S> {
        Hops {
            simd: self.simd,
            table: self.table(),
            wide: &mut scratch.as_chunks_mut().0[..2 * self.blocks()],
            carry: Carry::none(self.simd),
            high: self.simd.zero(),
            quotient: self.simd.zero(),
            weights: &self.weights.as_chunks().0[..REACH],
        }
    }

    /// Removes the final digits from the product that `hops` took, and writes the digits of the rest.
    #[inline(always)]
    fn finish(&self, out: &mut [Block], hops: Hops<'_, S>) {
        let (simd, blocks) = (self.simd, self.blocks());
        let digits = &hops.wide[blocks - REACH..].as_flattened()[..Self::FINAL - 1];
        let kept = &hops.wide[blocks - 1..];
        let quotient = simd.sum_of_lanes(hops.quotient);
        let (mut low, mut high) = self.final_sum(digits, quotient, 0);
        // The digit that the quotient cancels rounds the lowest column up to a multiple of B.
        let rounded = simd.excess(simd.add(low, simd.splat(DIGIT_MASK)));
        high = simd.blend(1, high, simd.add(high, rounded));
        let mut carry = Carry::none(simd);
        for k in 0..blocks {
            let above = match k + 1 < blocks {
                true => self.final_sum(digits, quotient, k + 1),
                false => (simd.zero(), simd.zero()),
            };
            let kept = simd.align(simd.load(&kept[k]), simd.load(&kept[k + 1]), TOP);
            let columns = simd.add(simd.add(kept, high), simd.align(low, above.0, 1));
            out[k] = simd.store(carry.digits(columns));
            (low, high) = above;
        }
    }

    /// Block `k` of the sum of the final digits times their rows, and the quotient times `n`.
    #[inline(always)]
    fn final_sum(&self, digits: &[u64], quotient: S::Vector, k: usize) -> (S::Vector, S::Vector) {
        let rows = &self.table()[(k + 1) * ROWS - Self::FINAL..][..Self::FINAL];
        let mut sum = WeightedSum::new(self.simd);
        sum.add(&digits[..8], rows);
        sum.add(&digits[8..], &rows[8..]);
        sum.add_one(1, quotient, &rows[Self::FINAL - 1]);
        sum.halves()
    }
}

/// Takes a product block by block, adds what hops onto each, and makes digits of the low half.
struct Hops<'a, S: Simd> {
    simd: S,
    table: &'a [Block],
    wide: &'a mut [Block],
    carry: Carry<S>,
    /// The high halves of what hopped onto the previous block. They belong one lane up.
    high: S::Vector,
    /// The terms of the quotient.
    quotient: S::Vector,
    weights: &'a [Block],
}

impl<S: Simd> Sink<S> for Hops<'_, S> {
    #[inline(always)]
    fn emit(&mut self, index: usize, mut columns: S::Vector) {
        let (simd, blocks) = (self.simd, self.wide.len() / 2);
        if blocks > REACH && index >= REACH {
            let mut sum = WeightedSum::new(simd);
            let landing = index - REACH;
            for from in (landing + 1).saturating_sub(blocks)..(blocks - REACH).min(landing + 1) {
                let rows = &self.table[(landing - from) * ROWS..][..8];
                sum.add(&self.wide[from], rows);
            }
            let (low, high) = sum.halves();
            columns = simd.add(simd.add(columns, low), simd.align(self.high, high, 7));
            self.high = high;
        }
        if index < blocks {
            columns = self.carry.digits(columns);
            if let Some(block) = (index + REACH).checked_sub(blocks) {
                self.quotient =
                    simd.add_low(self.quotient, columns, simd.load(&self.weights[block]));
            }
        } else if index == blocks {
            columns = simd.add(columns, self.carry.column());
        }
        self.wide[index] = simd.store(columns);
    }
}

/// A sum of digits times rows, in four chains to hide their latency.
struct WeightedSum<S: Simd> {
    simd: S,
    low: [S::Vector; 2],
    high: [S::Vector; 2],
}

impl<S: Simd> WeightedSum<S> {
    #[inline(always)]
    fn new(simd: S) -> Self {
        let (low, high) = ([simd.zero(); 2], [simd.zero(); 2]);
        Self { simd, low, high }
    }

    #[inline(always)]
    fn add_one(&mut self, chain: usize, digit: S::Vector, row: &Block) {
        let row = self.simd.load(row);
        self.low[chain] = self.simd.add_low(self.low[chain], digit, row);
        self.high[chain] = self.simd.add_high(self.high[chain], digit, row);
    }

    #[inline(always)]
    fn add(&mut self, digits: &[u64], rows: &[Block]) {
        for s in 0..digits.len() {
            self.add_one(s % 2, self.simd.splat(digits[s]), &rows[s]);
        }
    }

    /// The sums of the low and of the high halves of the products.
    #[inline(always)]
    fn halves(self) -> (S::Vector, S::Vector) {
        let Self { simd, low, high } = self;
        (simd.add(low[0], low[1]), simd.add(high[0], high[1]))
    }
}

/// Each row is the one after it, or 1, divided by `B` in one classical Montgomery step.
#[inline(always)]
fn fill_table<S: Simd>(simd: S, table: &mut [Block], n: &[Block], factor: u64) {
    table[ROWS - 1][0] = 1;
    for row in (0..ROWS - 1).rev() {
        let quotient = simd.splat(table[row + 1][0].wrapping_mul(factor));
        let mut low = simd.add_low(simd.load(&table[row + 1]), quotient, simd.load(&n[0]));
        let mut cancelled = simd.blend(1, simd.zero(), simd.excess(low));
        let mut carry = Carry::none(simd);
        for k in 0..n.len() {
            let mut above = simd.zero();
            if let Some(n) = n.get(k + 1) {
                above = simd.load(&table[(k + 1) * ROWS + row + 1]);
                above = simd.add_low(above, quotient, simd.load(n));
            }
            let shifted = simd.add(simd.align(low, above, 1), cancelled);
            let columns = simd.add_high(shifted, quotient, simd.load(&n[k]));
            table[k * ROWS + row] = simd.store(carry.digits(columns));
            (low, cancelled) = (above, simd.zero());
        }
    }
    for (k, n) in n.iter().enumerate() {
        table[k * ROWS + ROWS - 1] = *n;
    }
}

impl<S: Simd, const BLOCKS: usize, const TOP: usize> Kernel for Folded<S, BLOCKS, TOP> {
    fn layout(&self) -> Layout {
        Layout {
            name: S::NAME,
            digit_bits: DIGIT_BITS,
            digits: 8 * (self.blocks - 1) + TOP,
            words: 8 * self.blocks,
            scratch: 16 * self.blocks,
            headroom: HEADROOM,
        }
    }

    fn multiply(&self, value: &mut [u64], by: &[u64], scratch: &mut [u64]) {
        self.simd.run(
            #[inline(always)]
            move || {
                let value = &mut value.as_chunks_mut().0[..self.blocks()];
                let mut hops = self.hops(scratch);
                product::<S, TOP>(self.simd, &mut hops, value, &by.as_chunks().0[..self.blocks()]);
                self.finish(value, hops);
            },
        );
    }

    fn square(&self, value: &mut [u64], scratch: &mut [u64]) {
        self.simd.run(
            #[inline(always)]
            move || {
                let value = &mut value.as_chunks_mut().0[..self.blocks()];
                let mut hops = self.hops(scratch);
                square::<S, TOP>(self.simd, &mut hops, value);
                self.finish(value, hops);
            },
        );
    }
}
