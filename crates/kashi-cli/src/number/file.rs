//! `@FILE`: one number, which may be wrapped over lines.

use std::path::Path;

use kashi_core::big::IBig;

use super::{Expression, Mistake, Radix};
use crate::lines::{Line, Lines, MAX_LINE_BYTES};

pub fn read(path: &Path, radix: Radix) -> Result<IBig, String> {
    let mut lines = Lines::open(path)?;
    let mut kept = Vec::new();
    while let Some(line) = lines.read()? {
        if lines.bytes_read > MAX_LINE_BYTES as u64 {
            return Err(format!("{} is longer than the limit of 256 MiB", lines.name));
        }
        if !piece(&line).is_empty() && !piece(&line).starts_with('#') {
            kept.push(line);
        }
    }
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
