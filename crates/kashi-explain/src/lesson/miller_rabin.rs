//! Miller and Rabin's test, with its row of squarings.

use dashu_int::IBig;
use dashu_int::ops::{BitTest, Gcd};
use serde_json::json;

use super::fermat::{caveat, number_and_base};
use super::power::{Power, RULE, is_varied};
use super::sheet::{Dice, Exercise};
use super::{Inputs, Refusal, Topic, decimal, refuse, report};
use crate::Report;
use crate::report::{Block, Page, Table, counted, listed, row};

pub const TOPIC: Topic = Topic {
    name: "miller-rabin",
    inputs: &[("n", None), ("base", Some(2))],
    heading: "Miller and Rabin's test",
    work,
    draw,
};

/// The binary method reaches n − 1 = d·2^s by way of d, and then only squares. The test watches those squarings.
struct Test {
    s: usize,
    /// As far as the last square that the test needs.
    power: Power,
    /// The place of base^d in that.
    start: usize,
    passes: bool,
    /// A square root of 1 that is neither 1 nor −1.
    root: Option<IBig>,
}

impl Test {
    fn run(n: &IBig, base: &IBig) -> Self {
        let minus_one: IBig = n - 1;
        let (s, mut power) =
            (minus_one.trailing_zeros().expect("it is not zero"), Power::new(base, &minus_one, n));
        let start = power.0.result - s;
        let row: Vec<_> = power.0.powers[start..].iter().map(|power| &power.value.0).collect();
        let last = row[..s]
            .iter()
            .position(|&value| value.is_one() || *value == minus_one)
            .unwrap_or(s - 1);
        let passes = *row[last] == minus_one || row[0].is_one();
        let root =
            row.windows(2).find(|pair| !passes && pair[1].is_one()).map(|pair| pair[0].clone());
        power.0.result = start + last;
        power.0.powers.truncate(start + last + 1);
        Self { s, power, start, passes, root }
    }

    fn sequence(&self) -> impl Iterator<Item = &IBig> {
        self.power.0.powers[self.start..].iter().map(|power| &power.value.0)
    }
}

fn work(inputs: &Inputs) -> Result<(Report, Exercise), Refusal> {
    let [n, base] = &number_and_base(inputs)?;
    if !n.bit(0) {
        return refuse(
            "n",
            format!(
                "{n} is even, so it needs no test. This one halves n - 1, and so takes odd numbers. Try {}",
                n + 1
            ),
        );
    }
    let test @ Test { s, power, start, passes, root } = &Test::run(n, base);
    let (minus_one, d): (IBig, IBig) = (n - 1, (n - 1) >> *s);
    let mut page = Page::default();
    page.say(format!(
        "Is {n} prime? If it is, Fermat's little theorem says that {} mod {n} = 1. Also, modulo a prime only two numbers have \
         the square 1: they are 1 and -1, which here is {minus_one}. Miller and Rabin's test checks both facts at once.",
        power.0.power_name(&minus_one)
    ));
    let splitting = format!("{minus_one} = {d} × 2^{s}");
    page.heading("The first power");
    let first = Power::new(base, &d, n);
    page.say(format!(
        "Halve {minus_one} until it is odd: {splitting}. Work out {}. {} {RULE}",
        first.question(),
        first.in_binary()
    ));
    page.0.push(Block::Table(first.table()));

    page.heading("The row of squarings");
    page.say(format!(
        "From there, {} would reach Fermat's power. For a prime, the row either starts at 1, or meets -1 before that end.",
        counted(s, "squaring")
    ));
    let rows = test.sequence().zip(*start..).map(|(value, place)| {
        let remark = if *value == minus_one {
            "this is -1"
        } else if value.is_one() {
            "this is 1"
        } else {
            "neither"
        };
        row![Some(place); power.0.name(place), value, remark]
    });
    let squarings = Table::new(&["power", &format!("mod {n}"), "1 or -1?"], rows);
    page.0.push(Block::Table(squarings.clone()));
    let reason = match (passes, power.value().is_one()) {
        (true, true) => "starts at 1",
        (true, false) => "meets -1",
        (false, true) => "reaches 1 without meeting -1",
        (false, false) => "never meets -1",
    };
    let verdict = if *passes { "passes: it is probably prime" } else { "is certainly composite" };
    let answer = format!("The row {} {reason}, so {n} {verdict}.", listed(test.sequence(), ", "));
    page.answer(&answer);
    let mut json = json!({
        "result": if *passes { "probable-prime" } else { "composite" },
        "d": decimal(&d),
        "s": decimal(s),
        "sequence": test.sequence().map(decimal).collect::<Vec<_>>(),
        "steps": power.steps_as_json(),
    });
    let mut factoring = String::new();
    if let Some(root) = root {
        let factor = IBig::from((root - IBig::ONE).gcd(n));
        factoring =
            format!(" gcd({}, {n}) = {factor}, and {n} = {factor} × {}.", root - 1, n / &factor);
        page.say(format!(
            "The square of {root} leaves 1, so this base would have fooled Fermat's test. It also gives up a factor: {n} divides \
             {root}^2 - 1 = {} × {}, and divides neither part alone. So the greatest common divisor is a factor:{factoring}",
            root - 1,
            root + 1,
        ));
        json["factor"] = decimal(&factor);
    } else if *passes {
        page.say(caveat(n, base));
    }
    page.say("For any odd composite, at most a quarter of the bases are liars. So a few dozen random bases leave no real doubt.");
    let exercise = Exercise {
        question: format!(
            "Test {n} with the base {base}. Since {splitting}, find {}, and then square it as often as the test needs. What does \
             the row show, and does it give a factor? {}",
            first.question(),
            first.in_binary()
        ),
        tables: vec![first.table(), squarings],
        answer: if *passes { format!("{answer} {}", caveat(n, base)) } else { answer + &factoring },
    };
    let title = format!("Miller and Rabin's test of {n}, with the base {base}");
    Ok((report(title, page, power.picture(), inputs, json), exercise))
}

/// The base fools Fermat's test, or the number is prime, so that the row decides.
fn draw(dice: &mut Dice) -> Option<Vec<u64>> {
    let (n, base) = (4 * dice.roll(8..=40) + 1, dice.roll(2..=15));
    let test = Test::run(&n.into(), &base.into());
    let is_wanted = test.root.is_some()
        || test.passes && dice.roll(0..=19) == 0 && is_varied([base, (n - 1) >> test.s, n]);
    (is_wanted && test.start >= 2 && test.sequence().count() >= 2).then(|| vec![n, base])
}
