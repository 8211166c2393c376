//! Operations on four 64-bit lanes. The timing of none depends on a lane's value.

use core::arch::{asm, x86_64::*};
use core::mem::transmute;

use super::super::cpu::Avx2;

pub type Vector = __m256i;

/// A vector in memory.
pub type Block = [u64; 4];

/// What the four digits of a block are multiplied by, to make one block of columns.
pub type Rows = [Block; 4];

/// Each digit of a block, in every lane.
pub type Spread = [Vector; 4];

impl Avx2 {
    /// Runs `work` with the instructions enabled. Everything under it must be inlined.
    #[inline(always)]
    pub fn run<T>(self, work: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx2")]
        fn enabled<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: `self` shows that the CPU has this feature.
        unsafe { enabled(work) }
    }

    #[inline(always)]
    pub fn load(self, block: &Block) -> Vector {
        // SAFETY: both types are 32 bytes, and any bits are valid in either.
        unsafe { transmute(*block) }
    }

    #[inline(always)]
    pub fn store(self, vector: Vector) -> Block {
        // SAFETY: as in `load`.
        unsafe { transmute(vector) }
    }

    /// The sum of each of `digits` times its row, from the low 32 bits of each lane.
    ///
    /// This is assembly because in a loop the compiler forgets that the intrinsic's operands have
    /// 32 bits, and makes three products of each.
    #[inline(always)]
    pub fn dot(self, digits: Spread, rows: &Rows) -> Vector {
        #[inline]
        #[target_feature(enable = "avx2")]
        fn enabled([a, b, c, d]: Spread, rows: &Rows) -> Vector {
            let sum;
            // SAFETY: the function has the feature, and the text reads only the 128 bytes of `rows`.
            unsafe {
                asm!(
                    "vpmuludq {sum}, {a}, [{rows}]",
                    "vpmuludq {term}, {b}, [{rows} + 32]",
                    "vpaddq {sum}, {sum}, {term}",
                    "vpmuludq {term}, {c}, [{rows} + 64]",
                    "vpaddq {sum}, {sum}, {term}",
                    "vpmuludq {term}, {d}, [{rows} + 96]",
                    "vpaddq {sum}, {sum}, {term}",
                    sum = out(ymm_reg) sum, term = out(ymm_reg) _, rows = in(reg) rows,
                    a = in(ymm_reg) a, b = in(ymm_reg) b, c = in(ymm_reg) c, d = in(ymm_reg) d,
                    options(pure, readonly, nostack, preserves_flags),
                );
            }
            sum
        }
        // SAFETY: `self` shows that the CPU has this feature.
        unsafe { enabled(digits, rows) }
    }

    intrinsics! {
        pub fn splat(lane: u64) -> Vector = _mm256_set1_epi64x(lane as i64);
        pub fn add(a: Vector, b: Vector) -> Vector = _mm256_add_epi64(a, b);
        pub fn and(a: Vector, b: Vector) -> Vector = _mm256_and_si256(a, b);
        /// The product of the low 32 bits of each lane.
        pub fn multiply(a: Vector, b: Vector) -> Vector = _mm256_mul_epu32(a, b);
        /// A count above 63 clears its lane.
        pub fn shift_left(a: Vector, counts: Vector) -> Vector = _mm256_sllv_epi64(a, counts);
        pub fn shift_right(a: Vector, counts: Vector) -> Vector = _mm256_srlv_epi64(a, counts);
        /// `high` moved up by 0, 1, 2 and 3 lanes, with the top of `low` below it.
        pub fn moved_up(low: Vector, high: Vector) -> [Vector; 4] = {
            let middle = _mm256_permute2x128_si256::<0x21>(low, high);
            let one = _mm256_alignr_epi8::<8>(high, middle);
            [high, one, middle, _mm256_alignr_epi8::<8>(middle, low)]
        };
    }
}
