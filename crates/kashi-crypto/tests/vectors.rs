//! Public known answers, for the curves that we have. `.ci/run` runs these on each kernel.

#[path = "../../kashi/tests/support/vectors.rs"]
mod vectors;

use std::collections::HashMap;

use kashi::{Natural, Secret};
use kashi_crypto::{Digest, Error, Hash, NamedCurve, PrivateKey, PublicKey, Scheme};
use vectors::{cases, read};

type Case = HashMap<String, String>;

fn bytes(hex: &str) -> Vec<u8> {
    let hex = format!("{}{hex}", "0".repeat(hex.len() % 2));
    (0..hex.len()).step_by(2).map(|at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap()).collect()
}

fn padded(hex: &str, len: usize) -> Vec<u8> {
    bytes(&format!("{hex:0>0$}", 2 * len))
}

/// The cases on our curves, each with its curve and the bytes in a coordinate.
fn on_our_curves(file: &str) -> Vec<(NamedCurve, usize, Case)> {
    let curve = |case: Case| match case["Curve"].as_str() {
        "P-256" => Some((NamedCurve::P256, 32, case)),
        "P-384" => Some((NamedCurve::P384, 48, case)),
        "P-521" => Some((NamedCurve::P521, 66, case)),
        _ => None,
    };
    let ours: Vec<_> = cases(file).into_iter().filter_map(curve).collect();
    assert!(ours.len() >= 75, "{file} has only {} cases", ours.len());
    ours
}

fn public_key(curve: NamedCurve, len: usize, x: &str, y: &str) -> PublicKey {
    PublicKey::from_ec_point(curve, &[vec![4], padded(x, len), padded(y, len)].concat()).unwrap()
}

#[test]
#[ignore = "needs the public vectors"]
fn ecdh() {
    for (curve, len, case) in on_our_curves("boringssl/ecdh_tests.txt") {
        let key =
            PrivateKey::from_ec_scalar(curve, &Secret::from_be_bytes(&bytes(&case["Private"])))
                .unwrap();
        assert_eq!(
            key.public_key().to_der(),
            public_key(curve, len, &case["X"], &case["Y"]).to_der()
        );
        let sign = 2 + (bytes(&case["PeerY"]).pop().unwrap() & 1);
        let compressed =
            PublicKey::from_ec_point(curve, &[vec![sign], padded(&case["PeerX"], len)].concat())
                .unwrap();
        let peer = public_key(curve, len, &case["PeerX"], &case["PeerY"]);
        assert_eq!(compressed.to_der(), peer.to_der());
        assert_eq!(key.derive(&peer).unwrap().expose(), padded(&case["Z"], len), "{case:?}");
    }
}

#[test]
#[ignore = "needs the public vectors"]
fn generator_multiples() {
    for (named, len, case) in on_our_curves("boringssl/ec_scalar_base_mult_tests.txt") {
        let (curve, n) = (named.curve(), vectors::hex(&case["N"]));
        let k: Natural = n.magnitude().to_string().parse().unwrap();
        let mut multiple = curve.multiple(&k, curve.generator().unwrap());
        if n < 0.into() {
            multiple = curve.multiple(&-1, &multiple);
        } else if let Ok(key) =
            PrivateKey::from_ec_scalar(named, &Secret::from_be_bytes(&k.to_be_bytes()))
        {
            assert_eq!(
                key.public_key().to_der(),
                public_key(named, len, &case["X"], &case["Y"]).to_der()
            );
        }
        let expected = ["X", "Y"].map(|name| Natural::from_be_bytes(&bytes(&case[name])));
        // The file writes infinity as two zeros.
        assert_eq!(
            multiple.coordinates(),
            Some(expected).filter(|[_, y]| *y != 0u8.into()),
            "{case:?}"
        );
    }
}

fn der_signature(case: &Case) -> Vec<u8> {
    let integer = |name: &str| {
        let value = vectors::hex(&case[name]).to_signed_bytes_be();
        [vec![2, value.len() as u8], value].concat()
    };
    let body = [integer("R"), integer("S")].concat();
    let head = if body.len() < 128 { vec![0x30] } else { vec![0x30, 0x81] };
    [head, vec![body.len() as u8], body].concat()
}

