//! Which separator a file uses and which cell holds which number.

use super::Field;
use super::cells::{Cell, MAX_CELLS, Quoting, Separator, split};
use crate::failure::quoted;
use crate::number::{Expression, Mistake, Radix};

/// A number of a row, and the byte of the row where it starts.
pub type Located = (usize, Expression);

pub struct Layout {
    radix: Radix,
    /// The fields that each row supplies, in their order without a header.
    pub wanted: Vec<Field>,
    /// That of the header, or of the first row that could be read.
    pub separator: Option<Separator>,
    header: Option<Header>,
}

struct Header {
    /// The cell of each wanted field.
    cells: Vec<usize>,
    width: usize,
}

/// Why a row cannot be read with one separator.
struct Misfit {
    mistake: Mistake,
    /// The cells are numbers, but too many or too few.
    miscounted: bool,
    cells: usize,
}

impl Layout {
    pub fn new(radix: Radix, wanted: Vec<Field>) -> Self {
        Self { radix, wanted, separator: None, header: None }
    }

    /// Whether cell `index` is known to be one that the header ignores.
    pub fn ignores(&self, index: usize) -> bool {
        self.header.as_ref().is_some_and(|header| !header.cells.contains(&index))
    }

    /// Adopts `row` if it is a header, and says whether it is.
    pub fn take_header(&mut self, row: &str) -> Result<bool, String> {
        for separator in Separator::ALL {
            let names = names(row, separator);
            let place = |field: &Field| names.iter().position(|name| *name == Some(*field));
            let Some(cells) = self.wanted.iter().map(place).collect() else {
                continue;
            };
            // "# base exp mod" is a comment, but "#,base,exp,mod" numbers its rows.
            if row.trim_start().starts_with('#')
                && (separator == Separator::Space || split(row, separator)[0].text != "#")
            {
                continue;
            }
            for (index, field) in
                names.iter().enumerate().filter_map(|(i, name)| Some((i, (*name)?)))
            {
                if !self.wanted.contains(&field) {
                    let flag = field.flag();
                    return Err(format!(
                        "the header has a {field} column, and {flag} gives one too; drop one"
                    ));
                }
                if place(&field) != Some(index) {
                    return Err(format!("the header has two {field} columns; rename one"));
                }
            }
            self.header = Some(Header { cells, width: names.len() });
            self.separator = Some(separator);
            return Ok(true);
        }
        Ok(false)
    }

    /// If `row` is most of a header, the field that it lacks, and whether the order of those that
    /// it has differs from the order without a header.
    pub fn partial_header(&self, row: &str) -> Option<(Field, bool)> {
        Separator::ALL.into_iter().find_map(|separator| {
            let names = names(row, separator);
            let enough = if separator == Separator::Space { 2 } else { 1 };
            if names.len() < 2 || names.iter().flatten().count() < enough {
                return None;
            }
            let lacking = self.wanted.iter().find(|field| !names.contains(&Some(**field)))?;
            let moved = |(i, name): (usize, &Option<Field>)| {
                name.is_some() && name.as_ref() != self.wanted.get(i)
            };
            Some((*lacking, names.iter().enumerate().any(moved)))
        })
    }

    /// The wanted numbers of `row`, and the separator that finds them.
    ///
    /// A row may have another separator than the file's, unless it would also read as a row of the
    /// file with the wrong number of cells: in a CSV file, `1 000` is never two numbers.
    pub fn read(&self, row: &str) -> Result<(Vec<Located>, Separator), Mistake> {
        let mut misfits = Vec::new();
        let others = Separator::ALL.into_iter().filter(|&other| Some(other) != self.separator);
        for separator in self.separator.into_iter().chain(others) {
            let usual = Some(separator) == self.separator;
            match self.read_with(row, separator) {
                Ok(numbers) => {
                    return self.refuse_ambiguity(row, separator).map(|()| (numbers, separator));
                }
                Err(misfit) => {
                    let certain = matches!(separator, Separator::Tab | Separator::Semicolon)
                        && misfit.cells > 1;
                    if misfit.miscounted && (usual || certain) {
                        return Err(misfit.mistake);
                    }
                    misfits.push((
                        !usual,
                        misfit.cells != self.wanted.len(),
                        misfit.cells == 1,
                        misfit,
                    ));
                }
            }
        }
        let likeliest = misfits.into_iter().min_by_key(|&(a, b, c, _)| (a, b, c));
        Err(likeliest.expect("there are separators").3.mistake)
    }

