//! Whom a command works for: a person at a terminal, or a program that hosts it.

mod host;
mod recorder;
mod terminal;

pub use host::{Done, Host, Parcel};
pub(crate) use host::{pack, unpack};
pub use recorder::Answer;
pub(crate) use recorder::Recorder;
pub(crate) use terminal::{INTERRUPTED_STATUS, Terminal};

use crate::chart::Chart;
use crate::output::has_extension;
use anyhow::Result;
use std::io::{self, Write};
use std::path::Path;
use weakspot::Observer;

/// The kinds of thing that a command says besides its result.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Remark {
    Note,
    Alert,
    /// Of work ahead, so it is of use only at once. A quiet run tells of it too.
    Warning,
    /// Input that was passed over, which even a quiet run must tell of.
    Skipped,
    Error,
}

/// The forms that a result can take.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Form {
    Summary,
    Json,
    Csv,
    Latex,
}

/// Writes a result in the form asked for.
pub(crate) type Presenter<'a> = &'a dyn Fn(Form, &mut dyn Write) -> io::Result<()>;

pub(crate) type Writer<'a> = &'a dyn Fn(&mut dyn Write) -> io::Result<()>;

pub(crate) trait Console: Observer {
    fn say(&self, kind: Remark, text: &str);

    /// Hands over the result. `wanted` is the form that the flags ask for.
    fn present(&self, wanted: Form, result: Presenter) -> Result<()>;

    /// Offers the result's charts, and the number of columns to set them in.
    fn offer_charts(&self, _charts: &dyn Fn() -> (Vec<Chart>, usize)) {}

    /// The arguments that would repeat the run.
    fn arguments(&self) -> &[String];

    /// Removes the progress bar until there is more progress.
    fn clear(&self) {}

    /// From now on, the first Ctrl-C asks the work to stop, and only a second ends the program.
    fn catch_interrupts(&self) {}

    fn host(&self) -> Option<&dyn Host> {
        None
    }

    fn note(&self, text: &str) {
        self.say(Remark::Note, text);
    }

    /// What was assumed in reading `file`.
    fn notes_on(&self, file: &Path, notes: &[String]) {
        notes.iter().for_each(|note| self.note(&format!("{}: {note}", file.display())));
    }

    /// Says that `path` holds `content`, if its name promises a format that is not one of those `honoured`.
    fn note_misleading_name(&self, path: &Path, content: &str, honoured: &[&str]) {
        let formats = "csv json graphml gexf gml mtx net xlsx xls parquet html pdf png svg".split(' ');
        if formats.filter(|format| !honoured.contains(format)).any(|format| has_extension(path, format)) {
            self.note(&format!("{} holds {content}, whatever its name; --help lists the formats", path.display()));
        } else if path == Path::new("-") {
            self.note(&format!("a file named - holds {content}; for standard output, give /dev/stdout"));
        }
    }

    /// Hands over a result whose only forms are JSON and a summary.
    fn present_either(&self, wants_json: bool, json: Writer, summary: Writer) -> Result<()> {
        self.present(if wants_json { Form::Json } else { Form::Summary }, &|form, out| match form {
            Form::Json => json(out),
            Form::Summary => summary(out),
            Form::Csv | Form::Latex => Ok(()),
        })
    }

    fn error(&self, text: &str) {
        self.say(Remark::Error, text);
    }
}
