//! Many methods on many networks, with repeats, rewirings and a journal to resume from.
//!
//! ```
//! use weakspot::compare::{Entry, Metric, Study, Subject};
//!
//! let graph = weakspot::generate::barabasi_albert(200, 2, 0)?;
//! let entries = vec![Entry::BuiltIn("degree+r".parse()?), Entry::BuiltIn("random".parse()?)];
//! let mut study = Study::new(vec![Subject::new("hubs", &graph)], entries);
//! study.repeats = 3;
//! let comparison = study.run(&())?;
//! let [degree, random] = [0, 1].map(|row| comparison.results[row].statistic(Metric::Auc).unwrap());
//! assert!(degree.mean < random.min && random.sd.is_some());
//! # Ok::<(), weakspot::Error>(())
//! ```

mod comparison;
mod entry;
mod journal;
mod key;
mod legacy;
mod metric;
mod schedule;
mod spec;
mod study;
mod trial;
#[cfg(feature = "unstable-transport")]
#[doc(hidden)]
pub mod workers;

pub use comparison::{Comparison, Row, Run};
pub use entry::Entry;
pub use metric::{Metric, Statistic};
pub use spec::MethodSpec;
pub use study::{Ranker, Study, Subject};
