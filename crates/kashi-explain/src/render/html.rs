//! A page of its own, and the same markup for the web page to place.

use super::markup::unbroken;
use super::picture::untitled;
use super::svg::Screen;
use super::{PROSE_DIGITS, TITLE_DIGITS, fitted, marked_up, shortened, xml_escape, xml_plain};
use crate::picture::Picture;
use crate::report::{BLANK, Block, Report, Table};

const CONTROLS: &str = r#"<div class="steps" role="group" aria-label="Steps">
<span class="buttons"><button type="button" id="first">Start</button> <button type="button" id="back">Back</button>
<button type="button" id="next">Next</button> <button type="button" id="last">End</button></span>
<span id="status" role="status"></span> <small>The arrow keys step too.</small>
</div>
"#;

/// The address keeps the step, so that a link opens on it.
const SCRIPT: &str = concat!(
    "<script type=\"module\">\n",
    include_str!("steps.js"),
    "const opening = Number(location.hash.match(/^#step=(\\d+)$/)?.[1] ?? 0);\n\
     stepThrough(document.documentElement, opening, (step) => history.replaceState(null, \"\", `#step=${step}`));\n</script>\n"
);

/// A notebook styles the rest itself.
const NOTEBOOK_STYLE: &str = "<style>.kashi-report{max-width:50em}.kashi-report svg{max-width:100%;height:auto}\
.kashi-report summary{cursor:pointer;display:list-item}.kashi-report .marked{font-weight:bold}\
.kashi-report .matrix{display:inline-grid;grid-template-columns:auto auto;gap:0 1em;vertical-align:middle;\
padding:0 .5em;border-inline:1px solid;border-radius:.5em}</style>\n";

/// Where there is no room, a number with more digits than this may break across lines.
const UNBROKEN_DIGITS: usize = 9;
/// A formula of this length fits a phone's line.
const FORMULA_CHARACTERS: usize = 28;

fn inline(text: &str) -> String {
    marked_up(text, xml_escape, "<sup>", "</sup>")
}

fn prose(text: &str) -> String {
    let part = |part: String| {
        if part.contains(' ') {
            format!("<span class=\"formula\">{}</span>", inline(&part))
        } else {
            inline(&part)
        }
    };
    unbroken(&shortened(text, PROSE_DIGITS), FORMULA_CHARACTERS)
        .into_iter()
        .map(part)
        .collect::<Vec<_>>()
        .join(" ")
}

fn table(table: &Table) -> String {
    let (lines, widths) = fitted(table, 110);
    let numeric: Vec<_> = (0..widths.len()).map(|column| table.is_numeric(column)).collect();
    let cells = |tag: &str, cells: &[String]| -> String {
        let cell = |(cell, &is_numeric): (&String, &bool)| {
            if cell == BLANK {
                return "<td class=\"blank\"></td>".into();
            }
            let is_long =
                cell.split(|c: char| !c.is_ascii_digit()).any(|run| run.len() > UNBROKEN_DIGITS);
            let class = match (is_numeric, is_long) {
                (true, true) => " class=\"number long\"",
                (true, false) => " class=\"number\"",
                (false, true) => " class=\"long\"",
                (false, false) => "",
            };
            format!("<{tag}{class}>{}</{tag}>", inline(cell))
        };
        cells.iter().zip(&numeric).map(cell).collect()
    };
    let rows = table.rows.iter().zip(&lines[1..]).map(|(row, line)| {
        let places = row
            .places
            .map(|[first, last]| format!(" data-first=\"{first}\" data-place=\"{last}\""));
        let class = if row.is_marked { " class=\"marked\"" } else { "" };
        format!("<tr{}{class}>{}</tr>\n", places.unwrap_or_default(), cells("td", line))
    });
    // A table that is too wide scrolls, and so must take the keyboard's focus.
    format!(
        "<div class=\"table\" tabindex=\"0\" role=\"group\" aria-label=\"Table\"><table>\n\
         <thead><tr>{}</tr></thead>\n<tbody>\n{}</tbody>\n</table></div>\n",
        cells("th", &lines[0]),
        rows.collect::<String>()
    )
}

