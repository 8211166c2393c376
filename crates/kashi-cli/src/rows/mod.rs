//! Rows of base, exponent and modulus, streamed from a file as people save it.

mod cells;
mod layout;

use std::collections::VecDeque;
use std::fmt;

use kashi_core::big::IBig;

use crate::lines::{Line, Lines, MAX_LINE_BYTES};
use crate::number::{Mistake, Radix};
use cells::{Quoting, Separator, split};
use layout::{Layout, Located};

/// A title stands at most this many lines above its header.
const TITLE_REACH: u64 = 10;

/// A quoted cell goes on for at most this many lines. After that its quote counts as a stray one.
const QUOTE_REACH: usize = 200;

#[derive(Clone, Copy, PartialEq)]
pub enum Field {
    Base,
    Exponent,
    Modulus,
}

impl Field {
    pub const ALL: [Self; 3] = [Self::Base, Self::Exponent, Self::Modulus];

    fn named(name: &str) -> Option<Self> {
        match name.trim().to_lowercase().as_str() {
            "base" => Some(Self::Base),
            "exp" | "exponent" => Some(Self::Exponent),
            "mod" | "modulus" => Some(Self::Modulus),
            _ => None,
        }
    }

    pub fn flag(self) -> &'static str {
        ["--base", "--exp", "--mod"][self as usize]
    }
}

impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(["base", "exponent", "modulus"][*self as usize])
    }
}

pub struct Row {
    pub line: u64,
    /// The wanted fields in order, or the column and cause of the row's mistake.
    pub numbers: Result<Vec<IBig>, String>,
}

pub struct Rows {
    pub lines: Lines,
    layout: Layout,
    /// Lines that were read in search of a closing quote, and not used.
    ahead: VecDeque<Line>,
    /// Unreadable lines at the top, which a header may yet turn into titles. `None` once past it.
    titles: Option<VecDeque<(Line, Mistake)>>,
}

impl Rows {
    pub fn new(lines: Lines, radix: Radix, wanted: Vec<Field>) -> Self {
        Self {
            lines,
            layout: Layout::new(radix, wanted),
            ahead: VecDeque::new(),
            titles: Some(VecDeque::new()),
        }
    }

    /// Reads one more line, adds the rows that it settles to `rows`, and says whether there was one.
    pub fn advance(&mut self, rows: &mut Vec<Row>) -> Result<bool, String> {
        let Some(mut line) = self.next_line()? else {
            self.leave_top(rows)?;
            return Ok(false);
        };
        while let Some(titles) = &mut self.titles
            && let Some((title, mistake)) = pop_older(titles, line.number)
        {
            rows.push(self.stray(&title, mistake)?);
        }
        if line.text.trim_start().starts_with('#') && !is_spreadsheet_error(&line.text) {
            self.take_header(&line)?;
            return Ok(true);
        }
        let mut reading = self.layout.read(&line.text);
        if reading.is_err() && self.join_quoted_lines(&mut line)? {
            reading = self.layout.read(&line.text);
        }
        match reading {
            Ok((numbers, separator)) => {
                self.leave_top(rows)?;
                self.layout.separator.get_or_insert(separator);
                rows.push(row(&line, self.evaluate(&numbers)));
            }
            Err(_) if is_filler(&line) || self.take_header(&line)? => {}
            Err(mistake) => match &mut self.titles {
                Some(titles) => titles.push_back((line, mistake)),
                None => rows.push(row(&line, Err(mistake))),
            },
        }
        Ok(true)
    }

    fn next_line(&mut self) -> Result<Option<Line>, String> {
        self.ahead.pop_front().map_or_else(|| self.lines.read(), |line| Ok(Some(line)))
    }

    fn take_header(&mut self, line: &Line) -> Result<bool, String> {
        let taken =
            self.layout.take_header(&line.text).map_err(|cause| self.fatal(line, &cause))?;
        if taken {
            self.titles = None;
        }
        Ok(taken)
    }

    /// No header came, so what might have been titles are bad rows.
    fn leave_top(&mut self, rows: &mut Vec<Row>) -> Result<(), String> {
        for (line, mistake) in self.titles.take().into_iter().flatten() {
            rows.push(self.stray(&line, mistake)?);
        }
        Ok(())
    }

