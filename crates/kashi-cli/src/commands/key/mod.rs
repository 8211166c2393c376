//! `kashi key`.

mod cipher;
mod files;

use std::path::PathBuf;

use clap::{Args, Subcommand, ValueEnum};
use kashi_crypto::{Digest, Error, Group, Hash, KeyType, NamedCurve, PrivateKey, Scheme};

use crate::failure::{Failure, Outcome};
use crate::names::one_of;
use crate::progress::Progress;
use crate::threads::Threads;
use files::{Content, Writing};

/// RSA, DSA, Diffie-Hellman, ElGamal and elliptic-curve keys, in OpenSSL's formats; not audited
#[derive(Subcommand)]
pub enum Command {
    Gen(Generate),
    /// Write the public half of a key
    #[command(after_help = "Example:\n  kashi key public key.pem --out public.pem")]
    Public {
        /// A private key, or a public one
        key: PathBuf,
        #[command(flatten)]
        writing: Writing,
    },
    /// Sign a file
    #[command(
        after_help = "Example:\n  kashi key sign report.pdf --key key.pem --scheme pss --out report.sig"
    )]
    Sign(Signing),
    /// Check a signature; exit 0 if it is valid and 1 if not
    #[command(
        after_help = "Example:\n  kashi key verify report.pdf --key public.pem --scheme pss --signature report.sig"
    )]
    Verify {
        #[command(flatten)]
        signing: Signing,
        /// What sign wrote
        #[arg(long, value_name = "FILE")]
        signature: PathBuf,
    },
    /// Encrypt a short file with RSA-OAEP, or one number with ElGamal
    #[command(after_help = "Example:\n  kashi key encrypt aes.key --key public.pem --out aes.enc")]
    Encrypt(cipher::Arguments),
    /// Decrypt what encrypt made
    #[command(after_help = "Example:\n  kashi key decrypt aes.enc --key key.pem --out aes.key")]
    Decrypt(cipher::Arguments),
    /// Compute the secret that is shared with a peer
    #[command(
        after_help = "Example:\n  kashi key derive --key key.pem --peer public.pem --out secret"
    )]
    Derive {
        /// Your private key, of type dh or ec
        #[arg(long, value_name = "FILE")]
        key: PathBuf,
        /// The peer's public key
        #[arg(long, value_name = "FILE")]
        peer: PathBuf,
        #[command(flatten)]
        writing: Writing,
    },
}

pub fn run(command: &Command) -> Result<Outcome, Failure> {
    match command {
        Command::Gen(arguments) => generate(arguments),
        Command::Public { key, writing } => {
            writing.open(Content::Public)?.text(&files::public_key(key)?.to_pem())
        }
        Command::Sign(signing) => {
            let (writer, key) =
                (signing.writing.open(Content::Public)?, files::private_key(&signing.key)?);
            writer.binary(key.sign_digest(&signing.digest()?, signing.scheme()?)?.as_ref())
        }
        Command::Verify { signing, signature } => {
            let (writer, key) =
                (signing.writing.open(Content::Public)?, files::public_key(&signing.key)?);
            let signature = files::read(signature)?[..].into();
            match key.verify_digest(&signing.digest()?, signing.scheme()?, &signature) {
                Err(Error::BadSignature) => writer.text("invalid").map(|_| Outcome::No),
                verdict => writer.text(verdict.map(|()| "valid")?),
            }
        }
        Command::Encrypt(arguments) => cipher::encrypt(arguments),
        Command::Decrypt(arguments) => cipher::decrypt(arguments),
        Command::Derive { key, peer, writing } => writing
            .open(Content::Secret)?
            .binary(files::private_key(key)?.derive(&files::public_key(peer)?)?.expose()),
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        error.to_string().into()
    }
}

/// Make a private key; DSA is for existing systems
#[derive(Args)]
#[command(
    after_help = "Examples:\n  kashi key gen rsa --bits 3072 --out key.pem\n  kashi key gen ec --curve p384 --out key.pem"
)]
pub struct Generate {
    algorithm: Algorithm,
    /// For rsa, from 2048 to 8192; for dsa, 2048 or 3072 [default: 2048]
    #[arg(long, value_name = "N", value_parser = crate::number::count::<usize>)]
    bits: Option<usize>,
    /// For dh [default: ffdhe2048]
    #[arg(long, value_parser = one_of(Group::ALL, Group::name))]
    group: Option<Group>,
    /// For ec [default: p256]
    #[arg(long, value_parser = one_of(NamedCurve::ALL, NamedCurve::name))]
    curve: Option<NamedCurve>,
    #[command(flatten)]
    threads: Threads,
    #[command(flatten)]
    writing: Writing,
}

#[derive(Clone, Copy, ValueEnum)]
enum Algorithm {
    Rsa,
    Dsa,
    Dh,
    Ec,
}

fn generate(arguments: &Generate) -> Result<Outcome, Failure> {
    let key_type = match (arguments.algorithm, arguments.bits, arguments.group, arguments.curve) {
        (Algorithm::Rsa, bits, None, None) => KeyType::Rsa(bits.unwrap_or(2048)),
        (Algorithm::Dsa, bits, None, None) => KeyType::Dsa(bits.unwrap_or(2048)),
        (Algorithm::Dh, None, group, None) => KeyType::Dh(group.unwrap_or_default()),
        (Algorithm::Ec, None, None, curve) => KeyType::Ec(curve.unwrap_or_default()),
        _ => {
            return Err("--bits goes with rsa and dsa, --group with dh, and --curve with ec"
                .to_owned()
                .into());
        }
    };
    arguments.threads.start()?;
    let writer = arguments.writing.open(Content::PrivateKey)?;
    let key = Progress::start("searching")
        .follow("candidates", |options| PrivateKey::generate_with(key_type, options))?;
    writer.text(&String::from_utf8_lossy(key.to_pem().expose()))
}

#[derive(Args)]
pub struct Signing {
    /// The message; - for standard input
    file: PathBuf,
    /// A private key to sign, and either half to verify
    #[arg(long, value_name = "FILE")]
    key: PathBuf,
    /// RSA's padding
    #[arg(long, default_value = "pkcs1")]
    scheme: Padding,
    /// For pss; by default signing takes the hash's length, and verifying accepts any
    #[arg(long, value_name = "BYTES", value_parser = crate::number::count::<usize>)]
    salt_length: Option<usize>,
    #[arg(long, default_value = "sha256", value_parser = one_of(Hash::ALL, Hash::name))]
    hash: Hash,
    #[command(flatten)]
    writing: Writing,
}

#[derive(Clone, Copy, ValueEnum)]
enum Padding {
    Pkcs1,
    Pss,
}

impl Signing {
    fn scheme(&self) -> Result<Scheme, String> {
        match (self.scheme, self.salt_length) {
            (Padding::Pss, salt_length) => Ok(Scheme::Pss(salt_length)),
            (Padding::Pkcs1, None) => Ok(Scheme::Standard),
            (Padding::Pkcs1, Some(_)) => Err("--salt-length needs --scheme pss".into()),
        }
    }

    fn digest(&self) -> Result<Digest, String> {
        if self.file.as_os_str() == "-" && self.key == self.file {
            return Err("the message and the key cannot both come from standard input".into());
        }
        let _progress = Progress::start("hashing");
        Digest::of_reader(self.hash, files::open(&self.file)?)
            .map_err(|error| files::unreadable(&self.file, &error))
    }
}
