//! Sentences for users that name a setting, which a command line and Python spell differently.

#![cfg_attr(
    not(feature = "formats"),
    allow(dead_code, unused_imports, unused_macros, reason = "the readers use the rest")
)]

/// How a front end writes the names of settings.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Spelling {
    /// As flags of the command: `--target-size`.
    #[default]
    Flags,
    /// As keywords of a function: `target_size`.
    Keywords,
}

impl Spelling {
    /// The setting whose flag is `--name`. A value may follow the name, as in `format edge-list`.
    pub fn of(self, name: &str) -> String {
        match self {
            Self::Flags => format!("--{name}"),
            Self::Keywords if name == "no-header" => "header=False".into(),
            Self::Keywords => match name.split_once(' ') {
                None => name.replace('-', "_"),
                Some((name, value)) if value.parse::<u64>().is_ok() => format!("{}={value}", self.of(name)),
                Some((name, value)) => format!("{}=\"{}\"", self.of(name), value.trim_matches('"')),
            },
        }
    }
}

/// A sentence in each [`Spelling`]. It displays with flags.
///
/// ```
/// use weakspot::{Message, Spelling};
///
/// let note = Message::new(|setting| format!("{} has no effect here", setting.of("hub-degree")));
/// assert_eq!(note.spelt(Spelling::Keywords), "hub_degree has no effect here");
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Message {
    flags: String,
    keywords: String,
}

impl Message {
    /// The sentence that `write` makes for each spelling.
    pub fn new(write: impl Fn(Spelling) -> String) -> Self {
        Self { flags: write(Spelling::Flags), keywords: write(Spelling::Keywords) }
    }

    /// The sentence in one spelling.
    pub fn spelt(&self, spelling: Spelling) -> &str {
        match spelling {
            Spelling::Flags => &self.flags,
            Spelling::Keywords => &self.keywords,
        }
    }
}

/// For a sentence that names no setting.
impl From<String> for Message {
    fn from(text: String) -> Self {
        Self { flags: text.clone(), keywords: text }
    }
}

impl From<&str> for Message {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl std::fmt::Display for Message {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.pad(&self.flags)
    }
}

/// `format!` for a [`Message`]. An argument that is a [`flag`] or a message is written in each spelling, and any
/// other text is left as it is.
macro_rules! message {
    ($template:literal $(, $part:expr)+ $(,)?) => {
        $crate::Message::new(|spelling| format!($template $(, $crate::message::Part::spell(&$part, spelling))+))
    };
}

pub(crate) use message;

/// The setting whose flag is `--name`, as an argument of [`message!`].
pub(crate) fn flag(name: &str) -> Message {
    Message::new(|spelling| spelling.of(name))
}

/// An argument of [`message!`].
pub(crate) trait Part {
    fn spell(&self, spelling: Spelling) -> &str;
}

impl Part for Message {
    fn spell(&self, spelling: Spelling) -> &str {
        self.spelt(spelling)
    }
}

impl Part for String {
    fn spell(&self, _: Spelling) -> &str {
        self
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn settings_are_respelt_and_quoted_text_is_not() {
        let label = "--two-mode".to_owned();
        let found = message!("{}: give {} or {}", label, flag("format edge-list"), flag("source-column 2"));
        assert_eq!(found.to_string(), "--two-mode: give --format edge-list or --source-column 2");
        assert_eq!(found.spelt(Spelling::Keywords), "--two-mode: give format=\"edge-list\" or source_column=2");
    }
}
