//! What `prime prp` and `prime prove` share: candidates go to threads, and their answers come back in order.
//!
//! | File | Holds |
//! |---|---|
//! | `source` | Where the candidates come from |
//! | `workers`, `stages` | The threads, and the test of one candidate |
//! | `answer`, `report` | A result, and printing and saving them as they come |
//! | `saved`, `checkpoint` | The format of a checkpoint, and its files |
//! | `board` | Progress |
//! | `certificate` | The options of a proof by curves, and its file |

mod answer;
mod board;
mod certificate;
mod checkpoint;
mod report;
mod saved;
mod source;
mod stages;
mod workers;

use std::path::PathBuf;
use std::sync::Arc;

use clap::Args;

use crate::failure::{Failure, Outcome};
use crate::number::{Notation, count, not_an_option};
use crate::output::{Destination, Format, Output};
use crate::replace;
use crate::signals::Caught;
use crate::threads::Threads;
pub use answer::Test;
use certificate::CertificateFile;
pub use certificate::Curves;
use checkpoint::Checkpoint;
use report::Report;
use saved::{Job, Saved};
use source::Source;

#[derive(Args)]
#[group(id = "hunt")]
pub struct Arguments {
    /// A number, such as 3*2^206-1, 427!+1, 4787#+1, Phi(3,10^20), M127, F12 or R317
    #[arg(value_name = "N", allow_hyphen_values = true, value_parser = not_an_option)]
    #[arg(required_unless_present = "input", conflicts_with = "input")]
    n: Option<String>,
    /// More numbers
    #[arg(value_name = "MORE", allow_negative_numbers = true)]
    more: Vec<String>,
    /// Read the numbers from a list, or an ABC, ABCD, ABC2 or NewPGen file; - is standard input
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,
    /// First look for a factor up to LIMIT
    #[arg(long, value_name = "LIMIT", value_parser = count::<u64>)]
    trial: Option<u64>,
    /// Save the work to FILE as it goes and when interrupted, and resume from it
    #[arg(long, value_name = "FILE")]
    checkpoint: Option<PathBuf>,
    /// End at the first number that passes, and exit 0 only if there is one
    #[arg(long)]
    stop_on_prime: bool,
    #[command(flatten)]
    threads: Threads,
    #[command(flatten)]
    notation: Notation,
    /// How to print the results
    #[arg(long, default_value = "text")]
    format: Format,
    #[command(flatten)]
    destination: Destination,
}

/// What each candidate gets.
#[derive(Clone)]
struct Plan {
    test: Test,
    trial: Option<u64>,
    /// Whether there is one argument and no more.
    is_lone: bool,
    /// The checkpoint, as messages name it.
    checkpoint: Option<String>,
    seed: u64,
    certificate: Option<Arc<CertificateFile>>,
}

impl Plan {
    /// Whether its checkpoint is the state of one proof, which stays when that is done.
    fn is_one_proof(&self) -> bool {
        self.is_lone && self.test == Test::Proof && self.trial.is_none()
    }

    /// All that decides the results, apart from the candidates.
    fn command(&self, notation: Notation) -> String {
        let mut command = match self.test {
            Test::Fermat { base } => format!("prp --base {base}"),
            Test::Proof => "prove".into(),
        };
        command.extend(self.trial.map(|limit| format!(" --trial {limit}")));
        command.extend((self.seed > 0).then(|| format!(" --seed {}", self.seed)));
        command.extend((notation.radix == crate::number::Radix::Hex).then_some(" --radix 16"));
        command
    }
}

pub fn run(arguments: &Arguments, test: Test, curves: &Curves) -> Result<Outcome, Failure> {
    let mut source = Source::new(arguments)?;
    let output = arguments.destination.open()?;
    let (is_lone, certificate) = (source.is_lone(), curves.open()?.map(Arc::new));
    let target = certificate.as_ref().and_then(|file| file.target.clone());
    if certificate.is_some() && !is_lone {
        return Err("--certificate is for one number; give `@-` to read it from standard input"
            .to_owned()
            .into());
    }
    if target.as_ref().is_some_and(|target| output.replaces(target)) {
        return Err(same_file("--out", "--certificate").into());
    }
    let input = arguments.input.as_deref().and_then(|path| replace::target(path).ok());
    if input.as_ref().is_some_and(|input| output.replaces(input)) {
        return Err(same_file("--out", "--input").into());
    }
    let mut plan = Plan {
        test,
        trial: arguments.trial,
        is_lone,
        checkpoint: None,
        seed: curves.seed,
        certificate,
    };
    let (mut checkpoint, mut saved) = (None, Saved::default());
    if let Some(path) = &arguments.checkpoint {
        let job = match plan.is_one_proof() {
            true => Job::OneProof,
            false => Job::Candidates {
                command: plan.command(arguments.notation),
                input_sha256: source.freeze()?,
            },
        };
        let opened;
        (opened, saved) = Checkpoint::open(path, job)?;
        keep_apart(input, &output, target, &opened)?;
        plan.checkpoint = Some(opened.name().into());
        checkpoint = Some((opened, Caught::interruptions()?));
    }
    let report = Report::new(arguments, &plan, output, checkpoint, saved)?;
    let workers = workers::start(&plan, arguments.threads, &source, report.saved())?;
    report.follow(workers, &source.name())
}

/// Refuses a checkpoint whose files the command also reads or writes.
fn keep_apart(
    input: Option<PathBuf>,
    output: &Output,
    certificate: Option<PathBuf>,
    checkpoint: &Checkpoint,
) -> Result<(), String> {
    let clash = |path| match output.replaces(path) {
        true => Some("--out"),
        false if certificate.as_deref() == Some(path) => Some("--certificate"),
        false => (input.as_deref() == Some(path)).then_some("--input"),
    };
    checkpoint
        .paths()
        .into_iter()
        .find_map(clash)
        .map_or(Ok(()), |option| Err(same_file(option, "--checkpoint")))
}

fn same_file(one: &str, other: &str) -> String {
    format!("{one} and {other} name the same file; give each its own")
}
