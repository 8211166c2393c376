//! PEM, as people really have it.

use base64ct::{Base64, Encoding};
use zeroize::Zeroizing;

use super::der::Der;
use crate::Error;

pub const ENCRYPTED: &str =
    "the key is encrypted; decrypt it first, with `openssl pkey -in FILE -out PLAIN`";

pub fn write(label: &str, der: &[u8]) -> Zeroizing<Vec<u8>> {
    let mut text = Zeroizing::new(Vec::with_capacity(2 * der.len() + 128));
    text.extend(format!("-----BEGIN {label}-----\n").bytes());
    for chunk in der.chunks(48) {
        text.extend(
            Base64::encode(chunk, &mut [0; 64]).expect("48 bytes make 64").bytes().chain([b'\n']),
        );
    }
    text.extend(format!("-----END {label}-----\n").bytes());
    text
}

/// The first private key in `bytes`, or else the first public one. Other text and blocks are passed
/// over. Returns `None` if this is not text about keys at all.
pub fn read(bytes: &[u8]) -> Option<Result<Der, Error>> {
    // PEM is ASCII, so dropping every other kind of byte undoes a byte-order mark and UTF-16.
    let mut text = Zeroizing::new(String::with_capacity(bytes.len()));
    text.extend(
        bytes.iter().filter(|&&byte| (1..128).contains(&byte)).map(|&byte| char::from(byte)),
    );
    let blocks: Vec<_> =
        text.split("-----BEGIN ").skip(1).filter_map(|block| block.split_once("-----")).collect();
    let labelled = |ending| blocks.iter().find(|(label, _)| label.ends_with(ending));
    let is_ssh =
        ["ssh-rsa ", "ssh-ed25519 ", "ecdsa-sha2-", "OPENSSH PRIVATE KEY", "SSH2 PUBLIC KEY"]
            .iter()
            .any(|mark| text.contains(mark));
    let refusal = match (labelled("PRIVATE KEY").or(labelled("PUBLIC KEY")), blocks.first()) {
        (None | Some(("OPENSSH PRIVATE KEY", _)), _) if is_ssh => {
            "this is an OpenSSH key; convert it with `ssh-keygen -e -m PKCS8` if public, or `ssh-keygen -p -m PKCS8` if private"
        }
        (Some((label, body)), _) if label.contains("ENCRYPTED") || body.contains("Proc-Type:") => {
            ENCRYPTED
        }
        (Some((_, body)), _) => return Some(decode(body)),
        (None, Some(("CERTIFICATE", _))) => {
            "this is a certificate; take its key out with `openssl x509 -pubkey -noout`"
        }
        (None, Some(_)) => "the file has PEM blocks, but none is a key",
        (None, None) => return None,
    };
    Some(Err(Error::key(refusal)))
}

fn decode(body: &str) -> Result<Der, Error> {
    let (body, _) = body
        .split_once("-----END")
        .ok_or(Error::key("the key is truncated: it has no END line"))?;
    let mut der = Zeroizing::new(Vec::with_capacity(body.len()));
    der.extend(body.bytes().filter(|byte| !byte.is_ascii_whitespace()));
    let len = Base64::decode_in_place(&mut der)
        .or(Err(Error::key("the key is truncated or damaged: its text is not base64")))?
        .len();
    der.truncate(len);
    Ok(der)
}
