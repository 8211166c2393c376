//! The picture of two people, each with private work, and of what passes between them in the open.

use super::shortened;
use super::svg::{
    CHARACTER, Drawing, INK, MULTIPLY, MUTED, PAPER, PHONE_WIDTH, RULE, SQUARE, label,
};
use crate::picture::Event;

const MIDDLE: &str = " text-anchor=\"middle\"";

pub fn draw(events: &[Event]) -> Drawing {
    let short = |text: &str| shortened(text, 9);
    let box_width = |event: &Event| match event {
        Event::Works(_, remark, formula) => {
            8.0 + 0.8 * CHARACTER * short(formula).chars().count().max(remark.len()) as f64
        }
        Event::Sends(..) => 0.0,
    };
    let boxes = events.iter().map(box_width).fold(120.0, f64::max);
    let width = PHONE_WIDTH.max(1.5 * boxes + 40.0);
    let centres = [boxes / 2.0 + 6.0, width - boxes / 2.0 - 6.0];
    let (mut body, mut y) = (String::new(), 34.0);
    for event in events {
        match event {
            Event::Works(who, remark, formula) => {
                let x = centres[*who];
                body += &format!(
                    "<rect x=\"{}\" y=\"{y}\" width=\"{boxes}\" height=\"44\" rx=\"6\" fill=\"{PAPER}\" stroke=\"{SQUARE}\" stroke-width=\"1.5\"/>",
                    x - boxes / 2.0
                );
                body += &label(
                    x,
                    y + 11.0,
                    &format!("{MIDDLE} font-size=\"12\" fill=\"{MUTED}\""),
                    remark,
                );
                body += &label(x, y + 30.0, &format!("{MIDDLE} font-size=\"13\""), &short(formula));
            }
            Event::Sends(who, text) => {
                let (from, to) = (centres[*who], centres[1 - who]);
                let back = 9.0 * (from - to).signum();
                body += &format!(
                    "<path d=\"M{from} {0} H{to} m{back} -5 l{1} 5 l{back} 5\" fill=\"none\" stroke=\"{MULTIPLY}\" stroke-width=\"2\"/>",
                    y + 22.0,
                    -back
                );
                body += &label(
                    width / 2.0,
                    y + 8.0,
                    &format!("{MIDDLE} font-size=\"13\""),
                    &short(text),
                );
                body += &label(
                    width / 2.0,
                    y + 34.0,
                    &format!("{MIDDLE} font-size=\"12\" fill=\"{MUTED}\""),
                    "anyone can listen",
                );
            }
        }
        body.push('\n');
        y += 54.0;
    }
    let person = |(x, name): (f64, &str)| {
        format!("<path d=\"M{x} 26 V{}\" stroke=\"{RULE}\" stroke-width=\"2\"/>", y - 20.0)
            + &label(x, 12.0, &format!("{MIDDLE} font-weight=\"bold\" fill=\"{INK}\""), name)
    };
    Drawing {
        body: centres.into_iter().zip(["Alice", "Bob"]).map(person).collect::<String>() + &body,
        width,
        height: y,
    }
}
