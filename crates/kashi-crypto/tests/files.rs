//! Key files as people have them.

use kashi_crypto::{Group, KeyType, NamedCurve, PrivateKey, PublicKey};

fn keys() -> [PrivateKey; 4] {
    let types = [
        KeyType::Rsa(2048),
        KeyType::Dsa(2048),
        KeyType::Dh(Group::Modp2048),
        KeyType::Ec(NamedCurve::P521),
    ];
    types.map(|key_type| PrivateKey::generate(key_type).unwrap())
}

#[test]
fn untidy_files_give_the_same_key() {
    for key in keys() {
        let pem = String::from_utf8(key.to_pem().expose().into()).unwrap();
        let texts = [
            pem.replace('\n', "\r\n"),
            pem.replace('\n', " \n"),
            pem.trim_end().into(),
            format!("\u{feff}{pem}"),
            format!("Bag Attributes\n    friendlyName: clé\n{pem}\nthe end\n"),
            format!(
                "-----BEGIN EC PARAMETERS-----\nBgUrgQQAIw==\n-----END EC PARAMETERS-----\n{pem}"
            ),
        ];
        for file in texts.map(String::into_bytes).into_iter().chain([key.to_der().expose().into()])
        {
            assert_eq!(
                PrivateKey::from_bytes(&file).unwrap().to_der().expose(),
                key.to_der().expose()
            );
            assert_eq!(PublicKey::from_bytes(&file).unwrap().to_der(), key.public_key().to_der());
        }
        let public = key.public_key().to_pem();
        assert_eq!(PublicKey::from_bytes(public.as_bytes()).unwrap().to_pem(), public);
    }
}

#[test]
fn refusals_name_their_cause() {
    let key = PrivateKey::generate(KeyType::Ec(NamedCurve::P256)).unwrap();
    let block = |label: &str| {
        format!("-----BEGIN {label}-----\nAAAA\n-----END {label}-----\n").into_bytes()
    };
    for (file, cause) in [
        (block("ENCRYPTED PRIVATE KEY"), "encrypted"),
        (block("OPENSSH PRIVATE KEY"), "OpenSSH"),
        (b"ssh-rsa AAAAB3NzaC1yc2E= someone".into(), "OpenSSH"),
        (key.to_pem().expose()[..100].into(), "truncated"),
        (key.to_der().expose()[..100].into(), "truncated"),
        (key.public_key().to_der(), "public key"),
        (vec![b'A'; 2 << 20], "larger"),
        (b"hello".into(), "no key"),
    ] {
        let error = PrivateKey::from_bytes(&file).unwrap_err().to_string();
        assert!(error.contains(cause), "{error:?} lacks {cause:?}");
    }
}

#[test]
fn damage_never_panics_and_a_cut_file_never_loads() {
    for key in keys() {
        for der in [key.to_der().expose().to_vec(), key.public_key().to_der()] {
            for at in 0..der.len() {
                assert!(PublicKey::from_bytes(&der[..at]).is_err());
                let mut damaged = der.clone();
                damaged[at] ^= 1 << (at % 8);
                _ = PublicKey::from_bytes(&damaged);
            }
        }
    }
}
