//! Telling the forms of a key apart by their DER, since a file's label may be missing or wrong.

use der::asn1::{AnyRef, BitStringRef, ObjectIdentifier};
use der::{Decode, ErrorKind, Tag, Tagged};
use kashi_core::Words;
use kashi_core::big::UBig;
use kashi_core::secret::bit_len;

use super::der::{integers, members, unsigned};
use super::{DH, DH_X942, DSA, EC, RSA, explicit, pem};
use crate::key::Public;
use crate::{Error, Group, NamedCurve, PrivateKey, PublicKey, dsa, rsa};

const MAX_BYTES: usize = 1 << 20;

pub enum Key {
    Public(PublicKey),
    Private(PrivateKey),
}

/// `der`'s errors stay out of the public conversions.
struct Fault(Error);

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self(error)
    }
}

impl From<der::Error> for Fault {
    fn from(error: der::Error) -> Self {
        Self(match error.kind() {
            ErrorKind::Incomplete { .. } => Error::key("the key is truncated"),
            _ => Error::Key(format!("the key is damaged: {error}")),
        })
    }
}

fn unknown_form() -> Fault {
    Error::key("this is no key in PKCS#8, SPKI, PKCS#1 or SEC 1 form, as PEM or DER").into()
}

pub fn key(bytes: &[u8]) -> Result<Key, Error> {
    if bytes.len() > MAX_BYTES {
        return Err(Error::key("the file is larger than 1 MiB, which no key is"));
    }
    let key = match members(bytes).is_err().then(|| pem::read(bytes)).flatten() {
        Some(der) => from_der(&der?),
        None if bytes.first() == Some(&0x30) => from_der(bytes),
        None => Err(unknown_form()),
    };
    key.map_err(|fault| fault.0)
}

fn from_der(der: &[u8]) -> Result<Key, Fault> {
    let members = members(der)?;
    let public = |key: Public| Key::Public(PublicKey(key.into()));
    Ok(match members.iter().map(Tagged::tag).collect::<Vec<_>>()[..] {
        [Tag::Sequence, Tag::OctetString] => return Err(Error::key(pem::ENCRYPTED).into()),
        [Tag::Sequence, Tag::BitString] => public(spki(
            algorithm(members[0])?,
            members[1].decode_as::<BitStringRef<'_>>()?.raw_bytes(),
        )?),
        [Tag::Integer, Tag::Sequence, Tag::OctetString, ..] => {
            Key::Private(pkcs8(algorithm(members[1])?, members[2].value())?)
        }
        [Tag::Integer, Tag::OctetString, ..] => Key::Private(sec1(None, der)?),
        [Tag::Integer, Tag::Integer] => public(spki(Algorithm::Rsa, der)?),
        [Tag::Integer, _, _, _, _, _] => {
            let [_, p, q, g, _, x] = integers(der)?[..] else { return Err(unknown_form()) };
            Key::Private(dsa_key(dsa_parameters(&[p, q, g])?, x)?)
        }
        [Tag::Integer, _, _, _, _, _, _, _, _, ..] => Key::Private(pkcs1(der)?),
        _ => return Err(unknown_form()),
    })
}

enum Algorithm {
    Rsa,
    Dsa(Box<dsa::Parameters>),
    Dh(Group),
    Ec(NamedCurve),
}

fn algorithm(identifier: AnyRef<'_>) -> Result<Algorithm, Fault> {
    let members: Vec<AnyRef<'_>> = identifier.decode_as()?;
    let name: ObjectIdentifier = members.first().ok_or_else(unknown_form)?.decode_as()?;
    let parameters = || members.get(1).copied().ok_or_else(unknown_form);
    let numbers = |count: usize| -> Result<Vec<&[u8]>, Fault> {
        let members: Vec<AnyRef<'_>> = parameters()?.decode_as()?;
        Ok(members
            .get(..count)
            .ok_or_else(unknown_form)?
            .iter()
            .copied()
            .map(unsigned)
            .collect::<Result<_, _>>()?)
    };
    Ok(match name {
        _ if name == RSA => Algorithm::Rsa,
        _ if name == DSA => Algorithm::Dsa(dsa_parameters(&numbers(3)?)?.into()),
        _ if name == EC => Algorithm::Ec(curve(parameters()?)?),
        _ if name == DH || name == DH_X942 => {
            let numbers = numbers(2)?;
            Algorithm::Dh(Group::with_prime(&UBig::from_be_bytes(numbers[0]), &UBig::from_be_bytes(numbers[1]))?)
        }
        _ => return Err(Error::Key(format!("the key's algorithm is {name}, not plain RSA, DSA, Diffie-Hellman or a Weierstrass curve")).into()),
    })
}

