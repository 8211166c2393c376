use clap::{Args, CommandFactory};
use clap_complete::Shell;

use crate::failure::{Failure, Outcome};
use crate::output::Destination;

/// Print a completion script for a shell
#[derive(Args)]
#[command(after_help = "Example:\n  kashi completions bash --out kashi.bash")]
pub struct Arguments {
    shell: Shell,
    #[command(flatten)]
    destination: Destination,
}

pub fn run(arguments: &Arguments) -> Result<Outcome, Failure> {
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut crate::Cli::command(), "kashi", &mut script);
    let output = arguments.destination.open()?;
    output.conclude(String::from_utf8_lossy(&script).trim_end())
}
