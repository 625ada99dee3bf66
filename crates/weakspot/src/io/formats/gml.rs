//! GML, after Himsolt, "GML: A portable Graph File Format" (1997): keys, each with a value or a list.

use super::declared::Declared;
use crate::Result;
use crate::io::Parsed;
use crate::io::ReadOptions;
use crate::io::attributes::Kind;
use crate::io::limits::{MAX_NESTING, too_deep};
use crate::io::source::Source;
use crate::io::text::excerpt;
use std::borrow::Cow;

/// The names of the characters from U+00A0 to U+00FF.
const LATIN_1: &str = "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg plusmn \
    sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest Agrave Aacute Acirc Atilde \
    Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde \
    Ouml times Oslash Ugrave Uacute Ucirc Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil \
    egrave eacute ecirc euml igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave \
    uacute ucirc uuml yacute thorn yuml";

enum Item<'a> {
    Pair(&'a str, &'a str),
    Open(&'a str),
    Close,
}

struct Items<'a> {
    text: &'a str,
    at: usize,
    /// Where the last item began.
    start: usize,
}

impl<'a> Items<'a> {
    fn next(&mut self) -> Result<Option<Item<'a>>, String> {
        let Some(key) = self.token()? else { return Ok(None) };
        self.start = self.at - key.len();
        if key == "]" {
            return Ok(Some(Item::Close));
        }
        if !key.starts_with(|c: char| c.is_alphabetic() || c == '_') {
            return Err(format!("expected a key, found {}", excerpt(key)));
        }
        match self.token()? {
            None | Some("]") => Err(format!("the key {} has no value", excerpt(key))),
            Some("[") => Ok(Some(Item::Open(key))),
            Some(value) => Ok(Some(Item::Pair(key, value))),
        }
    }

    /// A bracket, a string with its quotes, or a word.
    fn token(&mut self) -> Result<Option<&'a str>, String> {
        let mut rest = self.text[self.at..].trim_ascii_start();
        while rest.starts_with('#') {
            rest = rest.split_once('\n').map_or("", |(_, below)| below.trim_ascii_start());
        }
        let length = match rest.bytes().next() {
            None => return Ok(None),
            Some(b'[' | b']') => 1,
            Some(b'"') => string_length(rest).ok_or("a quote is not closed")?,
            _ => rest
                .bytes()
                .position(|byte| byte.is_ascii_whitespace() || b"[]\"".contains(&byte))
                .unwrap_or(rest.len()),
        };
        self.at = self.text.len() - rest.len() + length;
        Ok(Some(&rest[..length]))
    }
}

/// The format has no escapes, but some programs write `\"` within a string.
fn string_length(text: &str) -> Option<usize> {
    let is_escaped = |at: usize| {
        let rest_of_line = text[at + 1..].bytes().take(1000).take_while(|&byte| byte != b'\n');
        text[..at].ends_with('\\')
            && rest_of_line.filter(|&byte| byte == b'"').count() > 0
            && !text[at + 1..].starts_with([' ', '\t'])
    };
    memchr::memchr_iter(b'"', text.as_bytes()).skip(1).find(|&at| !is_escaped(at)).map(|at| at + 1)
}

/// Whether the text opens a list called `graph`, after any other keys.
pub(in crate::io) fn is_gml(source: &Source) -> bool {
    let mut items = Items { text: &source.text, at: 0, start: 0 };
    let found = std::iter::from_fn(|| items.next().ok().flatten());
    found.take(50).any(|item| matches!(item, Item::Open(key) if key.eq_ignore_ascii_case("graph")))
}

