//! `weakspot methods`.

use crate::terminal::print;
use serde_json::json;
use weakspot::{Method, Spelling};
use weakspot_report::files::write_json;

#[derive(clap::Args)]
pub(crate) struct Methods {
    /// Print JSON
    #[arg(long)]
    json: bool,
}

/// The flags that affect `method` but not every method.
fn flags_of(method: Method) -> Vec<String> {
    method.settings().iter().map(|name| Spelling::Flags.of(name)).collect()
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
