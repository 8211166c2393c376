//! Where the candidates come from: the arguments, or a file.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Arguments;
use super::saved::sha256;
use crate::candidates::{CandidateFile, Row};
use crate::lines::Lines;
use crate::number::Radix;

/// An error is the last item.
pub type Rows = Box<dyn Iterator<Item = Result<Row, String>> + Send>;

pub enum Source {
    Arguments(Vec<Row>),
    File(PathBuf, Radix),
    /// A file's name, and its text as it was when the work began.
    Frozen(String, Arc<[u8]>, Radix),
}

impl Source {
    pub fn new(arguments: &Arguments) -> Result<Self, String> {
        let notation = arguments.notation.with_names();
        let texts: Vec<_> = arguments.n.iter().chain(&arguments.more).collect();
        Ok(match (&arguments.input, &texts[..]) {
            (Some(path), _) => Self::File(path.clone(), notation.radix),
            (_, [text]) if *text == "-" => Self::File(text.into(), notation.radix),
            (_, [text]) => {
                let row = Row::argument("N".into(), text, notation);
                row.candidate.as_ref().map_err(|cause| match Path::new(text).is_file() {
                    true => format!("{cause}; to read that file, put --input before it"),
                    false => cause.clone(),
                })?;
                Self::Arguments(vec![row])
            }
            _ => {
                let row = |(text, at): (&&String, _)| {
                    Row::argument(format!("argument {at}"), text, notation)
                };
                Self::Arguments(texts.iter().zip(1..).map(row).collect())
            }
        })
    }

    pub fn is_lone(&self) -> bool {
        self.count() == Some(1)
    }

    /// How many candidates there are, if that is known.
    pub fn count(&self) -> Option<usize> {
        if let Self::Arguments(rows) = self { Some(rows.len()) } else { None }
    }

    /// For messages.
    pub fn name(&self) -> String {
        match self {
            Self::Arguments(_) => "the command line".into(),
            Self::File(path, _) => Lines::name_of(path),
            Self::Frozen(name, ..) => name.clone(),
        }
    }

    /// Whether [`Self::rows`] may be called more than once.
    pub fn can_repeat(&self) -> bool {
        !matches!(self, Self::File(path, _) if path == Path::new("-") || !path.is_file())
    }

    pub fn rows(&self) -> Result<Rows, String> {
        let (lines, radix) = match self {
            Self::Arguments(rows) => return Ok(Box::new(rows.clone().into_iter().map(Ok))),
            Self::File(path, radix) => (Lines::open(path)?, radix),
            Self::Frozen(name, text, radix) => {
                (Lines::new(name.clone(), io::Cursor::new(text.clone()), None)?, radix)
            }
        };
        Ok(Box::new(CandidateFile::new(lines, *radix)))
    }

    /// The SHA-256 of the candidates' text, in hex. A file is read now, since someone may edit it during the work.
    /// Its encoding and its line endings do not count.
    pub fn freeze(&mut self) -> Result<String, String> {
        let mut text = Vec::new();
        match self {
            Self::Arguments(rows) => {
                for candidate in rows.iter().map(|row| row.candidate.as_ref()) {
                    text.extend((candidate.map_or(String::new(), |c| c.identity()) + "\n").bytes());
                }
            }
            Self::File(path, radix) => {
                let (path, radix) = (path.clone(), *radix);
                if !self.can_repeat() && (path == Path::new("-") || path.exists()) {
                    return Err(format!(
                        "--checkpoint needs a file that can be read again, and {} is none; save the \
                         candidates, and give that file to --input",
                        self.name()
                    ));
                }
                let mut lines = Lines::open(&path)?;
                while let Some(line) = lines.read_with_headers()? {
                    text.extend((line.text + "\n").bytes());
                }
                *self = Self::Frozen(lines.name, text[..].into(), radix);
            }
            Self::Frozen(_, frozen, _) => text.extend_from_slice(frozen),
        }
        Ok(sha256(text))
    }
}
