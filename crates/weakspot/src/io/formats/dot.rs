//! Graphviz DOT, after "The DOT Language" at graphviz.org. Subgraphs are flattened, and ports are dropped.

use super::declared::{Declared, Owner};
use crate::io::limits::{MAX_NESTING, check_memory_for, too_deep};
use crate::io::source::Source;
use crate::io::text::excerpt;
use crate::io::{Parsed, ReadOptions};
use crate::{Node, Result};
use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

#[derive(Clone, PartialEq)]
enum Token<'a> {
    /// An identifier or a number without quotes, which may be a keyword.
    Word(&'a str),
    Quoted(Cow<'a, str>),
    /// `--` or `->`.
    Arrow,
    Mark(char),
    End,
}

#[derive(Clone)]
struct Tokens<'a> {
    rest: &'a str,
}

impl<'a> Tokens<'a> {
    fn skip_comments(&mut self) -> Result<(), String> {
        loop {
            self.rest = self.rest.trim_start();
            if self.rest.starts_with("//") || self.rest.starts_with('#') {
                self.rest = self.rest.split_once('\n').map_or("", |(_, below)| below);
            } else if let Some(comment) = self.rest.strip_prefix("/*") {
                self.rest = comment.split_once("*/").ok_or("a comment is not closed")?.1;
            } else {
                return Ok(());
            }
        }
    }

    fn next(&mut self) -> Result<Token<'a>, String> {
        self.skip_comments()?;
        let text = self.rest;
        let is_letter = |c: char| c.is_alphanumeric() || "_.".contains(c) || !(c.is_ascii() || c.is_whitespace());
        let (token, length) = match text.chars().next() {
            None => (Token::End, 0),
            Some('"') => return self.string().map(Token::Quoted),
            Some('<') => {
                let mut depth = 0;
                let end = text.find(|c| {
                    depth += i32::from(c == '<') - i32::from(c == '>');
                    depth == 0
                });
                end.map(|end| (Token::Quoted(text[1..end].into()), end + 1)).ok_or("a < is not closed")?
            }
            _ if text.starts_with("--") || text.starts_with("->") => (Token::Arrow, 2),
            Some(first)
                if is_letter(first)
                    || (first == '-' && text[1..].starts_with(|c: char| c.is_ascii_digit() || c == '.')) =>
            {
                let length = text.char_indices().skip(1).find(|&(_, c)| !is_letter(c)).map_or(text.len(), |(at, _)| at);
                (Token::Word(&text[..length]), length)
            }
            Some(mark) => (Token::Mark(mark), mark.len_utf8()),
        };
        self.rest = &text[length..];
        Ok(token)
    }

    /// A string in quotes, and any that `+` joins to it.
    fn string(&mut self) -> Result<Cow<'a, str>, String> {
        let mut joined = Cow::Borrowed("");
        while let Some(text) = self.rest.strip_prefix('"') {
            let mut is_escaped = false;
            let end = text.find(|c| {
                !std::mem::replace(&mut is_escaped, false)
                    && (c == '"' || {
                        is_escaped = c == '\\';
                        false
                    })
            });
            let piece = &text[..end.ok_or("a quote is not closed")?];
            joined += match piece.contains('\\') {
                true => piece.replace("\\\r\n", "").replace("\\\n", "").replace("\\\"", "\"").into(),
                false => Cow::Borrowed(piece),
            };
            self.rest = &text[piece.len() + 1..];
            match self.rest.trim_start().strip_prefix('+').map(str::trim_start).filter(|rest| rest.starts_with('"')) {
                Some(rest) => self.rest = rest,
                None => break,
            }
        }
        Ok(joined)
    }

    /// Takes the next token if it passes `test`.
    fn take(&mut self, test: impl Fn(&Token) -> bool) -> bool {
        let mut ahead = self.clone();
        let is_taken = ahead.next().is_ok_and(|token| test(&token));
        self.rest = if is_taken { ahead.rest } else { self.rest };
        is_taken
    }

    fn take_mark(&mut self, mark: char) -> bool {
        self.skip_comments().is_ok() && self.rest.strip_prefix(mark).inspect(|rest| self.rest = rest).is_some()
    }

    fn take_keyword(&mut self, keyword: &str) -> bool {
        self.take(|token| matches!(token, Token::Word(word) if word.eq_ignore_ascii_case(keyword)))
    }

    fn id(&mut self) -> Result<Cow<'a, str>, String> {
        match self.next()? {
            Token::Word(word) => Ok(word.into()),
            Token::Quoted(text) => Ok(text),
            Token::End => Err("the file ends before the graph is closed".into()),
            Token::Arrow => Err("expected a name, found an edge".into()),
            Token::Mark(mark) => Err(format!("expected a name, found {}", excerpt(&mark.to_string()))),
        }
    }

    /// Takes `strict digraph name {`, and says whether the graph is directed and whether it is strict.
    fn opening(&mut self) -> Option<(bool, bool)> {
        let (is_strict, is_directed) = (self.take_keyword("strict"), self.take_keyword("digraph"));
        let is_open = (is_directed || self.take_keyword("graph"))
            && (self.take_mark('{') || (self.id().is_ok() && self.take_mark('{')));
        is_open.then_some((is_directed, is_strict))
    }

    /// Any number of lists such as `[a=1, b=2]`.
    fn attributes(&mut self) -> Result<Pairs<'a>, String> {
        let mut pairs = Vec::new();
        while self.take_mark('[') {
            while !self.take_mark(']') {
                pairs.push((self.id()?, if self.take_mark('=') { self.id()? } else { "true".into() }));
                let _ = self.take_mark(',') || self.take_mark(';');
            }
        }
        Ok(pairs)
    }
}

