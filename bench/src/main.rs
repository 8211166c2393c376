//! Races Kashi against its peers on the same inputs, checks that all agree, and prints the ratios.
//! `floors.py` holds that output to its floors. `KASHI_BACKEND` chooses the backend.

mod arithmetic;
mod costs;
#[path = "../release/src/forms.rs"]
mod forms;
mod huge;
mod inputs;
mod on_rug;
mod paillier;
mod peers;
mod power;
mod primes;
mod proofs;
mod race;
#[cfg(feature = "probe")]
mod routes;
mod schemes;
mod shapes;
mod short;

use std::process::ExitCode;
use std::time::Duration;

use clap::{Parser, ValueEnum};

#[derive(Parser)]
struct Options {
    /// The races to run [default: all that have floors]
    suites: Vec<Suite>,
    /// How long to repeat each row's interleaved rounds, of which the best counts
    #[arg(long, default_value_t = 2500)]
    milliseconds: u64,
    /// The sweep's modulus lengths [default: 64 to 20,000 bits in steps of about 9%]
    #[arg(long, value_delimiter = ',')]
    bits: Vec<u32>,
    /// The sweep's longest exponent
    #[arg(long, default_value_t = 1024)]
    exponent_bits: u32,
}

#[derive(Clone, Copy, PartialEq, PartialOrd, ValueEnum)]
enum Suite {
    Power,
    Short,
    Huge,
    Squarings,
    Checked,
    Proof,
    Neighbours,
    Certificates,
    Secrets,
    Batches,
    Cores,
    Repeated,
    Arithmetic,
    Paillier,
    Primes,
    Schemes,
    // Those from here on have no floors.
    WorstShapes,
    Sweep,
    BatchSweep,
    HugeSweep,
    Costs,
    #[cfg(feature = "probe")]
    Routes,
}

fn main() -> ExitCode {
    let mut options = Options::parse();
    if options.suites.is_empty() {
        options.suites = Suite::value_variants().to_vec();
        options.suites.retain(|&suite| suite < Suite::WorstShapes);
    }
    if options.bits.is_empty() {
        options.bits = (0..67).map(|step| (64.0 * 1.091f64.powi(step)) as u32).collect();
    }
    if std::env::var("KASHI_BACKEND").is_ok_and(|name| name != kashi::backend()) {
        eprintln!("this CPU cannot run the backend that KASHI_BACKEND names");
        return ExitCode::FAILURE;
    }
    println!("Kashi on `{}`; {}", kashi::backend(), openssl::version::version());
    let budget = Duration::from_millis(options.milliseconds);
    let one_core = shapes::pool(1);
    for suite in &options.suites {
        one_core.install(|| match suite {
            Suite::Arithmetic => arithmetic::all(budget),
            Suite::Paillier => paillier::all(budget),
            Suite::Primes => primes::all(budget),
            Suite::Schemes => schemes::all(budget),
            Suite::Secrets => shapes::secrets(budget),
            Suite::Batches => shapes::batches(budget),
            Suite::Cores => [shapes::cores, huge::two_cores].iter().for_each(|race| race(budget)),
            Suite::Repeated => shapes::repeated(budget),
            Suite::BatchSweep => shapes::sweep(budget, &options.bits, options.exponent_bits),
            Suite::Costs => costs::all(budget),
            Suite::Power => power::headline(budget),
            Suite::Short => short::exponents(budget),
            Suite::WorstShapes => short::worst_shapes(budget),
            #[cfg(feature = "probe")]
            Suite::Routes => routes::all(budget),
            Suite::Huge => huge::all(budget),
            Suite::Squarings => huge::squarings(budget),
            Suite::Checked => huge::checked(budget),
            Suite::Neighbours => proofs::neighbours(budget),
            Suite::Certificates => proofs::certificates(budget),
            Suite::Proof => huge::proof(budget),
            Suite::HugeSweep => huge::sweep(budget, &options.bits),
            Suite::Sweep => power::sweep(budget, &options.bits, options.exponent_bits),
        });
    }
    ExitCode::SUCCESS
}