#[test]
#[ignore = "needs the public vectors"]
fn ecdsa_verification() {
    for (curve, len, case) in on_our_curves("boringssl/ecdsa_verify_tests.txt") {
        // Some digests have no hash's length. Zeros on the left keep a short one's value, and a long
        // one is cut on the right anyway.
        let mut digest = bytes(&case["Digest"]);
        let fits = |hash: &Hash| Digest::from_bytes(*hash, &digest).is_ok();
        if !Hash::ALL.iter().any(fits) {
            let wanted = len.min(64);
            digest.truncate(wanted);
            digest.splice(..0, vec![0; wanted - digest.len()]);
        }
        let digest =
            Hash::ALL.iter().find_map(|&hash| Digest::from_bytes(hash, &digest).ok()).unwrap();
        let verdict = public_key(curve, len, &case["X"], &case["Y"]).verify_digest(
            &digest,
            Scheme::Standard,
            &der_signature(&case)[..].into(),
        );
        assert_eq!(verdict.err(), case.get("Invalid").map(|_| Error::BadSignature), "{case:?}");
    }
}

/// The text of the key that a file calls `name`.
fn pem<'a>(text: &'a str, name: &str) -> &'a [u8] {
    let start = text.find(&format!("={name}\n-----BEGIN")).unwrap();
    text[start..].split("\n\n").next().unwrap().as_bytes()
}

#[test]
#[ignore = "needs the public vectors"]
fn rfc_6979() {
    let mut checked = 0;
    for file in ["openssl/evppkey_dsa_rfc6979.txt", "openssl/evppkey_ecdsa_rfc6979.txt"] {
        let text = read(file);
        for case in cases(file).iter().filter(|case| case.contains_key("Key")) {
            let (name, signature) = (&case["Key"], bytes(&case["Output"]));
            let public = PublicKey::from_bytes(pem(&text, name));
            if !["DSA", "P-256", "P-384", "P-521"].iter().any(|ours| name.starts_with(ours)) {
                assert!(public.unwrap_err().to_string().contains("curve"), "{name}");
                continue;
            }
            let hash = case.get("DigestSign").or(case.get("DigestVerify")).unwrap().to_lowercase();
            let hash = *Hash::ALL.iter().find(|known| known.name() == hash).unwrap();
            let digest = Digest::of(hash, case["Input"].trim_matches('"').as_bytes());
            let verdict =
                public.unwrap().verify_digest(&digest, Scheme::Standard, &signature[..].into());
            assert_eq!(verdict.is_err(), case.contains_key("Result"), "{case:?}");
            if case.contains_key("DigestSign") {
                let key = PrivateKey::from_bytes(pem(&text, name)).unwrap();
                assert_eq!(
                    key.sign_digest(&digest, Scheme::Standard).unwrap().as_ref(),
                    signature,
                    "{case:?}"
                );
            }
            checked += 1;
        }
    }
    assert_eq!(checked, 130);
}

#[test]
#[ignore = "needs the public vectors"]
fn pss_and_oaep() {
    const FILE: &str = "openssl/rsa_pss_oaep.txt";
    let (text, mut checked) = (read(FILE), 0);
    for case in cases(FILE) {
        if let Some(name) = case.get("Verify") {
            let key = PublicKey::from_bytes(pem(&text, name)).unwrap();
            let digest = Digest::from_bytes(Hash::Sha1, &bytes(&case["Input"])).unwrap();
            let verify = |salt| {
                key.verify_digest(&digest, Scheme::Pss(salt), &bytes(&case["Output"])[..].into())
            };
            assert_eq!(
                [None, Some(20), Some(19)].map(verify),
                [Ok(()), Ok(()), Err(Error::BadSignature)]
            );
            checked += 1;
        } else if let Some(name) = case.get("Decrypt") {
            let key = PrivateKey::from_bytes(pem(&text, name)).unwrap();
            let message = key.decrypt(Hash::Sha1, b"", &bytes(&case["Input"])).unwrap();
            assert_eq!(message.expose(), bytes(&case["Output"]), "{case:?}");
            checked += 1;
        }
    }
    assert_eq!(checked, 78);
}
