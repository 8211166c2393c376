//! What a method needs from the thing it raises to a power.

/// A set with an associative multiplication and an identity.
///
/// The implementing type is the *context* (a modulus, a curve, scratch space, a counter) and
/// [`Element`](Monoid::Element) is the value. Operations work in place, so that they need not
/// allocate. Multiplication need not commute.
pub trait Monoid {
    /// The values that are multiplied.
    type Element: Clone;

    /// Returns the element that changes nothing when multiplied by.
    fn identity(&mut self) -> Self::Element;

    /// Replaces `value` with `value · by`.
    fn multiply(&mut self, value: &mut Self::Element, by: &Self::Element);

    /// Replaces `value` with `value · value`. Override this when squaring is cheaper.
    fn square(&mut self, value: &mut Self::Element) {
        let copy = value.clone();
        self.multiply(value, &copy);
    }
}

/// Two monoids side by side.
impl<A: Monoid, B: Monoid> Monoid for (A, B) {
    type Element = (A::Element, B::Element);

    fn identity(&mut self) -> Self::Element {
        (self.0.identity(), self.1.identity())
    }

    #[inline]
    fn multiply(&mut self, value: &mut Self::Element, by: &Self::Element) {
        self.0.multiply(&mut value.0, &by.0);
        self.1.multiply(&mut value.1, &by.1);
    }

    #[inline]
    fn square(&mut self, value: &mut Self::Element) {
        self.0.square(&mut value.0);
        self.1.square(&mut value.1);
    }
}
