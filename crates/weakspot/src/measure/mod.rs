//! What is measured as a network breaks.

use crate::named::named_enum;

named_enum! {
    /// A number that falls as a network breaks.
    #[derive(Default)]
    Measure, "measure" {
        /// The size or weight of the largest component.
        #[default]
        Lcc = "lcc",
    }
}