fn figure(title: &str, picture: &Picture) -> String {
    let on = |screen| untitled(title, picture, screen);
    let (class, pictures) = match picture {
        Picture::Chain(_) | Picture::Grid(_) | Picture::Exchange(_) => {
            return format!("<figure class=\"chain\">\n{}</figure>\n", on(Screen::Wide));
        }
        Picture::Bars { .. } => ("bars", [Screen::Wide, Screen::Phone].map(on)),
        Picture::Plot(_) => ("plot", [Screen::Wide, Screen::Phone].map(on)),
    };
    let [wide, phone] = pictures;
    format!(
        "<figure class=\"{class}\">\n<div class=\"wide\">{wide}</div>\n<div class=\"phone\">{phone}</div>\n</figure>\n"
    )
}

fn has_steps(report: &Report) -> bool {
    matches!(report.picture, Some(Picture::Chain(_) | Picture::Grid(_)))
}

/// Its headings have this `level`.
fn block(shown: &Block, level: u8) -> String {
    match shown {
        Block::Paragraph(text) => format!("<p>{}</p>\n", prose(text)),
        Block::Answer(text) | Block::Exact(text) => {
            format!("<p class=\"marked\">{}</p>\n", prose(text))
        }
        Block::Heading(text) => format!("<h{level}>{}</h{level}>\n", prose(text)),
        Block::Lines(lines) => format!("<pre>{}</pre>\n", xml_plain(&lines.join("\n"))),
        Block::Table(rows) => table(rows),
        Block::Matrices(matrices) => {
            let entry = |entry: &String| format!("<span>{}</span> ", inline(&shortened(entry, 20)));
            let matrix = |(before, rows): &(String, [[String; 2]; 2])| {
                format!(
                    "{} <span class=\"matrix\">{}</span> ",
                    prose(before),
                    rows.as_flattened().iter().map(entry).collect::<String>()
                )
            };
            format!("<p>{}</p>\n", matrices.iter().map(matrix).collect::<String>())
        }
        Block::Details(summary, inner) => {
            format!(
                "<details><summary>{}</summary>\n{}</details>\n",
                prose(summary),
                blocks(inner, level)
            )
        }
        Block::Exercise(title, inner) => {
            format!(
                "<div class=\"exercise\">\n<h{level}>{}</h{level}>\n{}</div>\n",
                prose(title),
                blocks(inner, level)
            )
        }
        Block::OnScreen(inner) => block(inner, level),
    }
}

fn blocks(blocks: &[Block], level: u8) -> String {
    blocks.iter().map(|each| block(each, level)).collect()
}

pub fn for_notebooks(report: &Report) -> String {
    format!(
        "<div class=\"kashi-report\">\n{NOTEBOOK_STYLE}<h3>{}</h3>\n{}{}</div>\n",
        inline(&shortened(&report.title, TITLE_DIGITS)),
        report.picture.as_ref().map_or(String::new(), |picture| untitled(
            &report.title,
            picture,
            Screen::Wide
        )),
        blocks(&report.blocks, 4),
    )
}

/// The report below a heading of this `level`.
fn markup(report: &Report, level: u8) -> String {
    format!(
        "<div class=\"report\">\n<h{level}>{}</h{level}>\n{}<div class=\"work\">\n{}<div class=\"words\">\n{}</div>\n</div>\n</div>\n",
        inline(&shortened(&report.title, TITLE_DIGITS)),
        if has_steps(report) { CONTROLS } else { "" },
        report.picture.as_ref().map_or(String::new(), |picture| figure(&report.title, picture)),
        blocks(&report.blocks, level + 1),
    )
}

pub fn fragment(report: &Report) -> String {
    markup(report, 3)
}

pub fn html(report: &Report) -> String {
    format!(
        "<!doctype html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>{}</title>\n\
         <style>\n{}</style>\n</head>\n<body>\n<main>\n{}</main>\n{}</body>\n</html>\n",
        xml_plain(&shortened(&report.title, TITLE_DIGITS)),
        include_str!("page.css"),
        markup(report, 1),
        if has_steps(report) { SCRIPT } else { "" },
    )
}
