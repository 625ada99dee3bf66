//! Rust's errors as the package's exceptions.

use pyo3::import_exception;
use pyo3::prelude::*;
use std::io::ErrorKind;
use weakspot::Spelling;
/// The trainer's error type also holds the library's, so it serves for both.
pub(crate) use weakspot_train::{Error, Result};

import_exception!(weakspot._errors, InvalidInputError);
import_exception!(weakspot._errors, FormatError);
import_exception!(weakspot._errors, FileError);
import_exception!(weakspot._errors, MissingFileError);

pub(crate) fn exception(error: impl Into<Error>) -> PyErr {
    let error = error.into();
    let message = if let Error::Core(core) = &error { core.spelt(Spelling::Keywords) } else { error.to_string() };
    match error {
        Error::Core(weakspot::Error::Malformed { path, line, .. }) => {
            FormatError::new_err((message, path.into_os_string(), line))
        }
        Error::Core(weakspot::Error::Io { cause, .. }) | Error::Io { cause, .. } => match cause.kind() {
            ErrorKind::NotFound => MissingFileError::new_err(message),
            _ => FileError::new_err(message),
        },
        _ => InvalidInputError::new_err(message),
    }
}
