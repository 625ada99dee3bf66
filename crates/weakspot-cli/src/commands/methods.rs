//! `weakspot methods`.

use crate::flags::flags_of;
use crate::output::{print, write_json};
use serde_json::json;
use weakspot::Method;

#[derive(clap::Args)]
pub(crate) struct Methods {
    /// Print JSON
    #[arg(long)]
    json: bool,
}

impl Methods {
    pub(super) fn run(&self) -> anyhow::Result<()> {
        if self.json {
            let describe = |&method: &Method| json!({"name": method, "summary": method.summary(), "options": flags_of(method), "citation": method.citation()});
            return print(|out| write_json(out, &Method::ALL.iter().map(describe).collect::<Vec<_>>()));
        }
        print(|out| {
            for &method in Method::ALL {
                let flags = flags_of(method).join(", ");
                writeln!(
                    out,
                    "{method:22}{}{}",
                    method.summary(),
                    if flags.is_empty() { flags } else { format!(" ({flags})") }
                )?;
                method.citation().map_or(Ok(()), |citation| writeln!(out, "{:22}{citation}", ""))?;
            }
            Ok(())
        })
    }
}
