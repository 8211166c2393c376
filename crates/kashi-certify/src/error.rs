use std::fmt;

use kashi_prime::Verdict;

/// Why there is no certificate, or why one is refused.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The number is composite, or below 2.
    NotPrime(Verdict),
    /// The number is longer than [`MAX_BITS`](crate::MAX_BITS).
    TooLarge,
    /// The work was cancelled through its [`Options`](kashi::Options).
    Cancelled,
    /// The number passes Baillie–PSW, but its proof broke down. The machine may be at fault.
    Fault,
    /// The text is no certificate, or is beyond the limits. This says why, and where.
    Malformed(String),
    /// The certificate proves nothing. Its number may still be prime.
    #[non_exhaustive]
    Invalid {
        /// The first bad step, from 1. It is 0 if there are no steps.
        step: usize,
        /// The condition that fails, in words that may change.
        cause: &'static str,
    },
}

pub const TOO_LARGE: &str = "a proof by curves takes up to 8,192 bits";

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotPrime(Verdict::NotPrime) => {
                f.write_str("the number is not prime: it is below 2")
            }
            Self::NotPrime(verdict) => write!(f, "the number is not prime: {verdict}"),
            Self::TooLarge => kashi_prime::Error::TooLarge(TOO_LARGE).fmt(f),
            Self::Cancelled => kashi_prime::Error::Cancelled.fmt(f),
            Self::Fault => kashi_prime::Error::Fault.fmt(f),
            Self::Malformed(cause) => f.write_str(cause),
            Self::Invalid { step, cause } => write!(f, "step {step} is invalid: {cause}"),
        }
    }
}

impl Error {
    /// For the errors that a search can end with.
    pub(crate) fn of_search(error: kashi_prime::Error) -> Self {
        match error {
            kashi_prime::Error::TooLarge(_) => Self::TooLarge,
            kashi_prime::Error::Cancelled => Self::Cancelled,
            _ => Self::Fault,
        }
    }
}

impl std::error::Error for Error {}
