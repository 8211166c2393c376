//! `@FILE`: one number, which may be wrapped over lines.

use std::path::Path;

use kashi_core::big::IBig;

use super::{Expression, Mistake, Radix};
use crate::lines::{Line, Lines};

pub fn read(path: &Path, radix: Radix) -> Result<IBig, String> {
    let mut lines = Lines::open(path)?;
    let text = lines.whole()?;
    let numbered = (1..)
        .zip(text.lines())
        .filter(|(_, text)| !text.trim().is_empty() && !text.trim().starts_with('#'));
    let kept: Vec<_> = numbered.map(|(number, text)| Line { number, text: text.into() }).collect();
    // A line may break inside a group of digits, or in place of the space between two groups.
    let parse = |joint| {
        let text = kept.iter().map(piece).collect::<Vec<_>>().join(joint);
        Expression::parse(&text, radix).map(|expression| (expression, joint))
    };
    let describe = |mistake, joint| format!("{}{}", lines.name, locate(&kept, joint, mistake));
    let (expression, joint) = parse("")
        .or_else(|first| parse(" ").map_err(|_| first))
        .map_err(|mistake| describe(mistake, ""))?;
    expression.evaluate().map_err(|mistake| describe(mistake, joint))
}

/// A line's part of the number. `bc` ends each line but the last with a backslash.
fn piece(line: &Line) -> &str {
    line.text.trim().trim_end_matches('\\')
}

fn locate(lines: &[Line], joint: &str, mut mistake: Mistake) -> String {
    for (index, line) in lines.iter().enumerate() {
        let len = piece(line).len() + joint.len();
        if mistake.at < len || index + 1 == lines.len() {
            mistake.at += line.text.len() - line.text.trim_start().len();
            let column = mistake.column(&line.text);
            return format!(", line {}, column {column}: {}", line.number, mistake.cause);
        }
        mistake.at -= len;
    }
    " holds no number".into()
}
