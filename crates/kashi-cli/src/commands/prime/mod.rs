//! `kashi prime`.

mod hunt;
mod prove;
mod prp;
mod search;
mod test;
mod verify;

use clap::Subcommand;

use crate::failure::{Failure, Outcome};

/// Test or prove that numbers are prime, and find primes
#[derive(Subcommand)]
pub enum Command {
    Test(test::Arguments),
    Prp(prp::Arguments),
    Prove(prove::Arguments),
    Verify(verify::Arguments),
    Next(search::Next),
    Gen(search::Generate),
}

pub fn run(command: &Command) -> Result<Outcome, Failure> {
    match command {
        Command::Test(arguments) => test::run(arguments),
        Command::Prp(arguments) => prp::run(arguments),
        Command::Prove(arguments) => prove::run(arguments),
        Command::Verify(arguments) => verify::run(arguments),
        Command::Next(arguments) => search::next(arguments),
        Command::Gen(arguments) => search::generate(arguments),
    }
}
