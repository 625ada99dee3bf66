//! The library's one error type.

use crate::{Message, Spelling};
use std::path::{Path, PathBuf};

/// The result of any fallible call in this crate.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What went wrong, in words fit to show a user.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file could not be read or written.
    #[error("{}: {cause}", path.display())]
    #[non_exhaustive]
    Io {
        /// The file.
        path: PathBuf,
        /// The operating system's reason.
        cause: std::io::Error,
    },
    /// A file's content is not what its format requires.
    #[error("{}: {cause}", location(path, *line))]
    #[non_exhaustive]
    Malformed {
        /// The file.
        path: PathBuf,
        /// The line at fault, from 1, where there is one.
        line: Option<usize>,
        /// What is wrong there.
        cause: String,
        /// The cause in each spelling, for [`Error::spelt`].
        message: Box<Message>,
    },
    /// An argument, or a combination of them, cannot be honoured.
    #[error("{0}")]
    Invalid(String),
    /// The observer cancelled the work before it had any result.
    #[error("cancelled")]
    Cancelled,
}

fn location(path: &Path, line: Option<usize>) -> String {
    format!("{}{}", path.display(), line.map(|line| format!(", line {line}")).unwrap_or_default())
}

impl Error {
    /// The text that the error displays, with any settings that it names in this `spelling`.
    pub fn spelt(&self, spelling: Spelling) -> String {
        match self {
            // A caller may have rewritten the cause, and then the message no longer applies.
            Self::Malformed { path, line, cause, message } if cause == message.spelt(Spelling::Flags) => {
                format!("{}: {}", location(path, *line), message.spelt(spelling))
            }
            _ => self.to_string(),
        }
    }

    pub(crate) fn io(path: &Path, cause: std::io::Error) -> Self {
        Self::Io { path: path.to_owned(), cause }
    }

    pub(crate) fn malformed(path: &Path, line: Option<usize>, cause: impl Into<Message>) -> Self {
        let message = Box::new(cause.into());
        Self::Malformed { path: path.to_owned(), line, cause: message.to_string(), message }
    }

    pub(crate) fn invalid(cause: impl Into<String>) -> Self {
        Self::Invalid(cause.into())
    }

    /// Fails with the first of `rules` that does not hold.
    pub(crate) fn unless_all(rules: &[(bool, &str)]) -> Result<()> {
        rules.iter().find(|(holds, _)| !holds).map_or(Ok(()), |(_, rule)| Err(Self::invalid(*rule)))
    }
}
