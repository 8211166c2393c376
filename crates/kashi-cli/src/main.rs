//! The `kashi` command: parses, calls a library, prints.

mod commands;
mod cost;
mod failure;
mod lines;
mod names;
mod number;
mod output;
mod plot;
mod progress;
mod rows;
mod seed;
mod threads;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use commands::{chain, circuit, completions, curve, explain, info, key, leak, pow, prime, shor};
use failure::{Failure, Outcome};

/// Kashi raises numbers to powers, fast.
#[derive(Parser)]
#[command(name = "kashi", version, after_help = EXAMPLES, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

const EXAMPLES: &str = "\
Examples:
  kashi pow 3567 545566011 --mod 10^12+27
  kashi pow --input jobs.csv
  kashi explain 4 14 --method kashi
  kashi chain find 2^255-21 --format rust
  kashi prime test 2^127-1
  kashi info

Exit status: 0 for success or yes, 1 for no, 2 for bad input or a failure.";

#[derive(Subcommand)]
enum Command {
    Pow(pow::Arguments),
    Explain(explain::Explain),
    Compare(explain::Compare),
    Sum(explain::Sum),
    Residue(explain::Residue),
    #[command(subcommand)]
    Chain(chain::Command),
    #[command(subcommand)]
    Prime(prime::Command),
    #[command(subcommand)]
    Key(key::Command),
    #[command(subcommand)]
    Curve(curve::Command),
    Leak(leak::Arguments),
    Circuit(circuit::Arguments),
    Shor(shor::Arguments),
    Info(info::Arguments),
    Completions(completions::Arguments),
}

fn run(command: Command) -> Result<Outcome, Failure> {
    info::check_backend_variable()?;
    match command {
        Command::Pow(arguments) => pow::run(&arguments),
        Command::Explain(arguments) => explain::explain(&arguments),
        Command::Compare(arguments) => explain::compare(&arguments),
        Command::Sum(arguments) => explain::sum(&arguments),
        Command::Residue(arguments) => explain::residue(&arguments),
        Command::Chain(command) => chain::run(&command),
        Command::Prime(command) => prime::run(&command),
        Command::Key(command) => key::run(&command),
        Command::Curve(command) => curve::run(&command),
        Command::Leak(arguments) => leak::run(&arguments),
        Command::Circuit(arguments) => circuit::run(&arguments),
        Command::Shor(arguments) => shor::run(&arguments),
        Command::Info(arguments) => info::run(&arguments),
        Command::Completions(arguments) => completions::run(&arguments),
    }
}

fn main() -> ExitCode {
    let outcome = run(Cli::parse().command).unwrap_or_else(|failure| match failure {
        Failure::ClosedPipe => Outcome::Yes,
        Failure::Message(message) => {
            progress::say(&format!("error: {message}"));
            Outcome::Failed
        }
    });
    ExitCode::from(outcome as u8)
}
