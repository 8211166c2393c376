use kashi_core::{Exponent, method};

use crate::{Error, Integer, Monoid};

/// A way to reach an exponent by squaring and multiplying. Each runs in any [`Monoid`], and none
/// is constant time.
///
/// Fibonacci numbers are the entries of the powers of a 2×2 matrix:
///
/// ```
/// use kashi::{Method, Monoid};
///
/// struct Matrices;
///
/// impl Monoid for Matrices {
///     type Element = [[u128; 2]; 2];
///
///     fn identity(&mut self) -> Self::Element {
///         [[1, 0], [0, 1]]
///     }
///
///     fn multiply(&mut self, a: &mut Self::Element, b: &Self::Element) {
///         *a = a.map(|row| [0, 1].map(|j| row[0] * b[0][j] + row[1] * b[1][j]));
///     }
/// }
///
/// let power = Method::LeftToRight.pow(&mut Matrices, &[[1, 1], [1, 0]], &100)?;
/// assert_eq!(power[0][1], 354_224_848_179_261_915_075);
/// # Ok::<(), kashi::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Multiplies `exponent − 1` times.
    Naive,
    /// Reads the bits from the top: squares for each, and multiplies by the base for each 1.
    LeftToRight,
    /// Reads the bits from the bottom, and gathers the repeated squares of the base.
    RightToLeft,
    /// Takes a fixed number of bits at a time, from a table. The width suits the exponent.
    Window,
    /// Takes odd windows and skips the zeros between them. The width suits the exponent.
    SlidingWindow,
    /// Montgomery's ladder: one multiplication and one squaring for every bit. It also computes
    /// `base^(exponent + 1)`, which matters if the monoid can overflow.
    Ladder,
}

impl Method {
    /// Computes `base^exponent` in `monoid`.
    ///
    /// # Errors
    ///
    /// [`Error::NegativeExponent`], since a monoid has no inverses, and [`Error::TooLarge`] for
    /// [`Method::Naive`] with an exponent of more than 64 bits.
    pub fn pow<M: Monoid, E: Integer>(
        self,
        monoid: &mut M,
        base: &M::Element,
        exponent: &E,
    ) -> Result<M::Element, Error> {
        if exponent.is_below_zero() {
            return Err(Error::NegativeExponent);
        }
        exponent.with_limbs(|limbs| {
            let exponent = Exponent::new(limbs);
            Ok(match self {
                Self::Naive => match *exponent.limbs() {
                    [] => monoid.identity(),
                    [count] => method::naive(monoid, base, count),
                    _ => return Err(Error::TooLarge),
                },
                Self::LeftToRight => method::left_to_right(monoid, base, exponent),
                Self::RightToLeft => method::right_to_left(monoid, base, exponent),
                Self::Window => {
                    method::fixed_window(monoid, base, exponent, method::fixed_width(exponent))
                }
                Self::SlidingWindow => {
                    method::sliding_window(monoid, base, exponent, method::sliding_width(exponent))
                }
                Self::Ladder => method::ladder(monoid, base, exponent),
            })
        })
    }
}
