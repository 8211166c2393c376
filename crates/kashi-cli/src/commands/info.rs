use clap::Args;
use kashi_core::Backend;
use serde_json::json;

use crate::failure::{Failure, Outcome, quoted};
use crate::output::{Destination, Format};

const BACKENDS: [Backend; 3] = [Backend::Portable, Backend::Adx, Backend::Ifma];

/// Say which kernel runs on this CPU
#[derive(Args)]
#[command(
    after_help = "Examples:\n  kashi info\n  KASHI_BACKEND=portable kashi info --format json"
)]
pub struct Arguments {
    /// How to print the result
    #[arg(long, default_value = "text")]
    format: Format,
    #[command(flatten)]
    destination: Destination,
}

pub fn run(arguments: &Arguments) -> Result<Outcome, Failure> {
    let (version, backend) = (env!("CARGO_PKG_VERSION"), kashi::backend());
    let available = Backend::available().into_iter().filter(|backend| BACKENDS.contains(backend));
    let available: Vec<_> = available.map(Backend::name).collect();
    let output = arguments.destination.open()?;
    output.conclude(match arguments.format {
        Format::Text => {
            format!("version: {version}\nbackend: {backend}\navailable: {}", available.join(" "))
        }
        Format::Json => {
            json!({"version": version, "backend": backend, "available": available}).to_string()
        }
    })
}

/// The library ignores a cap that it does not know, which would hide a typing mistake.
pub fn check_backend_variable() -> Result<(), String> {
    let value = std::env::var_os(Backend::VARIABLE).unwrap_or_default();
    let value = value.to_string_lossy();
    if value.is_empty() || Backend::from_name(&value).is_some_and(|cap| BACKENDS.contains(&cap)) {
        return Ok(());
    }
    Err(format!("{} is {}; set it to portable, adx or ifma", Backend::VARIABLE, quoted(&value)))
}
