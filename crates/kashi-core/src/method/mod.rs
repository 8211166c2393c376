//! The ways to reach an exponent by squaring and multiplying, each written once over [`Monoid`].
//!
//! All but [`buckets`] start from `base^1`, and never multiply by the identity. All are variable time.
//!
//! [`Monoid`]: crate::Monoid

mod binary;
mod window;

pub use binary::{ladder, left_to_right, naive, right_to_left};
pub use window::{buckets, fixed_width, fixed_window, sliding_width, sliding_window};
