//! Python's keyword arguments as Rust values. `None` always stands for the default.

use crate::errors::{InvalidInputError, exception};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyFloat, PyList, PyString};
use std::fmt::Display;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::str::FromStr;
use weakspot::gat::Model;
use weakspot::request::{Amount, Source};
use weakspot::transport::model_from_bytes;

/// Above this, a float no longer tells neighbouring whole numbers apart.
const LARGEST_EXACT_FLOAT: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;

/// The keywords of one call. Each is taken out as it is read, so that none can be ignored by mistake.
pub(crate) struct Keywords<'py>(Bound<'py, PyDict>);

impl<'a, 'py> FromPyObject<'a, 'py> for Keywords<'py> {
    type Error = PyErr;

    fn extract(object: Borrowed<'a, 'py, PyAny>) -> PyResult<Self> {
        Ok(Self(object.cast::<PyDict>()?.copy()?))
    }
}

/// The text of a scalar, or of a list's items with commas between them.
///
/// Numbers go through their text so that every kind is read as it prints: `numpy.float32(0.1)` is 0.1, and not a
/// little more, which could move a target by a node.
fn text_of(value: &Bound<PyAny>) -> PyResult<String> {
    match (value.cast::<PyFloat>(), value.try_iter()) {
        (Ok(float), _) if float.value().fract() == 0.0 => Ok(format!("{:.0}", float.value())),
        (_, Ok(items)) if !value.is_instance_of::<PyString>() => {
            Ok(items.map(|item| text_of(&item?)).collect::<PyResult<Vec<_>>>()?.join(","))
        }
        _ => Ok(value.str()?.to_string_lossy().into_owned()),
    }
}

/// A whole number of at least 0, which may be written as a float.
pub(crate) fn whole<T: TryFrom<u64>>(text: &str) -> Result<T, &'static str> {
    let is_whole = |number: &f64| number.fract() == 0.0 && (0.0..LARGEST_EXACT_FLOAT).contains(number);
    let number = text.parse().ok().or_else(|| text.parse().ok().filter(is_whole).map(|number: f64| number as u64));
    number.and_then(|number| T::try_from(number).ok()).ok_or("expected a whole number, at least 0")
}

fn amount_of(value: &Bound<PyAny>) -> PyResult<Amount> {
    if let Ok(float) = value.cast::<PyFloat>() {
        return Ok(Ok(float.value()));
    }
    let text = value.str()?.to_string_lossy().into_owned();
    Ok(text.trim().parse().map_err(|_| text))
}

fn label_of(value: &Bound<PyAny>) -> PyResult<String> {
    Ok(value.cast::<PyString>()?.to_string_lossy().into_owned())
}

pub(crate) fn invalid(name: &str, text: &str, cause: impl Display) -> PyErr {
    InvalidInputError::new_err(format!("invalid value {text:?} for {name}: {cause}"))
}

