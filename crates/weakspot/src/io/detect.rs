//! Finding a text's format, and handing it to that parser.

use super::formats::{dimacs, gexf, gml, graphml, json, matrix_market, metis, pajek, xml};
use super::source::Source;
use super::{Format, Parsed, ReadOptions, table};
use crate::Result;
use crate::message::{flag, message};

type Recogniser = fn(&Source) -> bool;

pub(super) fn parse(source: &Source, options: &ReadOptions) -> Result<(Format, Parsed)> {
    if source.lines().next().is_none() {
        return Err(source.error(None, "the file is empty"));
    }
    let given = options.format.filter(|&format| Some(format) != source.container);
    let format = match given {
        None if source.container.is_none() => by_marks(source)?,
        given => given,
    };
    if !matches!(format, Some(Format::GraphMl | Format::Gexf | Format::Gml | Format::NodeLink)) {
        source.check_line_lengths()?;
    }
    let parsed = match format {
        Some(Format::MatrixMarket) => matrix_market::parse(source, options),
        Some(Format::GraphMl) => graphml::parse(source, options),
        Some(Format::Gexf) => gexf::parse(source, options),
        Some(Format::Gml) => gml::parse(source, options),
        Some(Format::Pajek) => pajek::parse(source, options),
        Some(Format::Metis) => metis::parse(source, options),
        Some(Format::Dimacs) => dimacs::parse(source, options),
        Some(Format::NodeLink) => json::parse(source, options),
        Some(binary @ (Format::Xlsx | Format::Parquet | Format::GraphTool)) => {
            Err(source.error(None, format!("this is not a {binary} file")))
        }
        Some(layout) => return table::parse(source, Some(layout), options),
        None => return by_counts(source, options).unwrap_or_else(|| table::parse(source, None, options)),
    };
    Ok((format.unwrap_or(Format::EdgeList), parsed?))
}

/// The formats that announce themselves.
fn by_marks(source: &Source) -> Result<Option<Format>> {
    let text = source.text.trim_ascii_start();
    let foreign = |name: &str| Err(source.error(None, format!("this is {name}, which weakspot does not read")));
    if let Some(root) = xml::root_name(text) {
        return match root.to_lowercase().as_str() {
            "graphml" => Ok(Some(Format::GraphMl)),
            "gexf" => Ok(Some(Format::Gexf)),
            "html" => foreign("a web page"),
            _ => foreign("XML other than GraphML or GEXF"),
        };
    }
    let recognisers: [(Recogniser, Format); 5] = [
        (matrix_market::has_banner, Format::MatrixMarket),
        (json::is_json, Format::NodeLink),
        (gml::is_gml, Format::Gml),
        (pajek::is_pajek, Format::Pajek),
        (dimacs::is_dimacs, Format::Dimacs),
    ];
    if let Some((_, format)) = recognisers.into_iter().find(|(is_it, _)| is_it(source)) {
        return Ok(Some(format));
    }
    let is_remark = |line: &&str| line.trim_ascii_start().starts_with(['/', '#']);
    let top = source.lines().map(|(_, line)| line).filter(|line| !is_remark(line)).take(2);
    let top = top.map(|line| line.chars().take(200).collect::<String>().to_lowercase()).collect::<Vec<_>>().join(" ");
    match top.split([' ', '\t', '{']).find(|word| !word.is_empty() && *word != "strict") {
        Some("graph" | "digraph") if top.contains('{') && !top.contains("{'") && !top.contains("{}") => {
            foreign("Graphviz DOT")
        }
        Some("leda.graph") => foreign("a LEDA graph"),
        Some("dl") if top.replace(' ', "").contains("n=") => foreign("UCINET DL"),
        Some("version") if top.contains("git-lfs") => foreign("a Git LFS pointer in place of the data"),
        _ => Ok(None),
    }
}

/// Matrix Market without its banner, and METIS, are bare numbers. They show in counts that add up.
fn by_counts(source: &Source, options: &ReadOptions) -> Option<Result<(Format, Parsed)>> {
    let is_said_to_be_a_table = options.names_a_column() || options.header.is_some() || options.separator.is_some();
    if is_said_to_be_a_table || source.container.is_some() {
        return None;
    }
    let noted = |format, mut parsed: Parsed| {
        parsed.notes.insert(
            0,
            message!("read as {format}, since the first line gives the sizes; {} overrides", flag("format")),
        );
        (format, Parsed { is_guessed: true, ..parsed })
    };
    if matrix_market::starts_with_sizes(source) {
        let parsed = matrix_market::parse(source, options);
        if parsed.is_ok() || source.is_named(&["mtx"]) {
            return Some(parsed.map(|parsed| noted(Format::MatrixMarket, parsed)));
        }
    }
    match metis::parse(source, options) {
        Ok(parsed) if source.is_named(&["graph", "metis"]) => Some(Ok((Format::Metis, parsed))),
        Ok(parsed) => (!parsed.edges.is_empty()).then(|| Ok(noted(Format::Metis, parsed))),
        Err(error) => metis::is_meant(source).then_some(Err(error)),
    }
}