type Pairs<'a> = Vec<(Cow<'a, str>, Cow<'a, str>)>;

/// An edge list such as `graph theory {'weight': 1}` starts alike.
pub(in crate::io) fn is_dot(source: &Source) -> bool {
    let mut tokens = Tokens { rest: &source.text };
    tokens.opening().is_some()
        && !tokens.rest.starts_with('\'')
        && !(tokens.rest.starts_with('}') && tokens.rest.trim().len() > 1)
}

/// The attributes that new nodes and edges get, until the end of the subgraph.
#[derive(Clone, Default)]
struct Defaults<'a> {
    node: Pairs<'a>,
    edge: Pairs<'a>,
}

struct Reader<'a> {
    tokens: Tokens<'a>,
    graph: Declared,
    num_nodes: Node,
    /// The members of each subgraph that has a name, since it may be opened again.
    subgraphs: HashMap<Cow<'a, str>, Vec<Node>>,
    /// In a strict graph, the place of each edge, since stating it again only adds attributes.
    places: Option<HashMap<(Node, Node), usize>>,
}

pub(in crate::io) fn parse(source: &Source, options: &ReadOptions) -> Result<Parsed> {
    let (mut tokens, mut graph) = (Tokens { rest: &source.text }, Declared::new(source.text.len(), options));
    let opening = tokens.opening().ok_or_else(|| source.error(None, "expected \"graph {\" or \"digraph {\""))?;
    graph.is_directed = opening.0;
    let mut reader =
        Reader { tokens, graph, num_nodes: 0, subgraphs: HashMap::new(), places: opening.1.then(HashMap::new) };
    let read = reader.statements(Defaults::default(), 0).and_then(|_| match reader.tokens.take_mark(';') {
        _ if reader.tokens.take(|token| *token == Token::End) => Ok(false),
        _ => reader.tokens.opening().map(|_| true).ok_or_else(|| "there is text after the end of the graph".to_owned()),
    });
    let has_more = read.map_err(|cause| source.error_at(source.text.len() - reader.tokens.rest.len(), cause))?;
    // igraph numbers the nodes, and keeps their names in an attribute.
    let has_names = reader.graph.attributes.has("name");
    let mut parsed = reader.graph.finish(|id| has_names && super::declared::is_digits(id));
    parsed.notes.extend(has_more.then(|| "only the first graph was read".into()));
    Ok(parsed)
}

