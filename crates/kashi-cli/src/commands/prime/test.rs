//! `kashi prime test`.

use clap::{Args, ValueEnum};
use dashu_int::{IBig, ops::BitTest};
use kashi::internal::{decimal, memory};
use kashi_prime::internal::{Test, aks_seconds};
use kashi_prime::{Evidence, MAX_AKS_BITS, Verdict};
use rand::rngs::ChaCha20Rng;
use serde_json::{Value, json};

use crate::cost::{Estimate, reserve};
use crate::failure::{Failure, Outcome};
use crate::lines::Lines;
use crate::number::{Notation, Several, Typed, list, not_an_option};
use crate::output::{Destination, Format, Output};
use crate::progress::{self, Progress};
use crate::seed::Seed;
use crate::threads::Threads;
use crate::warning::{Doubt, warn, warn_once};

/// A composite passes this many random bases with a chance of at most 2^−128.
const ROUNDS: u32 = 64;

/// Say whether each number is prime; exit 0 only if all are, or probably are
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The numbers; - reads them from standard input
    #[arg(value_name = "N", required = true, allow_negative_numbers = true)]
    numbers: Vec<String>,
    /// The test; bpsw is Baillie-PSW
    #[arg(long, default_value = "bpsw")]
    method: Method,
    /// A base for fermat (by default 2) or miller-rabin (by default 64 random ones); may be repeated
    #[arg(long = "base", value_name = "B", allow_hyphen_values = true, value_parser = not_an_option)]
    bases: Vec<String>,
    #[command(flatten)]
    seed: Seed,
    #[command(flatten)]
    threads: Threads,
    #[command(flatten)]
    notation: Notation,
    /// How to print the result
    #[arg(long, default_value = "text")]
    format: Format,
    #[command(flatten)]
    destination: Destination,
}

const EXAMPLES: &str = "\
Examples:
  kashi prime test \"2^127-1\" 9773
  kashi prime test 561 --method fermat
  kashi prime test 2047 --method miller-rabin --base 2 --base 3
  echo 2 3 5 | kashi prime test -";

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Method {
    Bpsw,
    Fermat,
    MillerRabin,
    Aks,
}

struct Tester<'a> {
    arguments: &'a Arguments,
    bases: Vec<IBig>,
    rng: ChaCha20Rng,
    progress: Progress,
    output: Output,
    outcome: Outcome,
}

pub fn run(arguments: &Arguments) -> Result<Outcome, Failure> {
    if !arguments.bases.is_empty() && matches!(arguments.method, Method::Bpsw | Method::Aks) {
        return Err("--base needs --method fermat or --method miller-rabin".to_owned().into());
    }
    arguments.threads.start()?;
    let number = |name: &str, text, several| {
        arguments.notation.with_names().one_of_several(name, text, several)
    };
    let mut tester = Tester {
        arguments,
        bases: arguments
            .bases
            .iter()
            .map(|text| number("--base", text, Several::RepeatedOption).map(|base| base.value))
            .collect::<Result<_, _>>()?,
        rng: arguments.seed.generator()?,
        progress: Progress::start("testing"),
        output: arguments.destination.open()?,
        outcome: Outcome::Yes,
    };
    for (index, text) in arguments.numbers.iter().enumerate() {
        if text == "-" {
            tester.standard_input()?;
        } else {
            let place = format!("argument {}", index + 1);
            tester.answer(number(&place, text, Several::Arguments), &place, None)?;
            tester.flush()?;
        }
    }
    drop(tester.progress);
    tester.output.finish().map(|()| tester.outcome)
}

