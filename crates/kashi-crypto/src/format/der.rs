//! The few DER shapes that keys and signatures are made of. What is built here is wiped when dropped.

use der::asn1::{AnyRef, ObjectIdentifier, UintRef};
use der::{Decode, Encode, Tag};
use zeroize::Zeroizing;

use crate::SecretBytes;

pub type Der = Zeroizing<Vec<u8>>;

const FITS: &str = "a key is far below DER's limits";

pub fn tagged(tag: Tag, parts: &[&[u8]]) -> Der {
    AnyRef::new(tag, &Zeroizing::new(parts.concat()))
        .and_then(|value| value.to_der())
        .expect(FITS)
        .into()
}

pub fn sequence(parts: &[&[u8]]) -> Der {
    tagged(Tag::Sequence, parts)
}

pub fn integer(limbs: &[u64]) -> Der {
    let bytes = SecretBytes::of(limbs, 8 * limbs.len() + 1);
    UintRef::new(bytes.expose()).and_then(|value| value.to_der()).expect(FITS).into()
}

pub fn oid(oid: ObjectIdentifier) -> Der {
    oid.to_der().expect(FITS).into()
}

/// The members of a SEQUENCE.
pub fn members(der: &[u8]) -> der::Result<Vec<AnyRef<'_>>> {
    Vec::from_der(der)
}

/// The big-endian bytes of a non-negative INTEGER.
pub fn unsigned(value: AnyRef<'_>) -> der::Result<&[u8]> {
    value.decode_as::<UintRef<'_>>().map(|integer| integer.as_bytes())
}

/// The numbers in a SEQUENCE of non-negative INTEGERs.
pub fn integers(der: &[u8]) -> der::Result<Vec<&[u8]>> {
    members(der)?.into_iter().map(unsigned).collect()
}
