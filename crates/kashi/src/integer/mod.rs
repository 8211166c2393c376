mod adapters;
mod primitive;

/// An integer type that Kashi can read and write.
///
/// It is implemented for every primitive integer, for [`Natural`](crate::Natural) and, behind
/// [features](crate#features), for the types of other crates. A *limb* is a 64-bit digit of the
/// magnitude, and limbs run from the least significant. Both directions allow zero limbs on top.
///
/// ```
/// struct Id(u64);
///
/// impl kashi::Integer for Id {
///     fn with_limbs<R>(&self, read: impl FnOnce(&[u64]) -> R) -> R {
///         read(&[self.0])
///     }
///
///     fn from_sign_and_limbs(negative: bool, limbs: &[u64]) -> Option<Self> {
///         u64::from_sign_and_limbs(negative, limbs).map(Id)
///     }
/// }
///
/// assert_eq!(kashi::pow_mod(&Id(2), &10, &Id(1000))?.0, 24);
/// # Ok::<(), kashi::Error>(())
/// ```
pub trait Integer: Sized {
    /// The most bits that a magnitude can have, if the type is bounded. It lets
    /// [`pow`](crate::pow) report an overflow before doing the work.
    const MAX_BITS: Option<u64> = None;

    /// Calls `read` with the limbs of the magnitude.
    fn with_limbs<R>(&self, read: impl FnOnce(&[u64]) -> R) -> R;

    /// Whether the value is negative. Signed types must override this.
    fn is_below_zero(&self) -> bool {
        false
    }

    /// The value with this sign and magnitude, if it fits. Zero is never passed as negative. A
    /// modular result comes in as many limbs as the modulus gave.
    fn from_sign_and_limbs(negative: bool, limbs: &[u64]) -> Option<Self>;
}