fn curve(parameters: AnyRef<'_>) -> Result<NamedCurve, Fault> {
    let explicit = || {
        Error::key("the curve is spelled out; name it, with `openssl ec -param_enc named_curve`")
    };
    let name: ObjectIdentifier = parameters.decode_as().map_err(|_| explicit())?;
    let known = NamedCurve::ALL.iter().copied().find(|curve| curve.oid() == name);
    Ok(known.ok_or_else(|| {
        Error::Key(format!(
            "the curve {name} is unknown; the curves are P-256, P-384, P-521 and secp256k1"
        ))
    })?)
}

fn dsa_parameters(numbers: &[&[u8]]) -> Result<dsa::Parameters, Error> {
    let [p, q, g] = [0, 1, 2].map(|index| UBig::from_be_bytes(numbers[index]));
    dsa::Parameters::new(p, q, g)
}

fn dsa_key(parameters: dsa::Parameters, x: &[u8]) -> Result<PrivateKey, Error> {
    parameters.q.private(x).map(|key| PrivateKey::dsa(parameters, key))
}

fn spki(algorithm: Algorithm, key: &[u8]) -> Result<Public, Fault> {
    let number = || AnyRef::from_der(key).and_then(unsigned).map(UBig::from_be_bytes);
    Ok(match algorithm {
        Algorithm::Rsa => {
            let [n, e] = integers(key)?[..] else { return Err(unknown_form()) };
            Public::Rsa(
                rsa::PublicKey::new(UBig::from_be_bytes(n), &UBig::from_be_bytes(e))?.into(),
            )
        }
        Algorithm::Dsa(parameters) => {
            parameters.check_element(&number()?)?;
            Public::Dsa(parameters, number()?)
        }
        Algorithm::Dh(group) => match number()? {
            y if !y.is_one() && group.contains(&y) => Public::Dh(group, y),
            _ => {
                return Err(
                    Error::key("the public value is outside its Diffie-Hellman group").into()
                );
            }
        },
        Algorithm::Ec(curve) => Public::Ec(curve, curve.decode(key)?),
    })
}

fn pkcs8(algorithm: Algorithm, key: &[u8]) -> Result<PrivateKey, Fault> {
    let number = || AnyRef::from_der(key).and_then(unsigned);
    match algorithm {
        Algorithm::Rsa => pkcs1(key),
        Algorithm::Dsa(parameters) => Ok(dsa_key(*parameters, number()?)?),
        Algorithm::Dh(group) => Ok(PrivateKey::dh(group, group.exponent(number()?)?)),
        Algorithm::Ec(curve) => sec1(Some(curve), key),
    }
}

fn pkcs1(der: &[u8]) -> Result<PrivateKey, Fault> {
    if members(der)?.len() > 9 {
        return Err(Error::key("the RSA key has more than two primes").into());
    }
    let [_, n, e, d, p, q, dp, dq, coefficient] = integers(der)?[..] else {
        return Err(unknown_form());
    };
    let public = rsa::PublicKey::new(UBig::from_be_bytes(n), &UBig::from_be_bytes(e))?;
    let [d, coefficient] = [d, coefficient].map(Words::from_be_bytes);
    let parts = rsa::Parts {
        d,
        coefficient,
        primes: [p, q].map(Words::from_be_bytes),
        exponents: [dp, dq].map(Words::from_be_bytes),
    };
    let key = rsa::PrivateKey::new(&public, parts, [p, q].map(bit_len))?;
    Ok(PrivateKey::rsa((public, key)))
}

fn sec1(outer: Option<NamedCurve>, der: &[u8]) -> Result<PrivateKey, Fault> {
    let members = members(der)?;
    let field = |number| {
        members
            .iter()
            .find(|member| member.tag() == explicit(number))
            .map(|member| AnyRef::from_der(member.value()))
            .transpose()
    };
    let curve = match (outer, field(0)?.map(curve).transpose()?) {
        (Some(outer), Some(inner)) if outer != inner => {
            return Err(Error::key("the key names two curves").into());
        }
        (outer, inner) => outer.or(inner).ok_or(Error::key("the key does not name its curve"))?,
    };
    let key = PrivateKey::ec(
        curve,
        curve.scalars().private(members.get(1).ok_or_else(unknown_form)?.value())?,
    );
    match field(1)? {
        Some(point)
            if PublicKey::from_ec_point(
                curve,
                point.decode_as::<BitStringRef<'_>>()?.raw_bytes(),
            )? != key.public =>
        {
            Err(Error::key("the key's public point does not belong to its private number").into())
        }
        _ => Ok(key),
    }
}
