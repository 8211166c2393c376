//! Products with the digits of one number across the lanes.
//!
//! One output block is made at a time. Digit `s` of a block of `b` times a block of `a` belongs
//! `s` lanes up, so there is a sum for each `s` and the shifts are paid once an output block,
//! rather than once a product. Each block goes to `emit` as column sums, not yet carried.

#![forbid(unsafe_code)]

use super::simd::{Block, Simd};

/// The sums that belong 0 to 8 lanes up.
type Shifted<S> = [<S as Simd>::Vector; 9];

/// Adds `a` times the first `DIGITS` digits of `b`.
#[inline(always)]
fn accumulate<S: Simd, const DIGITS: usize>(simd: S, sums: &mut Shifted<S>, a: &Block, b: &Block) {
    let a = simd.load(a);
    for s in 0..DIGITS {
        sums[s] = simd.add_low(sums[s], a, simd.splat(b[s]));
    }
    for s in 0..DIGITS {
        sums[s + 1] = simd.add_high(sums[s + 1], a, simd.splat(b[s]));
    }
}

/// Moves `sums` into place, with what spills over from the block `below`, which they then replace.
#[inline(always)]
fn gather<S: Simd>(simd: S, below: &mut Shifted<S>, sums: Shifted<S>) -> S::Vector {
    let mut columns = simd.add(sums[0], below[8]);
    for s in 1..8 {
        columns = simd.add(columns, simd.align(below[s], sums[s], 8 - s));
    }
    *below = sums;
    columns
}

/// Where the blocks of a product go, from the lowest up.
pub trait Sink<S: Simd> {
    fn emit(&mut self, index: usize, columns: S::Vector);
}

/// `a·b`. The operands have one length, and only `TOP` digits in their top blocks.
#[inline(always)]
pub fn product<S: Simd, const TOP: usize>(
    simd: S,
    sink: &mut impl Sink<S>,
    a: &[Block],
    b: &[Block],
) {
    let top = a.len() - 1;
    let mut below = [simd.zero(); 9];
    for m in 0..top {
        let mut sums = [simd.zero(); 9];
        for (a, b) in a[..=m].iter().zip(b[..=m].iter().rev()) {
            accumulate::<S, 8>(simd, &mut sums, a, b);
        }
        sink.emit(m, gather(simd, &mut below, sums));
    }
    for m in 0..=top {
        let mut sums = [simd.zero(); 9];
        accumulate::<S, TOP>(simd, &mut sums, &a[m], &b[top]);
        for (a, b) in a[m + 1..].iter().zip(b[m..top].iter().rev()) {
            accumulate::<S, 8>(simd, &mut sums, a, b);
        }
        sink.emit(top + m, gather(simd, &mut below, sums));
    }
    sink.emit(2 * top + 1, gather(simd, &mut below, [simd.zero(); 9]));
}

/// `a²`, with each product of two different blocks made once and doubled.
#[inline(always)]
pub fn square<S: Simd, const TOP: usize>(simd: S, sink: &mut impl Sink<S>, a: &[Block]) {
    let top = a.len() - 1;
    let mut below = [simd.zero(); 9];
    for half in 0..top {
        let mut even = doubled_pairs::<S, TOP>(simd, a, 2 * half);
        accumulate::<S, 8>(simd, &mut even, &a[half], &a[half]);
        sink.emit(2 * half, gather(simd, &mut below, even));
        let odd = doubled_pairs::<S, TOP>(simd, a, 2 * half + 1);
        sink.emit(2 * half + 1, gather(simd, &mut below, odd));
    }
    let mut sums = [simd.zero(); 9];
    accumulate::<S, TOP>(simd, &mut sums, &a[top], &a[top]);
    sink.emit(2 * top, gather(simd, &mut below, sums));
    sink.emit(2 * top + 1, gather(simd, &mut below, [simd.zero(); 9]));
}

/// Twice the sum of `a[i]·a[m − i]` over `i < m − i`.
#[inline(always)]
fn doubled_pairs<S: Simd, const TOP: usize>(simd: S, a: &[Block], m: usize) -> Shifted<S> {
    let top = a.len() - 1;
    let (mut sums, mut first) = ([simd.zero(); 9], 0);
    if m >= top {
        accumulate::<S, TOP>(simd, &mut sums, &a[m - top], &a[top]);
        first = m - top + 1;
    }
    for i in first..m.div_ceil(2) {
        accumulate::<S, 8>(simd, &mut sums, &a[i], &a[m - i]);
    }
    for sum in &mut sums {
        *sum = simd.add(*sum, *sum);
    }
    sums
}
