//! Walking an XML document. No entity is expanded but the five built in, and nothing outside is read.

use crate::Result;
use crate::io::limits::{MAX_NESTING, too_deep};
use crate::io::source::Source;
use crate::io::text::excerpt;
use quick_xml::events::{BytesRef, BytesStart, Event};
use quick_xml::{Reader, XmlVersion};
use std::borrow::Cow;

/// An opening tag, without namespace prefixes.
pub(super) struct Tag<'a> {
    pub(super) name: &'a str,
    attributes: Vec<(&'a str, Cow<'a, str>)>,
}

impl Tag<'_> {
    pub(super) fn get(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(found, _)| *found == name).map(|(_, value)| &**value)
    }

    pub(super) fn require(&self, name: &str) -> Result<&str, String> {
        self.get(name).ok_or_else(|| format!("this <{}> has no {name}", self.name))
    }
}

/// What a format makes of a document's elements.
pub(super) trait Visitor {
    /// What an open element means to the format.
    type Place;

    /// `parent` is `None` for the root.
    fn open(&mut self, tag: &Tag, parent: Option<&Self::Place>) -> Result<Self::Place, String>;

    /// `text` is what the element holds outside its children.
    fn close(&mut self, place: Self::Place, text: &str);
}

/// The name of the root element, if `text` is XML. A list of labels such as `<a> <b>` is not.
pub(in crate::io) fn root_name(text: &str) -> Option<String> {
    let mut reader = Reader::from_str(text.starts_with('<').then_some(text)?);
    let is_announced = text.starts_with("<?xml") || text.starts_with("<!");
    loop {
        match reader.read_event() {
            Ok(Event::Start(tag) | Event::Empty(tag)) => {
                let name = tag.local_name().into_inner().to_lowercase();
                return (is_announced || ["graphml", "gexf", "html"].contains(&name.as_str())).then_some(name);
            }
            // The parser of GraphML then says where the fault is.
            Ok(Event::Eof) | Err(_) => return (is_announced || text.starts_with("<graphml")).then(|| "graphml".into()),
            Ok(_) => {}
        }
    }
}

pub(super) fn walk<V: Visitor>(source: &Source, visitor: &mut V) -> Result<()> {
    let mut reader = Reader::from_str(&source.text);
    reader.config_mut().expand_empty_elements = true;
    let (mut open, mut text) = (Vec::<(V::Place, usize)>::new(), String::new());
    loop {
        let start = reader.buffer_position() as usize;
        let fault = |cause: String| source.error_at(start, cause);
        match reader.read_event().map_err(|cause| fault(format!("this is not well-formed XML: {cause}")))? {
            Event::Start(_) if open.len() >= MAX_NESTING => return Err(fault(too_deep())),
            Event::Start(start) => {
                let place = tag(&start).and_then(|tag| visitor.open(&tag, open.last().map(|(parent, _)| parent)));
                open.push((place.map_err(fault)?, text.len()));
            }
            Event::End(_) => {
                if let Some((place, start)) = open.pop() {
                    visitor.close(place, &text[start..]);
                    // The indentation between the children of an element would otherwise pile up.
                    let own = open.last().map_or(0, |&(_, start)| start);
                    text.truncate(own + text[own..start].trim_ascii_end().len());
                }
            }
            Event::Text(piece) => text.push_str(&piece.xml10_content()),
            Event::CData(piece) => text.push_str(&piece.xml10_content()),
            Event::GeneralRef(reference) => text.push(character(&reference).map_err(fault)?),
            Event::DocType(declaration) if declaration.contains("<!ENTITY") => {
                return Err(fault("the file declares XML entities, which are never expanded".into()));
            }
            Event::Eof if open.is_empty() => return Ok(()),
            Event::Eof => return Err(fault("the file ends before its elements are closed".into())),
            _ => {}
        }
    }
}

fn tag<'a>(start: &'a BytesStart) -> Result<Tag<'a>, String> {
    let faulty = |cause: &dyn std::fmt::Display| format!("an attribute is not well-formed: {cause}");
    let mut attributes = Vec::new();
    // The check for a repeated attribute takes quadratic time.
    for attribute in start.attributes().with_checks(false) {
        let attribute = attribute.map_err(|cause| faulty(&cause))?;
        let value = attribute.normalized_value(XmlVersion::Implicit1_0).map_err(|cause| faulty(&cause))?;
        attributes.push((attribute.key.local_name().into_inner(), value));
    }
    Ok(Tag { name: start.local_name().into_inner(), attributes })
}

fn character(reference: &BytesRef) -> Result<char, String> {
    let built_in = || quick_xml::escape::resolve_xml_entity(reference)?.chars().next();
    let found = reference.resolve_char_ref().ok().flatten().or_else(built_in);
    found.ok_or_else(|| format!("the entity {} is unknown", excerpt(reference)))
}