    /// Commas and spaces both group digits and separate cells, so some rows can be read two ways.
    fn refuse_ambiguity(&self, row: &str, separator: Separator) -> Result<(), Mistake> {
        let ambiguous = if self.header.as_ref().map_or(self.wanted.len(), |header| header.width)
            == 1
        {
            let several =
                |other| matches!(self.read_with(row, other), Err(Misfit { miscounted: true, .. }));
            row.contains([',', ' ']) && (several(Separator::Comma) || several(Separator::Space))
        } else {
            self.separator.is_none()
                && separator == Separator::Comma
                && self.read_with(row, Separator::Space).is_ok()
        };
        if ambiguous {
            let cause = "a comma or space here may separate cells or group digits; put grouped numbers in quotes";
            return Err(Mistake::new(row.find([',', ' ']).unwrap_or(0), cause));
        }
        Ok(())
    }

    fn read_with(&self, row: &str, separator: Separator) -> Result<Vec<Located>, Misfit> {
        let cells = self.meaningful(split(row, separator));
        let misfit = |mistake, miscounted| Misfit { mistake, miscounted, cells: cells.len() };
        if let Some(cell) =
            cells.iter().find(|cell| matches!(cell.quoting, Quoting::Open | Quoting::Broken))
        {
            let cause = "this quote is not closed at the end of its cell";
            return Err(misfit(Mistake::new(cell.at - 1, cause), false));
        }
        let (places, width) = match &self.header {
            Some(header) => (&header.cells[..], header.width),
            None => (&[0, 1, 2][..self.wanted.len()], self.wanted.len()),
        };
        if cells.len() > width.min(MAX_CELLS) || places.iter().any(|&place| place >= cells.len()) {
            let numeric = |(i, cell): (usize, &Cell<'_>)| {
                i < width && self.ignores(i) || Expression::parse(cell.text, self.radix).is_ok()
            };
            let at = cells.get(width).map_or(row.len(), |extra| extra.at);
            let mistake = Mistake::new(at, self.miscount(cells.len(), width));
            return Err(misfit(mistake, cells.iter().enumerate().all(numeric)));
        }
        let number = |(&place, field): (&usize, &Field)| {
            let Cell { at, text, .. } = cells[place];
            let expression = Expression::parse(text, self.radix).map_err(|mistake| {
                let cause = format!("{field} {}: {}", quoted(text), mistake.cause);
                misfit(Mistake::new(at + mistake.at, cause), false)
            })?;
            Ok((at, expression))
        };
        places.iter().zip(&self.wanted).map(number).collect()
    }

    /// Drops a comment at the end of the row, and the empty cells around it.
    fn meaningful<'a>(&self, mut cells: Vec<Cell<'a>>) -> Vec<Cell<'a>> {
        let width = self.header.as_ref().map_or(0, |header| header.width);
        for (index, cell) in cells.iter_mut().enumerate() {
            let free_text = cell.quoting != Quoting::None || index < width && self.ignores(index);
            if let Some(before) = super::before_comment(cell.text).filter(|_| !free_text) {
                cell.text = before;
                cells.truncate(index + 1);
                break;
            }
        }
        let empty = |cell: &Cell<'_>| cell.text.is_empty() && cell.quoting != Quoting::Open;
        while cells.last().is_some_and(empty) {
            cells.pop();
        }
        if self.header.is_none() {
            let spare = cells.len().saturating_sub(self.wanted.len());
            cells.drain(..cells.iter().take(spare).take_while(|cell| empty(cell)).count());
        }
        cells
    }

    fn miscount(&self, found: usize, width: usize) -> String {
        if found > MAX_CELLS {
            return format!("the row has more than {MAX_CELLS} cells, which is the limit");
        }
        let fields: Vec<_> = self.wanted.iter().map(Field::to_string).collect();
        let expected = match self.header {
            Some(_) => format!("the header has {width}"),
            None => format!("a row has {width} ({})", fields.join(", ")),
        };
        let remedy = match (found > width, &self.header) {
            (true, Some(_)) => "put a cell that holds the separator in quotes",
            (true, None) => "put grouped digits in quotes, or name the columns in a header",
            (false, _) => "add what is missing, or fix a column with --base, --exp or --mod",
        };
        format!("found {found} cell{}, but {expected}; {remedy}", if found == 1 { "" } else { "s" })
    }
}

/// The field that each cell of `row` names.
fn names(row: &str, separator: Separator) -> Vec<Option<Field>> {
    let row = super::before_comment(row)
        .filter(|before| separator == Separator::Space && !before.is_empty())
        .unwrap_or(row);
    let name =
        |cell: &Cell<'_>| Field::named(super::before_comment(cell.text).unwrap_or(cell.text));
    let mut cells = split(row, separator);
    cells.pop_if(|cell| separator == Separator::Space && cell.text.is_empty());
    cells.iter().map(name).collect()
}
