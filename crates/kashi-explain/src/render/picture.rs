//! Any picture as a whole SVG document.

use super::svg::{DARK, Drawing, INK, PAPER, Screen, label};
use super::{TITLE_DIGITS, bars, chain, exchange, grid, shortened, xml_plain};
use crate::picture::Picture;

/// A picture that stands alone, below its title.
pub fn svg(title: &str, picture: &Picture) -> String {
    const LINE: f64 = 22.0;
    let (title, drawing) = (shortened(title, TITLE_DIGITS), draw(picture, Screen::Wide));
    let width = drawing.width.max(400.0);
    let lines = textwrap::wrap(&title, ((width - 40.0) / 10.5) as usize);
    let heading = (0..).zip(&lines).map(|(index, line)| {
        label(20.0, 24.0 + LINE * f64::from(index), " font-size=\"17\" font-weight=\"bold\"", line)
    });
    let (heading, top) = (heading.collect::<String>(), 14.0 + LINE * lines.len() as f64);
    let body = format!("{heading}\n<g transform=\"translate(0 {top})\">\n{}</g>\n", drawing.body);
    document(&title, Drawing { body, width, height: top + drawing.height })
}

/// A picture for a page that shows the title itself.
pub fn untitled(title: &str, picture: &Picture, screen: Screen) -> String {
    document(&shortened(title, TITLE_DIGITS), draw(picture, screen))
}

fn draw(picture: &Picture, screen: Screen) -> Drawing {
    match picture {
        Picture::Chain(chain) => chain::draw(chain),
        Picture::Grid(points) => grid::draw(points),
        Picture::Exchange(events) => exchange::draw(events),
        Picture::Bars { bars, marks } => bars::draw(bars, marks, screen),
        Picture::Plot(plot) => plot.draw(screen),
    }
}

/// Colours are attributes, so a program that ignores the style sheet draws the light picture.
fn document(title: &str, Drawing { body, width, height }: Drawing) -> String {
    let rule = |(light, dark)| {
        format!(".kashi [fill='{light}']{{fill:{dark}}}.kashi [stroke='{light}']{{stroke:{dark}}}")
    };
    let (width, height) = (width.ceil(), height.ceil());
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"kashi\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" role=\"img\" font-family=\"sans-serif\" font-size=\"14\">\n\
         <title>{}</title>\n<style>@media (prefers-color-scheme:dark){{{}}}</style>\n\
         <rect width=\"100%\" height=\"100%\" fill=\"{PAPER}\"/>\n<g fill=\"{INK}\">\n{body}</g>\n</svg>\n",
        xml_plain(title),
        DARK.map(rule).concat(),
    )
}
