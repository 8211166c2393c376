//! Turning column sums into digits.

#![forbid(unsafe_code)]

use super::simd::{DIGIT_MASK, Simd};

/// What one block of columns hands to the next.
pub struct Carry<S: Simd> {
    simd: S,
    /// The top lane is the excess of the previous block's top column.
    excess: S::Vector,
    /// One more, if it rippled out of the previous block.
    ripple: u32,
}

impl<S: Simd> Carry<S> {
    #[inline(always)]
    pub fn none(simd: S) -> Self {
        Self { simd, excess: simd.zero(), ripple: 0 }
    }

    /// Returns the digits of the next block of `columns`.
    ///
    /// Once each column has its neighbour's excess, it can carry at most one. Columns that
    /// overflow start a carry and full ones pass it on, so one integer addition over a bit a lane
    /// finds every lane that receives one, in the same time however far it ripples.
    #[inline(always)]
    pub fn digits(&mut self, columns: S::Vector) -> S::Vector {
        let simd = self.simd;
        let excess = simd.excess(columns);
        let sums = simd.add(simd.digit(columns), simd.align(self.excess, excess, 7));
        let full = simd.splat(DIGIT_MASK);
        let starts = u32::from(simd.greater(sums, full));
        let passes = u32::from(simd.equal(sums, full));
        let rippled = (starts << 1 | self.ripple).wrapping_add(passes);
        (self.excess, self.ripple) = (excess, rippled >> 8);
        let raised = simd.add(sums, simd.splat(1));
        simd.digit(simd.blend((rippled ^ passes) as u8, sums, raised))
    }

    /// The whole carry, as the lowest column of a block.
    #[inline(always)]
    pub fn column(&self) -> S::Vector {
        let simd = self.simd;
        let excess = simd.align(self.excess, simd.zero(), 7);
        simd.blend(self.ripple as u8, excess, simd.add(excess, simd.splat(1)))
    }
}
