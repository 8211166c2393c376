//! A report in each format.

mod html;
mod latex;
mod plain;
mod svg;

pub use html::html;
pub use latex::latex;
pub use plain::{markdown, text};
pub use svg::svg;

use crate::report::Table;

/// The most digits of one number in a sentence.
const PROSE_DIGITS: usize = 60;

/// Cuts the middle out of each run of more than `most` digits.
fn shortened(text: &str, most: usize) -> String {
    let runs = text.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    let cut = |run: &[u8]| match run.len() > most && run[0].is_ascii_digit() {
        true => [&run[..most / 2], "…".as_bytes(), &run[run.len() - (most - 1) / 2..]].concat(),
        false => run.to_vec(),
    };
    String::from_utf8(runs.flat_map(cut).collect()).expect("only digits were cut")
}

/// A table's header and rows, with numbers as long as can be within `columns`, and each column's width.
fn fitted(table: &Table, columns: usize) -> (Vec<Vec<String>>, Vec<usize>) {
    let mut lines: Vec<_> = [&table.headers]
        .into_iter()
        .chain(table.rows.iter().map(|row| &row.cells))
        .cloned()
        .collect();
    let mut widths = Vec::new();
    // Cutting a second time would cut the two ends apart, so each attempt starts from the whole.
    let whole = lines.clone();
    for most in [40, 32, 27, 23, 20, 17, 15, 13, 11, 9, 7, 5] {
        lines = whole
            .iter()
            .map(|cells| cells.iter().map(|cell| shortened(cell, most)).collect())
            .collect();
        let width = |column: usize| {
            lines.iter().map(|cells| cells[column].chars().count()).max().unwrap_or(0)
        };
        widths = (0..table.headers.len()).map(width).collect();
        if widths.iter().map(|width| width + 2).sum::<usize>() <= columns + 2 {
            break;
        }
    }
    (lines, widths)
}

/// Escapes `text`, and sets what follows each `^` between `open` and `close`.
fn marked_up(
    text: &str,
    escape: impl Fn(char) -> Option<&'static str>,
    open: &str,
    close: &str,
) -> String {
    let (mut out, mut raised) = (String::new(), false);
    for c in text.chars() {
        if raised && !c.is_ascii_digit() && c != '…' {
            out.push_str(close);
            raised = false;
        }
        raised |= c == '^';
        match if c == '^' { Some(open) } else { escape(c) } {
            Some(replacement) => out.push_str(replacement),
            None => out.push(c),
        }
    }
    out + if raised { close } else { "" }
}

fn xml_escape(c: char) -> Option<&'static str> {
    match c {
        '&' => Some("&amp;"),
        '<' => Some("&lt;"),
        '>' => Some("&gt;"),
        '"' => Some("&quot;"),
        _ => None,
    }
}

/// For attributes and titles, where nothing can be raised.
fn xml_plain(text: &str) -> String {
    marked_up(text, xml_escape, "^", "")
}

#[cfg(test)]
mod tests {
    use crate::Format;
    use crate::report::{Node, Page, Picture, Report, row};

    #[test]
    fn text_stays_text_in_every_format() {
        let hostile = r#"</script><b>"&\input{x}%_#$~|*[a](b)`"#;
        let mut page = Page::default();
        page.say(hostile);
        page.table(&[hostile], [row![Some(0); hostile]]);
        let node = Node { name: hostile.into(), value: hostile.into(), made: None };
        let report = Report {
            title: hostile.into(),
            blocks: page.0,
            picture: Some(Picture::Chain(vec![node])),
            json: 0.into(),
        };
        let written = |format| report.render(format).unwrap();
        assert!(!written(Format::Html).contains("<b>") && !written(Format::Svg).contains("<b>"));
        assert!(
            !written(Format::Latex).contains("\\input")
                && written(Format::Latex).contains(r"\%\_\#\$")
        );
        assert!(
            written(Format::Markdown).contains(r"\|\*\[a\](b)\`")
                && !written(Format::Markdown).contains("<b>")
        );
    }
}
