//! Kernels on 52-bit digits in eight-lane vectors.

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod avx512;
mod carry;
mod folded;
mod product;
mod simd;
#[cfg(feature = "probe")]
mod twin;

use alloc::{boxed::Box, vec::Vec};

use super::Kernel;
use crate::{Words, limbs};
use carry::Carry;
use folded::Folded;
pub use simd::Simd;
use simd::{Block, DIGIT_BITS};
#[cfg(feature = "probe")]
pub use twin::Twin;

/// The kernel for an odd `n` of at most `bits` bits, unless its columns would overflow.
pub fn kernel<S: Simd>(simd: S, n: &[u64], bits: usize) -> Option<Box<dyn Kernel>> {
    let digits = (bits + folded::SPARE_BITS).div_ceil(DIGIT_BITS).max(folded::MIN_DIGITS);
    if digits > folded::MAX_DIGITS {
        return None;
    }
    let blocks = digits.div_ceil(8);
    macro_rules! sized {
        ($blocks:literal) => {
            match digits - 8 * (blocks - 1) {
                ..=2 => Box::new(Folded::<S, $blocks, 2>::new(simd, n, blocks)),
                ..=4 => Box::new(Folded::<S, $blocks, 4>::new(simd, n, blocks)),
                ..=6 => Box::new(Folded::<S, $blocks, 6>::new(simd, n, blocks)),
                _ => Box::new(Folded::<S, $blocks, 8>::new(simd, n, blocks)),
            }
        };
    }
    // Unrolling gains about 4% up to five blocks, and nothing after.
    Some(match blocks {
        2 => sized!(2),
        3 => sized!(3),
        4 => sized!(4),
        5 => sized!(5),
        _ => sized!(0),
    })
}

/// `a·b` on 64-bit limbs, or `a²` without `b`. The operands have one length, of at most
/// 1,600 limbs so that no column overflows.
pub fn limb_product<S: Simd>(simd: S, a: &[u64], b: Option<&[u64]>) -> Vec<u64> {
    assert!(a.len() <= 1600);
    let blocks = (64 * a.len()).div_ceil(8 * DIGIT_BITS);
    let mut scratch = Words::zeros(32 * blocks);
    let (columns, operands) = scratch.as_chunks_mut().0.split_at_mut(2 * blocks);
    let (a_digits, b_digits) = operands.split_at_mut(blocks);
    limbs::split(a_digits.as_flattened_mut(), DIGIT_BITS, a, 0);
    if let Some(b) = b {
        limbs::split(b_digits.as_flattened_mut(), DIGIT_BITS, b, 0);
    }
    let mut sink = Digits {
        simd,
        carry: simd.run(
            #[inline(always)]
            || Carry::none(simd),
        ),
        blocks: columns,
    };
    simd.run(
        #[inline(always)]
        || match b {
            Some(_) => product::product::<S, 8>(simd, &mut sink, a_digits, b_digits),
            None => product::square::<S, 8>(simd, &mut sink, a_digits),
        },
    );
    let mut wide = alloc::vec![0; 2 * a.len()];
    limbs::join(&mut wide, columns.as_flattened(), DIGIT_BITS);
    wide
}

/// Stores a product as digits.
struct Digits<'a, S: Simd> {
    simd: S,
    carry: Carry<S>,
    blocks: &'a mut [Block],
}

impl<S: Simd> product::Sink<S> for Digits<'_, S> {
    #[inline(always)]
    fn emit(&mut self, index: usize, columns: S::Vector) {
        self.blocks[index] = self.simd.store(self.carry.digits(columns));
    }
}