pub(in crate::io) fn parse(source: &Source, options: &ReadOptions) -> Result<Parsed> {
    let (mut items, mut graph) =
        (Items { text: &source.text, at: 0, start: 0 }, Declared::new(source.text.len(), options));
    let (mut open, mut graphs) = (Vec::<(String, usize)>::new(), 0);
    let mut pairs: Vec<(&str, &str)> = Vec::new();
    while let Some(item) = items.next().map_err(|cause| source.error_at(items.start, cause))? {
        let is_in_graph = graphs == 1 && open.first().is_some_and(|(key, _)| key == "graph");
        match (item, &open[..]) {
            (Item::Open(_), _) if open.len() >= MAX_NESTING => return Err(source.error_at(items.start, too_deep())),
            (Item::Open(key), _) => {
                graphs += usize::from(open.is_empty() && key.eq_ignore_ascii_case("graph"));
                open.push((key.to_lowercase(), items.start));
            }
            (Item::Close, []) => return Err(source.error_at(items.start, "this ] closes nothing")),
            (Item::Close, lists) => {
                if let ([_, (kind, start)], true) = (lists, is_in_graph) {
                    add(&mut graph, kind, &pairs).map_err(|cause| source.error_at(*start, cause))?;
                    pairs.clear();
                }
                open.pop();
            }
            (Item::Pair(..), _) if !is_in_graph => {}
            (Item::Pair("directed", value), [_]) => graph.is_directed = value.trim_matches('"') != "0",
            (Item::Pair(key, value), [_, _]) => pairs.push((key, value)),
            (Item::Pair(key @ ("x" | "y"), value), [_, (kind, _), (inner, _)])
                if kind == "node" && inner == "graphics" =>
            {
                pairs.push((key, value));
            }
            _ => {}
        }
    }
    if let Some((key, start)) = open.last() {
        return Err(source.error_at(*start, format!("the file ends before this {} is closed", excerpt(key))));
    }
    graph.later_graphs = graphs.saturating_sub(1);
    Ok(graph.finish(|_| true))
}

/// Adds a finished list of the graph, if it is a node or an edge.
fn add(graph: &mut Declared, kind: &str, pairs: &[(&str, &str)]) -> Result<(), String> {
    let get = |wanted: &str| {
        let found = pairs
            .iter()
            .find(|(key, _)| *key == wanted)
            .or_else(|| pairs.iter().find(|(key, _)| key.eq_ignore_ascii_case(wanted)));
        found.map(|(_, value)| text_of(value)).ok_or_else(|| format!("this {kind} has no {wanted}"))
    };
    match kind {
        "node" => {
            let node = graph.declare(&get("id").or_else(|fault| get("label").map_err(|_| fault))?);
            // NetworkX writes a list, such as a position, by repeating its key.
            for run in pairs.chunk_by(|a, b| a.0 == b.0).filter(|run| run[0].0 != "id") {
                let (key, first) = run[0];
                let values: Vec<_> = run
                    .iter()
                    .map(|(_, value)| text_of(value))
                    .filter(|value| value != "_networkx_list_start")
                    .collect();
                graph.attributes.set(node, key, &values.join(" "));
                let is_text = run.len() > 1 || first.starts_with('"');
                graph.attributes.add_kind(key, if is_text { Kind::Text } else { Kind::of_number(first) });
            }
        }
        "edge" => {
            let edge = graph.link(&get("source")?, &get("target")?);
            for &(key, value) in pairs {
                match key.to_ascii_lowercase().as_str() {
                    "source" | "target" => {}
                    "id" => graph.edge_data.set_id(edge, &text_of(value)),
                    _ => graph.edge_data.set(edge, key, &text_of(value)),
                }
            }
        }
        _ => {}
    }
    Ok(())
}

/// A value without its quotes and escapes.
fn text_of(value: &str) -> Cow<'_, str> {
    unescaped(value.strip_prefix('"').map_or(value, |rest| &rest[..rest.len() - 1]))
}

/// `text` with `&amp;`, `&auml;` and `&#228;` as characters. Anything else stays as it is.
pub(super) fn unescaped(text: &str) -> Cow<'_, str> {
    if !text.contains(['&', '\\']) {
        return text.into();
    }
    let character = |name: &str| match name.strip_prefix('#') {
        Some(digits) => {
            let (digits, radix) = digits.strip_prefix(['x', 'X']).map_or((digits, 10), |hex| (hex, 16));
            char::from_u32(u32::from_str_radix(digits, radix).ok()?)
        }
        None => quick_xml::escape::resolve_xml_entity(name)
            .and_then(|text| text.chars().next())
            .or_else(|| Some(char::from(0xA0 + LATIN_1.split(' ').position(|known| known == name)? as u8))),
    };
    let text = text.replace("\\\"", "\"");
    let mut pieces = text.split('&');
    let mut result = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let entity = piece.split_once(';').and_then(|(name, rest)| Some((character(name)?, rest)));
        let (first, rest) = entity.unwrap_or(('&', piece));
        result.push(first);
        result.push_str(rest);
    }
    result.into()
}