impl<'py> Keywords<'py> {
    pub(crate) fn take(&self, name: &str) -> PyResult<Option<Bound<'py, PyAny>>> {
        Ok(Some(self.0.call_method1("pop", (name, self.0.py().None()))?).filter(|value| !value.is_none()))
    }

    /// Refuses any keyword that has not been read.
    pub(crate) fn finish(self) -> PyResult<()> {
        match self.0.keys().iter().next() {
            Some(name) => Err(PyTypeError::new_err(format!("unexpected keyword {}", name.repr()?))),
            None => Ok(()),
        }
    }

    pub(crate) fn parsed<T, E: Display>(
        &self,
        name: &str,
        parse: impl Fn(&str) -> Result<T, E>,
    ) -> PyResult<Option<T>> {
        let Some(text) = self.take(name)?.as_ref().map(text_of).transpose()? else { return Ok(None) };
        parse(&text).map(Some).map_err(|cause| invalid(name, &text, cause))
    }

    /// A number, a text or one of the library's named choices.
    pub(crate) fn value<T: FromStr<Err: Display>>(&self, name: &str) -> PyResult<Option<T>> {
        self.parsed(name, T::from_str)
    }

    pub(crate) fn whole<T: TryFrom<u64>>(&self, name: &str) -> PyResult<Option<T>> {
        self.parsed(name, whole)
    }

    pub(crate) fn within(&self, name: &str, range: RangeInclusive<usize>) -> PyResult<Option<usize>> {
        let expected = format!("expected a whole number from {} to {}", range.start(), range.end());
        self.parsed(name, |text| whole(text).ok().filter(|number| range.contains(number)).ok_or(&expected))
    }

    /// One value, several, or a text with commas between them.
    pub(crate) fn list<T, E: Display>(&self, name: &str, parse: fn(&str) -> Result<T, E>) -> PyResult<Option<Vec<T>>> {
        self.parsed(name, |text| text.split(',').map(parse).collect())
    }

    /// True or False, or anything equal to one of them.
    pub(crate) fn optional_switch(&self, name: &str) -> PyResult<Option<bool>> {
        match self.take(name)? {
            None => Ok(None),
            Some(value) if value.eq(true)? || value.eq(false)? => value.is_truthy().map(Some),
            Some(value) => Err(PyTypeError::new_err(format!("{name} must be True or False, not {}", value.repr()?))),
        }
    }

    pub(crate) fn switch(&self, name: &str) -> PyResult<bool> {
        Ok(self.optional_switch(name)?.unwrap_or(false))
    }

    pub(crate) fn path(&self, name: &str) -> PyResult<Option<PathBuf>> {
        let path =
            |value: Bound<PyAny>| value.extract().map_err(|_| invalid(name, &value.to_string(), "expected a path"));
        self.take(name)?.map(path).transpose()
    }

    /// A path or an attribute's name, a list of labels, a dict from labels to numbers, or a tuple of links and costs.
    pub(crate) fn source(&self, name: &str) -> PyResult<Option<Source>> {
        let Some(value) = self.take(name)? else { return Ok(None) };
        Ok(Some(if let Ok(labels) = value.cast::<PyList>() {
            Source::Nodes(labels.iter().map(|label| label_of(&label)).collect::<PyResult<_>>()?)
        } else if let Ok(amounts) = value.cast::<PyDict>() {
            let entries = amounts.iter().map(|(label, amount)| Ok((label_of(&label)?, amount_of(&amount)?)));
            Source::Amounts(entries.collect::<PyResult<_>>()?)
        } else if let Ok(path) = value.extract() {
            Source::Named(path)
        } else {
            type Objects<'py, T> = (Vec<T>, Option<Vec<Bound<'py, PyAny>>>);
            let (links, costs): Objects<(Bound<PyAny>, Bound<PyAny>)> = value.extract()?;
            let links = links.iter().map(|(a, b)| Ok((label_of(a)?, label_of(b)?))).collect::<PyResult<_>>()?;
            Source::Links(links, costs.map(|costs| costs.iter().map(amount_of).collect()).transpose()?)
        }))
    }

    /// A list of paths and of the content of model files, each with the name that messages call it by.
    pub(crate) fn models(&self, name: &str) -> PyResult<Vec<(PathBuf, Model)>> {
        let items: Vec<Bound<PyAny>> = self.take(name)?.map(|list| list.extract()).transpose()?.unwrap_or_default();
        let load = |(number, item): (usize, &Bound<PyAny>)| {
            let bytes = item.cast::<PyBytes>().ok();
            let path: PathBuf = match bytes {
                Some(_) => format!("{name}-{number}").into(),
                None => item.extract().map_err(|_| invalid(name, &item.to_string(), "expected a path or a Model"))?,
            };
            let model = bytes.map_or_else(|| Model::load(&path), |bytes| model_from_bytes(&path, bytes.as_bytes()));
            Ok((path, model.map_err(exception)?))
        };
        (1..).zip(&items).map(load).collect()
    }
}
