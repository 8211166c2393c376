//! A leakage experiment, in words and a picture.

mod trace;

use kashi::{Method, Natural};
use kashi_explain::internal::{Line, Page, Plot, Scale};
use kashi_explain::{Format, Report};
use kashi_leak::{Attack, Defence, Experiment, Outcome};

/// What every telling ends with.
pub const MODEL: &str =
    "The leakage is a model: the secret is made up, and nothing real was measured.";

/// A phone has room for this many bits on a line.
const LINE_BITS: usize = 32;

/// An experiment that has run.
pub struct Telling<'a>(pub &'a Experiment, pub &'a Outcome);

impl Telling<'_> {
    /// For a terminal.
    pub fn text(&self) -> String {
        let findings = self.findings(usize::MAX).into_report(String::new(), None);
        let words = findings.render(Format::Text).expect("any report has text");
        format!("{}\n\n{}\n\n{}", self.title(), self.plot().text(), words.trim_end())
    }

    /// For the other formats, where there is room to say how to read the picture.
    pub fn report(&self) -> Report {
        let mut page = Page::default();
        page.caption(self.reading());
        page.append(self.findings(LINE_BITS));
        page.into_report(self.title(), Some(self.plot()))
    }

    /// What was found, with bits and operations in lines of at most this length.
    fn findings(&self, line_length: usize) -> Page {
        let (mut page, &Experiment { attack, method, defence, bits, .. }) =
            (Page::default(), self.0);
        let score = |page: &mut Page| {
            self.comparison(line_length).into_iter().for_each(|lines| page.lines(lines));
            page.say(format!(
                "{} of {bits} bits are right; chance gives about half.",
                self.1.bits_correct
            ));
        };
        if attack == Attack::Power {
            trace::tell(&mut page, self, line_length.min(64), score);
        } else {
            score(&mut page);
        }
        if (attack, method, defence) == (Attack::Timing, Method::Ladder, Defence::None) {
            page.say(
                "The ladder alone does not stop this: each multiplication's time still varies.",
            );
        }
        page.say(MODEL);
        page
    }

    fn title(&self) -> String {
        let &Experiment { attack, method, defence, .. } = self.0;
        let what = match attack {
            Attack::Power => "power trace",
            Attack::Timing => "timing analysis",
            _ => "differential analysis",
        };
        let method = match (method, attack) {
            (Method::Ladder, _) => "the ladder",
            (_, Attack::Dpa) => "double-and-add-always",
            (_, Attack::Power) if defence == Defence::ConstantTime => "fixed windows",
            _ => "left-to-right",
        };
        format!("Simulated {what} of {method}, defence: {}", defence.name())
    }

    fn reading(&self) -> &'static str {
        match self.0.attack {
            Attack::Power => {
                "The device draws more power to multiply than to square. Below the trace is what an onlooker reads \
                 from it: S for a squaring and M for a multiplication. An x marks a step that was read wrongly."
            }
            Attack::Timing => {
                "An onlooker times many runs (the samples), and guesses the secret one bit at a time. The line is \
                 a mean over sixteen secrets. One wrong bit spoils all that follow, so with few samples it stays \
                 near chance. The bits below are those of the first secret, with all of the samples."
            }
            _ => {
                "For each bit an onlooker tries both guesses, and predicts one reading of every trace. A high \
                 correlation means that the prediction fits, and so that the guess is right."
            }
        }
    }

    fn plot(&self) -> Plot {
        let line =
            |series: &kashi_leak::Series| Line { name: series.name, points: series.points.clone() };
        let lines = self.1.series.iter().map(line).collect();
        let plot = |axes, reach| Plot { lines, reach, ..Plot::of(axes, Vec::new()) };
        let bits = self.0.bits as f64;
        match self.0.attack {
            Attack::Power => {
                Plot { marks: trace::marks(self.1), ..plot(["operation", "power"], [0.75, 1.75]) }
            }
            Attack::Timing => Plot {
                scale: Scale::Success,
                level: Some(("chance", bits / 2.0)),
                ..plot(["samples", "mean bits correct"], [0.0, bits])
            },
            _ => plot(["bit, from the top", "correlation"], [0.0, 0.6]),
        }
    }

    /// The secret above what was recovered, with the wrong bits marked, in lines of so many bits.
    fn comparison(&self, line_bits: usize) -> Vec<Vec<String>> {
        let binary = |value: &Natural| format!("{:b}", kashi::internal::magnitude(value));
        let (secret, recovered) = (binary(&self.1.secret), binary(&self.1.recovered));
        let stanza = |start: usize| {
            let end = start.saturating_add(line_bits).min(secret.len());
            let (secret, recovered) = (&secret[start..end], &recovered[start..end]);
            let marks =
                secret.chars().zip(recovered.chars()).map(|(a, b)| if a == b { ' ' } else { '^' });
            let wrong = format!("wrong      {}", marks.collect::<String>().trim_end());
            let lines = [format!("secret     {secret}"), format!("recovered  {recovered}")];
            lines.into_iter().chain((secret != recovered).then_some(wrong)).collect()
        };
        (0..secret.len()).step_by(line_bits).map(stanza).collect()
    }
}