impl<'a> Reader<'a> {
    /// Reads up to the closing brace, and returns the nodes that a subgraph mentions.
    fn statements(&mut self, mut defaults: Defaults<'a>, depth: usize) -> Result<Vec<Node>, String> {
        let mut members = Vec::new();
        while !self.tokens.take_mark('}') {
            let mut ahead = self.tokens.clone();
            match ahead.next()? {
                Token::Mark(';' | ',') => self.tokens = ahead,
                Token::Word(word)
                    if ["node", "edge", "graph"].iter().any(|keyword| word.eq_ignore_ascii_case(keyword)) =>
                {
                    self.tokens = ahead;
                    let pairs = self.tokens.attributes()?;
                    let list = match word.as_bytes()[0].to_ascii_lowercase() {
                        b'n' => &mut defaults.node,
                        b'e' => &mut defaults.edge,
                        _ => continue,
                    };
                    list.retain(|(name, _)| pairs.iter().all(|(new, _)| new != name));
                    list.extend(pairs);
                }
                Token::Word(_) | Token::Quoted(_) if ahead.take_mark('=') => {
                    self.tokens = ahead;
                    self.tokens.id()?;
                }
                _ => {
                    let mentioned = self.nodes_or_edges(&defaults, depth)?;
                    members.extend(mentioned.into_iter().filter(|_| depth > 0));
                }
            }
        }
        Ok(members)
    }

    /// A statement such as `a [x=1]` or `a -- {b c} -- d [weight=2]`. Returns its nodes.
    fn nodes_or_edges(&mut self, defaults: &Defaults<'a>, depth: usize) -> Result<Vec<Node>, String> {
        let mut groups = vec![self.group(defaults, depth)?];
        while self.tokens.take(|token| *token == Token::Arrow) {
            groups.push(self.group(defaults, depth)?);
        }
        let pairs = self.tokens.attributes()?;
        if let [nodes] = &groups[..] {
            nodes.iter().for_each(|&node| self.describe(Owner::Node(node), &pairs));
        }
        for pair in groups.windows(2) {
            // Two subgraphs are joined completely, so a short text can make a great many edges.
            let more = pair[0].len().saturating_mul(pair[1].len());
            if self.graph.edges.len().saturating_add(more) > self.graph.edges.capacity() {
                check_memory_for(0, self.graph.edges.len().saturating_add(more))?;
            }
            for (a, b) in pair[0].iter().flat_map(|&a| pair[1].iter().map(move |&b| (a, b))) {
                let (next, key) =
                    (self.graph.edges.len(), if self.graph.is_directed { (a, b) } else { (a.min(b), a.max(b)) });
                let edge = self.places.as_mut().map_or(next, |places| *places.entry(key).or_insert(next));
                if edge == next {
                    self.graph.edges.push((a, b));
                    self.describe(Owner::Edge(edge), &defaults.edge);
                }
                self.describe(Owner::Edge(edge), &pairs);
            }
        }
        Ok(groups.concat())
    }

    /// A subgraph's nodes, or a list of nodes with commas.
    fn group(&mut self, defaults: &Defaults<'a>, depth: usize) -> Result<Vec<Node>, String> {
        let (has_keyword, mut is_open) = (self.tokens.take_keyword("subgraph"), self.tokens.take_mark('{'));
        if has_keyword || is_open {
            let name = (!is_open).then(|| self.tokens.id()).transpose()?;
            is_open = is_open || self.tokens.take_mark('{');
            if depth >= MAX_NESTING {
                return Err(too_deep());
            }
            let mut members = name.as_ref().and_then(|name| self.subgraphs.get(name)).cloned().unwrap_or_default();
            if is_open {
                members.extend(self.statements(defaults.clone(), depth + 1)?);
            }
            let mut seen = HashSet::new();
            members.retain(|&node| seen.insert(node));
            self.subgraphs.extend(name.map(|name| (name, members.clone())));
            return Ok(members);
        }
        let mut nodes = Vec::new();
        while nodes.is_empty() || self.tokens.take_mark(',') {
            let node = self.graph.mention(&self.tokens.id()?);
            if node == self.num_nodes {
                self.num_nodes += 1;
                self.describe(Owner::Node(node), &defaults.node);
            }
            while self.tokens.take_mark(':') {
                self.tokens.id()?;
            }
            nodes.push(node);
        }
        Ok(nodes)
    }

    fn describe(&mut self, owner: Owner, pairs: &Pairs) {
        for (name, value) in pairs {
            match (owner, &**name) {
                (Owner::Edge(edge), "id") => self.graph.edge_data.set_id(edge, value),
                // Graphviz writes this for a label that is the node's name.
                (_, "label") if value == "\\N" => {}
                // An exclamation mark pins a position.
                (_, "pos") => self.graph.set(owner, name, value.trim_end_matches('!')),
                _ => self.graph.set(owner, name, value),
            }
        }
    }
}
