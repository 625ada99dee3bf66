//! The models that training kept.

use crate::files::write_json;
use crate::text::{counted, write_columns};
use crate::view::View;
use std::io::{self, Write};
use weakspot::Spelling;
use weakspot_train::request::Training;

impl View for Training {
    fn write_json(&self, output: &mut dyn Write) -> io::Result<()> {
        write_json(output, self)
    }

    fn write_summary(&self, output: &mut dyn Write, _: Spelling) -> io::Result<()> {
        writeln!(output, "Trained {} and reused {}. Kept:\n", counted(self.trained, "model"), self.resumed)?;
        let mut rows = vec![["file", "model", "ratio"].map(String::from).to_vec()];
        rows.extend(
            self.models.iter().map(|kept| vec![kept.file.clone(), kept.name.clone(), format!("{:.3}", kept.ratio)]),
        );
        write_columns(output, &rows, &[0, 1])?;
        let (objective, joint) = (self.objective, self.joint_ratio);
        writeln!(
            output,
            "\nThe ratio is {objective} over the best model's, averaged over the validation graphs; together: {joint:.3}."
        )
    }
}
