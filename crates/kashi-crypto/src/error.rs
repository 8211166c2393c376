use std::fmt;

/// Why an operation failed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The key cannot be read or used, for the reason that this gives.
    Key(String),
    /// The key is of a type that cannot do this. It gives the types that can.
    WrongKeyType(&'static str),
    /// An input is wrong, for the reason that this gives.
    Invalid(&'static str),
    /// The message is longer than this many bytes, which is all that the key can encrypt.
    MessageTooLong(usize),
    /// The signature is not valid.
    BadSignature,
    /// The ciphertext does not decrypt. On purpose, this does not say why.
    Decryption,
    /// The system gave no random numbers.
    Randomness,
    /// The work was cancelled through its [`Options`](kashi::Options).
    Cancelled,
}

impl Error {
    pub(crate) fn key(reason: &str) -> Self {
        Self::Key(reason.into())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Key(reason) => f.write_str(reason),
            Self::WrongKeyType(needed) => write!(f, "this needs {needed}"),
            Self::Invalid(reason) => f.write_str(reason),
            Self::MessageTooLong(most) => {
                write!(f, "this key encrypts at most {most} bytes; encrypt a symmetric key instead")
            }
            Self::BadSignature => f.write_str("the signature is not valid"),
            Self::Decryption => {
                f.write_str("the ciphertext does not decrypt with this key and hash")
            }
            Self::Randomness => f.write_str("the system gave no random numbers"),
            Self::Cancelled => f.write_str("the work was cancelled"),
        }
    }
}

impl std::error::Error for Error {}