    /// The bad row for a line at the top. If it is a faulty header whose columns are not in the
    /// usual order, the rows below would be misread, so nothing more is.
    fn stray(&self, line: &Line, mistake: Mistake) -> Result<Row, String> {
        let Some((lacking, reordered)) = self.layout.partial_header(&line.text) else {
            return Ok(row(line, Err(mistake)));
        };
        let cause =
            format!("the header has no {lacking} column; name one, or pass {}", lacking.flag());
        match reordered {
            true => Err(self.fatal(line, &cause)),
            false => Ok(row(line, Err(Mistake::new(0, cause)))),
        }
    }

    fn fatal(&self, line: &Line, cause: &str) -> String {
        format!("{}: line {}: {cause}", self.lines.name, line.number)
    }

    fn evaluate(&self, numbers: &[Located]) -> Result<Vec<IBig>, Mistake> {
        let value = |((at, expression), field): (&Located, &Field)| {
            expression
                .evaluate()
                .map_err(|m| Mistake::new(at + m.at, format!("{field}: {}", m.cause)))
        };
        numbers.iter().zip(&self.layout.wanted).map(value).collect()
    }

    /// If `line` ends inside quotes that later lines close, appends those lines and returns true.
    /// A stray quote before a number does not swallow the rows after it.
    fn join_quoted_lines(&mut self, line: &mut Line) -> Result<bool, String> {
        let ending = |text: &str, separator| {
            let cells = split(text, separator);
            (cells[cells.len() - 1].quoting, cells.len() - 1)
        };
        let mut separators = self.layout.separator.into_iter().chain(Separator::ALL);
        let Some(separator) = separators.find(|&s| ending(&line.text, s).0 == Quoting::Open) else {
            return Ok(false);
        };
        let (mut joined, mut taken) = (line.text.clone(), Vec::new());
        let mut index = ending(&joined, separator).1;
        while taken.len() < QUOTE_REACH
            && joined.len() < MAX_LINE_BYTES
            && let Some(next) = self.next_line()?
        {
            joined.extend(["\n", &next.text]);
            let is_own_row = !self.layout.ignores(index) && self.layout.read(&next.text).is_ok();
            taken.push(next);
            match ending(&joined, separator) {
                (Quoting::Open, open) if !is_own_row => index = open,
                (Quoting::Open | Quoting::Broken, _) => break,
                _ => {
                    line.text = joined;
                    return Ok(true);
                }
            }
        }
        taken.into_iter().rev().for_each(|line| self.ahead.push_front(line));
        Ok(false)
    }
}

/// The first of `titles`, if it is too far above line `number` to be its title.
fn pop_older(titles: &mut VecDeque<(Line, Mistake)>, number: u64) -> Option<(Line, Mistake)> {
    let too_old = titles.front()?.0.number + TITLE_REACH < number;
    too_old.then(|| titles.pop_front())?
}

fn row(line: &Line, numbers: Result<Vec<IBig>, Mistake>) -> Row {
    let describe =
        |mistake: Mistake| format!("column {}: {}", mistake.column(&line.text), mistake.cause);
    Row { line: line.number, numbers: numbers.map_err(describe) }
}

/// A row of empty cells, a comment that a spreadsheet has quoted, or Excel's `sep=` line.
fn is_filler(line: &Line) -> bool {
    let empty = |text: &str| text.chars().all(|c| c.is_whitespace() || ",;\"".contains(c));
    let comment = line.text.strip_prefix("\"#").and_then(|rest| rest.rsplit_once('"'));
    empty(&line.text)
        || comment.is_some_and(|(text, after)| {
            empty(after)
                && !text.replace("\"\"", "").contains('"')
                && !is_spreadsheet_error(&line.text[1..])
        })
        || line.number == 1
            && line.text.trim_matches('"').strip_prefix("sep=").is_some_and(|rest| rest.len() == 1)
}

/// A failed formula starts with `#` too, but its row must not vanish as a comment.
fn is_spreadsheet_error(text: &str) -> bool {
    let errors = ["#N/A", "#VALUE!", "#REF!", "#NUM!", "#DIV/0!", "#NAME?", "#NULL!"];
    errors.iter().any(|error| text.trim_start().starts_with(error))
}

/// What stands before a `#` comment in `text`, if it has one.
pub fn before_comment(text: &str) -> Option<&str> {
    let (before, _) = text.split_once('#').filter(|_| !is_spreadsheet_error(text))?;
    (before.is_empty() || before.ends_with(char::is_whitespace)).then(|| before.trim_end())
}
