use super::{PROSE_DIGITS, fitted, marked_up, shortened, svg, xml_escape, xml_plain};
use crate::report::{Block, Picture, Report, Table};

const CONTROLS: &str = r#"<nav aria-label="Steps">
<button id="first">Start</button> <button id="back">Back</button>
<button id="next">Next</button> <button id="last">End</button>
<span id="status" role="status"></span>
</nav>"#;

fn inline(text: &str) -> String {
    marked_up(text, xml_escape, "<sup>", "</sup>")
}

fn table(table: &Table) -> String {
    let (lines, widths) = fitted(table, 62);
    let classes: Vec<_> = (0..widths.len())
        .map(|column| if table.is_numeric(column) { " class=\"number\"" } else { "" })
        .collect();
    let cells = |tag: &str, cells: &[String]| -> String {
        cells
            .iter()
            .zip(&classes)
            .map(|(cell, class)| format!("<{tag}{class}>{}</{tag}>", inline(cell)))
            .collect()
    };
    let rows = table.rows.iter().zip(&lines[1..]).map(|(row, line)| {
        let place = row.place.map_or(String::new(), |place| format!(" data-place=\"{place}\""));
        format!("<tr{place}>{}</tr>\n", cells("td", line))
    });
    format!(
        "<table>\n<thead><tr>{}</tr></thead>\n<tbody>\n{}</tbody>\n</table>\n",
        cells("th", &lines[0]),
        rows.collect::<String>()
    )
}

pub fn html(report: &Report) -> String {
    let block = |block: &Block| match block {
        Block::Paragraph(text) | Block::Exact(text) => {
            format!("<p>{}</p>\n", inline(&shortened(text, PROSE_DIGITS)))
        }
        Block::Table(rows) => table(rows),
    };
    let title = shortened(&report.title, 15);
    let figure = report.picture.as_ref().map_or(String::new(), |picture| {
        format!("<figure>\n{}</figure>\n", svg(&report.title, picture))
    });
    let (controls, script) = match report.picture {
        Some(Picture::Chain(_)) => {
            (CONTROLS, concat!("<script>\n", include_str!("page.js"), "</script>\n"))
        }
        _ => ("", ""),
    };
    format!(
        "<!doctype html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>{}</title>\n\
         <style>\n{}</style>\n</head>\n<body>\n<h1>{}</h1>\n{controls}\n<main>\n<article>\n{}</article>\n{figure}</main>\n{script}</body>\n</html>\n",
        xml_plain(&title),
        include_str!("page.css"),
        inline(&title),
        report.blocks.iter().map(block).collect::<String>(),
    )
}
