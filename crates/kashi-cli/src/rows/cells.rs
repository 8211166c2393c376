//! Splitting a row into cells, with CSV's quoting.
//!
//! A CSV library would neither split at runs of white space nor refuse `"2"3`, and it would lose
//! the column where each cell starts.

/// Four times a spreadsheet's width. Beyond it, the rest of a row counts as one more cell.
pub const MAX_CELLS: usize = 1 << 16;

#[derive(Clone, Copy, PartialEq)]
pub enum Separator {
    Tab,
    Semicolon,
    Comma,
    /// Any run of spaces and tabs.
    Space,
}

impl Separator {
    /// Those that cannot group digits come first.
    pub const ALL: [Self; 4] = [Self::Tab, Self::Semicolon, Self::Comma, Self::Space];

    fn is(self, c: char) -> bool {
        match self {
            Self::Tab => c == '\t',
            Self::Semicolon => c == ';',
            Self::Comma => c == ',',
            Self::Space => c == ' ' || c == '\t',
        }
    }

    /// Whether `c` is padding around a cell.
    fn pads(self, c: char) -> bool {
        c.is_whitespace() && (self == Self::Space || !self.is(c))
    }
}

#[derive(Clone, Copy)]
pub struct Cell<'a> {
    /// The byte of the row where `text` starts.
    pub at: usize,
    /// Without its padding and outer quotes. No number or name has a quote, so inner ones stay doubled.
    pub text: &'a str,
    pub quoting: Quoting,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Quoting {
    None,
    Closed,
    /// The row ends inside the quotes.
    Open,
    /// Text follows the closing quote. The cell runs to the end of the row.
    Broken,
}

pub fn split(row: &str, separator: Separator) -> Vec<Cell<'_>> {
    let mut cells = Vec::new();
    let mut rest = row;
    loop {
        rest = rest.trim_start_matches(|c| separator.pads(c));
        // Spreadsheets keep all the digits of a cell that is written ="123".
        let inside = rest.strip_prefix('"').or(rest.strip_prefix("=\""));
        let at = row.len() - inside.unwrap_or(rest).len();
        let (text, quoting, after) = match inside {
            _ if cells.len() == MAX_CELLS => (inside.unwrap_or(rest), Quoting::None, ""),
            Some(inside) => quoted(inside, separator),
            None => {
                let (text, after) =
                    rest.split_at(rest.find(|c| separator.is(c)).unwrap_or(rest.len()));
                (text.trim_end(), Quoting::None, after)
            }
        };
        cells.push(Cell { at, text, quoting });
        match after.get(1..) {
            Some(next) => rest = next,
            None => return cells,
        }
    }
}

/// The cell whose opening quote came just before `inside`, and the row from the next separator on.
fn quoted(inside: &str, separator: Separator) -> (&str, Quoting, &str) {
    let mut from = 0;
    while let Some(end) = inside[from..].find('"').map(|at| from + at) {
        let after = &inside[end + 1..];
        if after.starts_with('"') {
            from = end + 2;
            continue;
        }
        let after = after.trim_start_matches(|c| separator.pads(c) && !separator.is(c));
        if after.is_empty() || after.starts_with(|c| separator.is(c)) {
            return (&inside[..end], Quoting::Closed, after);
        }
        let comment = after.starts_with('#');
        return if comment {
            (&inside[..end], Quoting::Closed, "")
        } else {
            (inside, Quoting::Broken, "")
        };
    }
    (inside, Quoting::Open, "")
}
