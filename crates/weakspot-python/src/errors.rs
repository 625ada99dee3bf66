//! Rust's errors as the package's exceptions.

use pyo3::import_exception;
use pyo3::prelude::*;
use std::io::ErrorKind;
use weakspot::Error;

import_exception!(weakspot._errors, InvalidInputError);
import_exception!(weakspot._errors, FormatError);
import_exception!(weakspot._errors, FileError);
import_exception!(weakspot._errors, MissingFileError);

pub(crate) fn raised(error: impl Into<anyhow::Error>) -> PyErr {
    let error = error.into();
    let message = format!("{error:#}");
    if error.is::<clap::Error>() {
        // What follows the first paragraph is usage, which is no help in Python, and perhaps a suggestion.
        let mut paragraphs = message.trim_start_matches("error: ").split("\n\n");
        let kept = paragraphs.next().into_iter().chain(paragraphs.filter(|text| text.contains("tip:")));
        return InvalidInputError::new_err(kept.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" "));
    }
    let core = match error.downcast_ref() {
        Some(weakspot_train::Error::Core(core)) => Some(core),
        _ => error.downcast_ref::<Error>(),
    };
    let of_file = |cause: &std::io::Error| match cause.kind() {
        ErrorKind::NotFound => MissingFileError::new_err(message.clone()),
        _ => FileError::new_err(message.clone()),
    };
    match (core, error.downcast_ref::<std::io::Error>()) {
        (Some(Error::Malformed { path, line, .. }), _) => {
            FormatError::new_err((message, path.as_os_str().to_owned(), *line))
        }
        (Some(Error::Io { cause, .. }), _) | (_, Some(cause)) => of_file(cause),
        _ => InvalidInputError::new_err(message),
    }
}
