//! Sentences for users that name a setting, which a command line and Python spell differently.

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
    /// The setting whose flag is `--name`.
    pub fn of(self, name: &str) -> String {
        match self {
            Self::Flags => format!("--{name}"),
            Self::Keywords if name == "no-header" => "header=False".into(),
            Self::Keywords => name.replace('-', "_"),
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
#[derive(Clone, Debug, PartialEq, Eq)]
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
