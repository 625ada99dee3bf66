//! GDF, from GUESS and Gephi: a table of nodes under `nodedef>`, and a table of edges under `edgedef>`.
//!
//! Each column is declared as a name, a type and perhaps a default. Values may be in quotes or apostrophes.

use super::declared::{Class, Declared, Owner, is_digits};
use crate::Result;
use crate::io::attributes::Kind;
use crate::io::source::Source;
use crate::io::table::{Separator, is_comment};
use crate::io::text::excerpt;
use crate::io::{Parsed, ReadOptions};
use std::borrow::Cow;

const COMMA: Separator = Separator::Byte(b',');

/// The table that `line` opens, and the declarations of its columns.
fn heading(line: &str) -> Option<(Class, &str)> {
    let (keyword, columns) = line.trim_ascii_start().split_at_checked("nodedef>".len())?;
    let is = |wanted: &str| keyword.eq_ignore_ascii_case(wanted);
    is("nodedef>").then_some(Class::Nodes).or(is("edgedef>").then_some(Class::Edges)).map(|class| (class, columns))
}

pub(in crate::io) fn is_gdf(source: &Source) -> bool {
    source.lines().take(100).find(|(_, line)| !is_comment(line)).is_some_and(|(_, line)| heading(line).is_some())
}

struct Column<'a> {
    name: &'a str,
    kind: Option<Kind>,
    default: &'a str,
}

fn column(declaration: &str) -> Column<'_> {
    let at = declaration.to_ascii_lowercase().find(" default ");
    let (declared, default) =
        at.map_or((declaration, ""), |at| (&declaration[..at], &declaration[at + " default ".len()..]));
    let kind = |word: &str| match word.split('(').next()?.to_ascii_lowercase().as_str() {
        "varchar" | "text" => Some(Kind::Text),
        "tinyint" | "bigint" => Some(Kind::Integer),
        name => Some(Kind::named(name)).filter(|&kind| kind != Kind::Text),
    };
    let typed = declared.trim().rsplit_once(' ').and_then(|(name, word)| Some((name, Some(kind(word)?))));
    let (name, kind) = typed.unwrap_or((declared, None));
    let [name, default] = [name, default].map(|text| text.trim().trim_matches(['\'', '"']));
    Column { name, kind, default }
}

pub(in crate::io) fn parse(source: &Source, options: &ReadOptions) -> Result<Parsed> {
    let (mut graph, mut table, mut fields) = (Declared::new(source.text.len(), options), None, Vec::new());
    for (number, line) in source.lines() {
        if let Some((class, declarations)) = heading(line) {
            table = Some((class, declarations.split(',').map(column).collect::<Vec<_>>()));
        } else if let Some((class, columns)) = &table {
            let has_apostrophes = line.split(',').any(|field| field.trim_start().starts_with('\''));
            if COMMA.split(line, &mut fields).is_err()
                || (has_apostrophes && fields.iter().any(|field| field.starts_with('\'')))
            {
                COMMA.split_at_apostrophes(line, &mut fields);
            }
            add(&mut graph, *class, columns, &fields).map_err(|cause| source.error(number, cause))?;
        } else if !is_comment(line) {
            return Err(source.error(number, format!("expected \"nodedef>\", found {}", excerpt(line))));
        }
    }
    Ok(graph.finish(is_digits))
}

fn add(graph: &mut Declared, class: Class, columns: &[Column], fields: &[Cow<str>]) -> Result<(), String> {
    if fields.iter().skip(columns.len()).any(|field| !field.is_empty()) {
        return Err(format!("the row has {} fields, but {} are declared", fields.len(), columns.len()));
    }
    let key = |name: &str, usual: usize| {
        columns.iter().position(|column| column.name.eq_ignore_ascii_case(name)).unwrap_or(usual)
    };
    let id = |place: usize| fields.get(place).filter(|id| !id.is_empty()).ok_or("the row lacks a node's name");
    let (keys, owner) = match class {
        Class::Nodes => ([0; 2], Owner::Node(graph.declare(id(0)?))),
        Class::Edges => {
            let keys = [key("node1", 0), key("node2", 1)];
            (keys, Owner::Edge(graph.link(id(keys[0])?, id(keys[1])?)))
        }
    };
    for (place, Column { name, kind, default }) in columns.iter().enumerate().filter(|(place, _)| !keys.contains(place))
    {
        let value = fields.get(place).filter(|field| !field.is_empty()).map_or(*default, |field| field);
        match (owner, *name) {
            (Owner::Edge(_), "directed") => graph.is_directed |= value.eq_ignore_ascii_case("true"),
            (Owner::Edge(edge), "id") => graph.edge_data.set_id(edge, value),
            _ => graph.set(owner, name, value),
        }
        kind.inspect(|&kind| graph.attributes_of(class).add_kind(name, kind));
    }
    Ok(())
}
