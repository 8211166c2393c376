//! Keys in files. PKCS#8 and SPKI are written; those, PKCS#1, SEC 1 and OpenSSL's DSA form are read.

pub mod der;
mod pem;
mod read;

use ::der::asn1::ObjectIdentifier;
use ::der::{Tag, TagNumber};
use kashi_core::big::{self, UBig};
use kashi_core::secret::wiping_stack;

use self::der::{Der, integer, oid, sequence, tagged};
use crate::key::{Private, Public};
use crate::{Error, PrivateKey, PublicKey, SecretBytes};
use read::Key;

const RSA: ObjectIdentifier = ObjectIdentifier::new_unwrap("1.2.840.113549.1.1.1");
const DSA: ObjectIdentifier = ObjectIdentifier::new_unwrap("1.2.840.10040.4.1");
const DH: ObjectIdentifier = ObjectIdentifier::new_unwrap("1.2.840.113549.1.3.1");
const DH_X942: ObjectIdentifier = ObjectIdentifier::new_unwrap("1.2.840.10046.2.1");
const EC: ObjectIdentifier = ObjectIdentifier::new_unwrap("1.2.840.10045.2.1");

fn number(value: &UBig) -> Der {
    integer(&big::limbs(value))
}

fn bit_string(bytes: &[u8]) -> Der {
    tagged(Tag::BitString, &[&[0], bytes])
}

fn explicit(number: u32) -> Tag {
    Tag::ContextSpecific { constructed: true, number: TagNumber(number) }
}

fn algorithm(key: &Public) -> Der {
    let (name, parameters) = match key {
        Public::Rsa(_) => (RSA, tagged(Tag::Null, &[])),
        Public::Dsa(dsa, _) => {
            (DSA, sequence(&[&number(&dsa.p.value), &number(&dsa.q.0.value), &number(&dsa.g)]))
        }
        Public::Dh(group, _) => (DH, sequence(&[&number(&group.modulus().value), &integer(&[2])])),
        Public::Ec(curve, _) => (EC, oid(curve.oid())),
    };
    sequence(&[&oid(name), &parameters])
}

impl PublicKey {
    /// Reads SPKI or PKCS#1, as PEM or DER. A private key gives its public half.
    ///
    /// # Errors
    ///
    /// [`Error::Key`], with the cause.
    ///
    /// ```
    /// use kashi_crypto::{KeyType, NamedCurve, PrivateKey, PublicKey};
    ///
    /// let key = PrivateKey::generate(KeyType::Ec(NamedCurve::P256))?;
    /// assert_eq!(&PublicKey::from_bytes(&key.public_key().to_der())?, key.public_key());
    /// # Ok::<(), kashi_crypto::Error>(())
    /// ```
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        wiping_stack(|| match read::key(bytes)? {
            Key::Public(key) => Ok(key),
            Key::Private(key) => Ok(key.public),
        })
    }

    /// SPKI, as DER.
    pub fn to_der(&self) -> Vec<u8> {
        let key = match &*self.0 {
            Public::Rsa(key) => sequence(&[&number(&key.n.value), &integer(&[key.e])]),
            Public::Dsa(_, y) | Public::Dh(_, y) => number(y),
            Public::Ec(curve, point) => curve.encode(point).into(),
        };
        sequence(&[&algorithm(&self.0), &bit_string(&key)]).to_vec()
    }

    /// SPKI, as PEM.
    pub fn to_pem(&self) -> String {
        String::from_utf8_lossy(&pem::write("PUBLIC KEY", &self.to_der())).into()
    }
}

impl PrivateKey {
    /// Reads PKCS#8, PKCS#1, SEC 1 or OpenSSL's DSA form, as PEM or DER. Timing reveals the lengths
    /// of the numbers, as the file's own length does.
    ///
    /// # Errors
    ///
    /// [`Error::Key`], with the cause.
    ///
    /// ```
    /// use kashi_crypto::{KeyType, NamedCurve, PrivateKey};
    ///
    /// let key = PrivateKey::generate(KeyType::Ec(NamedCurve::P256))?;
    /// assert_eq!(PrivateKey::from_bytes(key.to_pem().expose())?.public_key(), key.public_key());
    /// # Ok::<(), kashi_crypto::Error>(())
    /// ```
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        wiping_stack(|| match read::key(bytes)? {
            Key::Public(_) => Err(Error::key("this is a public key, and a private one is needed")),
            Key::Private(key) => Ok(key),
        })
    }

    /// PKCS#8, as DER. It is not encrypted.
    pub fn to_der(&self) -> SecretBytes {
        wiping_stack(|| {
            let key = match (&*self.public.0, &*self.private) {
                (Public::Rsa(public), Private::Rsa(key)) => {
                    let (n, parts) = (big::limbs(&public.n.value), &key.parts);
                    let ([p, q], [dp, dq]) = (&parts.primes, &parts.exponents);
                    let numbers =
                        [&[0][..], &n, &[public.e], &parts.d, p, q, dp, dq, &parts.coefficient]
                            .map(integer);
                    sequence(&numbers.each_ref().map(|number| &number[..]))
                }
                (Public::Ec(curve, point), Private::Scalar(key)) => {
                    let scalar =
                        tagged(Tag::OctetString, &[SecretBytes::of(key, curve.len()).expose()]);
                    sequence(&[
                        &integer(&[1]),
                        &scalar,
                        &tagged(explicit(1), &[&bit_string(&curve.encode(point))]),
                    ])
                }
                (_, Private::Scalar(key) | Private::Dh(crate::dh::Exponent { value: key, .. })) => {
                    integer(key)
                }
                (_, Private::Rsa(_)) => unreachable!("the halves of a key are of one type"),
            };
            SecretBytes(sequence(&[
                &integer(&[0]),
                &algorithm(&self.public.0),
                &tagged(Tag::OctetString, &[&key]),
            ]))
        })
    }

    /// PKCS#8, as PEM. It is not encrypted.
    pub fn to_pem(&self) -> SecretBytes {
        wiping_stack(|| SecretBytes(pem::write("PRIVATE KEY", self.to_der().expose())))
    }
}
