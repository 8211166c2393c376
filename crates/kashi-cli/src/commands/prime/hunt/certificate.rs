//! Where `prime prove` writes a certificate.

use std::path::{Path, PathBuf};
use std::sync::Mutex;

use clap::{Args, ValueEnum};
use kashi_certify::internal::Kept;

use super::workers::lock;
use crate::failure::Failure;
use crate::output::Output;
use crate::replace;

#[derive(Args, Default)]
pub struct Curves {
    /// Prove N by elliptic curves, and write a certificate that other programs can check
    #[arg(long, value_name = "FILE", conflicts_with_all = ["input", "more", "trial"])]
    certificate: Option<PathBuf>,
    /// The certificate's format [default: pari]
    #[arg(long, value_name = "FORMAT", requires = "certificate")]
    certificate_format: Option<Format>,
    /// Choose other points on the curves; a seed gives one certificate on any number of threads
    #[arg(long, default_value = "0", value_parser = crate::number::count::<u64>)]
    pub seed: u64,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    /// PARI/GP's vector
    Pari,
    /// Primo's format 4, which factordb takes
    Primo,
}

pub struct CertificateFile {
    pub kept: Kept,
    /// The file that it replaces.
    pub target: Option<PathBuf>,
    is_primo: bool,
    output: Mutex<Option<Output>>,
}

impl Curves {
    /// Fails now, before any work, if the file cannot be written.
    pub fn open(&self) -> Result<Option<CertificateFile>, Failure> {
        let Some(path) = &self.certificate else { return Ok(None) };
        Ok(Some(CertificateFile {
            kept: Kept::default(),
            target: replace::target(path).ok().filter(|_| path != Path::new("-")),
            is_primo: self.certificate_format == Some(Format::Primo),
            output: Some(Output::open("--certificate", path)?).into(),
        }))
    }
}

impl CertificateFile {
    /// Without a certificate, the file is left as it was.
    pub fn write(&self) -> Result<(), Failure> {
        let output = lock(&self.output).take();
        let Some((certificate, output)) = self.kept.get().zip(output) else { return Ok(()) };
        let text = if self.is_primo { certificate.to_primo() } else { certificate.to_string() };
        output.conclude(text).map(drop)
    }
}