impl Tester<'_> {
    fn standard_input(&mut self) -> Result<(), Failure> {
        let (mut lines, mut count) = (Lines::open("-".as_ref())?, 0u64);
        while let Some(line) = lines.read()? {
            let place = format!("line {}", line.number);
            for number in
                list::numbers(&line.text, line.number, self.arguments.notation.with_names().radix)
            {
                let number = number
                    .map_err(|m| format!("{place}, column {}: {}", m.column(&line.text), m.cause));
                self.answer(number, &place, Some(line.number))?;
                count += 1;
            }
            if !lines.is_ready() {
                self.progress.set_message(format!("{count} numbers"));
                self.flush()?;
            }
        }
        // Exit 0 would say that all are prime.
        if count == 0 { Err("standard input has no numbers".to_owned().into()) } else { Ok(()) }
    }

    fn flush(&mut self) -> Result<(), Failure> {
        progress::aside(|| self.output.flush())
    }

    /// Prints the line for one number, or for the mistake that stands in its place.
    fn answer(
        &mut self,
        number: Result<Typed, String>,
        place: &str,
        line: Option<u64>,
    ) -> Result<(), Failure> {
        let caution = |doubt: &str| match line {
            Some(_) => warn_once(Doubt::BlindBase, || format!("{place}: {doubt}")),
            None => warn(&format!("{place}: {doubt}")),
        };
        let tested = number.and_then(|n| {
            Ok((self.test(&n, caution).map_err(|cause| format!("{place}: {cause}"))?, n.value))
        });
        self.outcome = self.outcome.max(match &tested {
            Ok((verdict, _)) if verdict.is_probably_prime() => Outcome::Yes,
            Ok(_) => Outcome::No,
            Err(cause) => {
                progress::say(&format!("error: {cause}"));
                Outcome::Failed
            }
        });
        self.output.line(match (self.arguments.format, tested) {
            (Format::Text, Ok((verdict, n))) => format!("{} {verdict}", decimal(&n)),
            (Format::Text, Err(_)) => "error".into(),
            (Format::Json, tested) => as_json(line, tested).to_string(),
        })
    }

    /// Before the work, `caution` is told if the verdict will mean nothing.
    fn test(
        &mut self,
        &Typed { value: ref n, form }: &Typed,
        caution: impl Fn(&str),
    ) -> Result<Verdict, String> {
        let (bases, two) = (&self.bases[..], [IBig::from(2)]);
        let test = match (self.arguments.method, bases) {
            (Method::Aks, _) => return self.aks(n),
            (Method::Bpsw, _) => Test::BailliePsw,
            (Method::Fermat, []) => Test::Fermat(&two),
            (Method::Fermat, _) => Test::Fermat(bases),
            (Method::MillerRabin, []) => Test::RandomMillerRabin(ROUNDS, &mut self.rng),
            (Method::MillerRabin, _) => Test::MillerRabin(bases),
        };
        Estimate::of(test.seconds(n, form)).announce("use a smaller number")?;
        reserve(memory::power(n.bit_len(), n))?;
        if let Some(multiple) = test.blinded_by(n) {
            caution(&format!(
                "base 2 tells nothing of this number: it divides {multiple}, and so passes whether \
                 or not it is prime; use --base 3, or --method bpsw"
            ));
        }
        self.progress
            .follow("", |options| test.run(n, form, options))
            .map_err(|error| error.to_string())
    }

    fn aks(&self, n: &IBig) -> Result<Verdict, String> {
        let bits = if *n < IBig::ZERO { 0 } else { n.bit_len() };
        let estimate = Estimate::of(aks_seconds(bits));
        if bits > MAX_AKS_BITS {
            return Err(format!(
                "AKS takes at most {MAX_AKS_BITS} bits, and these {bits} would take {estimate}; use --method bpsw"
            ));
        }
        estimate.announce("use --method bpsw")?;
        self.progress
            .follow("", |options| kashi_prime::aks_with(n, options))
            .map_err(|error| error.to_string())
    }
}

fn as_json(line: Option<u64>, tested: Result<(Verdict, IBig), String>) -> Value {
    let mut object = line.map_or(json!({}), |line| json!({"line": line}));
    match tested {
        Err(cause) => object["error"] = cause.into(),
        Ok((verdict, n)) => {
            object["n"] = decimal(&n).into();
            object["result"] = verdict.name().into();
            let Verdict::Composite(evidence) = verdict else { return object };
            match evidence {
                Evidence::Factor(factor) => object["factor"] = decimal(&factor).into(),
                Evidence::FermatWitness(base) | Evidence::StrongWitness(base) => {
                    object["witness"] = decimal(&base).into();
                }
                Evidence::LucasWitness(d) => object["lucas_witness"] = d.to_string().into(),
                Evidence::PolynomialWitness { b, r } => {
                    object["polynomial_witness"] = b.to_string().into();
                    object["degree"] = r.into();
                }
                // Only proofs give other evidence.
                _ => {}
            }
        }
    }
    object
}
