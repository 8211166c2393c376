//! `kashi prime`.

mod search;
mod test;

use clap::Subcommand;

use crate::failure::{Failure, Outcome};

/// Test numbers for primality, and find primes
#[derive(Subcommand)]
pub enum Command {
    Test(test::Arguments),
    Next(search::Next),
    Gen(search::Generate),
}

pub fn run(command: &Command) -> Result<Outcome, Failure> {
    match command {
        Command::Test(arguments) => test::run(arguments),
        Command::Next(arguments) => search::next(arguments),
        Command::Gen(arguments) => search::generate(arguments),
    }
}
