//! DOT's statements, with the subgraphs and default attributes that are in force.
//!
//! A default applies to the nodes and edges that are created after it, in its own subgraph and
//! below. A subgraph that is named again goes on, with its nodes and its defaults.

use std::io::BufRead;

use ahash::AHashMap;
use anyhow::{Result, anyhow, bail, ensure};

use super::graph::{Attributes, DotGraph};
use super::lexer::{self, Id, Token};
use crate::formats::document::attributes::Owner;
use crate::io::diagnostics::quoted;
use crate::limits;
use crate::names::Vertex;

/// What the words before a graph's `{` say.
#[derive(Clone, Copy)]
pub struct Opening {
    pub is_strict: bool,
    pub is_directed: bool,
}

pub struct Parser<R> {
    bytes: R,
    ahead: Option<Token>,
    /// The graph and its subgraphs. One without a name is removed at the end of its statement.
    scopes: Vec<Scope>,
    /// The scopes that are open, from the graph's own.
    open: Vec<usize>,
    /// The scope of each parent and name.
    named: AHashMap<(usize, String), usize>,
}

#[derive(Default)]
struct Scope {
    /// The defaults that are set in this scope, for each [`Owner`].
    defaults: [Attributes; 2],
    /// With repeats. The graph's own scope keeps none.
    members: Vec<Vertex>,
}

/// One side of an edge statement.
enum Operand {
    Nodes(Vec<Vertex>),
    Subgraph(usize),
}

impl<R: BufRead> Parser<R> {
    pub fn new(bytes: R) -> Self {
        Self { bytes, ahead: None, scopes: Vec::new(), open: Vec::new(), named: AHashMap::new() }
    }

    /// Reads up to a graph's `{`. Returns `None` at the end of the input.
    pub fn opening(&mut self) -> Result<Option<Opening>> {
        if self.take(&Token::End)? {
            return Ok(None);
        }
        let is_strict = self.take(&Token::Keyword("strict"))?;
        let is_directed = match self.next()? {
            Token::Keyword(kind @ ("graph" | "digraph")) => kind == "digraph",
            other => return Err(misplaced(&other, "graph or digraph")),
        };
        self.optional_id()?;
        self.expect(b'{').map(|()| Some(Opening { is_strict, is_directed }))
    }

    /// Reads the rest of a graph.
    pub fn body(&mut self, graph: &mut DotGraph) -> Result<()> {
        (self.scopes, self.open) = (vec![Scope::default()], vec![0]);
        self.named.clear();
        self.statements(graph)?;
        self.take(&Token::Mark(b';')).map(drop)
    }

    fn statements(&mut self, graph: &mut DotGraph) -> Result<()> {
        loop {
            match self.next()? {
                Token::Mark(b'}') => return Ok(()),
                Token::Mark(b';') => {}
                Token::Keyword("graph") => _ = self.attributes()?,
                Token::Keyword(word @ ("node" | "edge")) => {
                    let owner = if word == "node" { Owner::Node } else { Owner::Edge };
                    let (given, scope) = (self.attributes()?, self.current());
                    self.scopes[scope].defaults[owner as usize].extend(&given);
                }
                Token::Id(_) if self.take(&Token::Mark(b'='))? => _ = self.id()?,
                first => self.nodes_or_edges(first, graph)?,
            }
        }
    }

    fn nodes_or_edges(&mut self, first: Token, graph: &mut DotGraph) -> Result<()> {
        let (line, scopes, names) = (graph.position.line(), self.scopes.len(), self.named.len());
        let mut operands = vec![self.operand(first, graph)?];
        while let Token::Edge { is_directed } = *self.peek()? {
            let remedy = "write '->' in a digraph, and '--' in a graph";
            ensure!(
                is_directed == graph.opening.is_directed,
                "the edge is of the wrong kind; {remedy}"
            );
            self.next()?;
            let first = self.next()?;
            operands.push(self.operand(first, graph)?);
        }
        let given = self.attributes()?;
        if let [Operand::Nodes(nodes)] = &operands[..] {
            nodes.iter().for_each(|&node| graph.set(node, &given));
        } else if operands.len() > 1 {
            let defaults = self.defaults(Owner::Edge);
            let ends: Vec<_> = operands.into_iter().map(|operand| self.members(operand)).collect();
            for pair in ends.windows(2) {
                let mut edges =
                    pair[0].iter().flat_map(|&tail| pair[1].iter().map(move |&head| [tail, head]));
                edges.try_for_each(|ends| graph.edge(ends, [&defaults, &given], line))?;
            }
        }
        if self.named.len() == names {
            self.scopes.truncate(scopes);
        }
        Ok(())
    }

    fn operand(&mut self, first: Token, graph: &mut DotGraph) -> Result<Operand> {
        let mut id = match first {
            Token::Id(id) => id,
            Token::Mark(b'{') => return self.subgraph(None, graph),
            Token::Keyword("subgraph") => {
                let name = self.optional_id()?;
                return self.expect(b'{').and_then(|()| self.subgraph(name, graph));
            }
            other => return Err(misplaced(&other, "a node")),
        };
        let mut nodes = Vec::new();
        loop {
            nodes.push(graph.node(&id.text, || self.defaults(Owner::Node))?);
            // A port and a compass point only say where the line is drawn.
            while self.take(&Token::Mark(b':'))? {
                self.id()?;
            }
            if !self.take(&Token::Mark(b','))? {
                self.add_members(&nodes);
                return Ok(Operand::Nodes(nodes));
            }
            id = self.id()?;
        }
    }

    fn subgraph(&mut self, name: Option<Id>, graph: &mut DotGraph) -> Result<Operand> {
        ensure!(self.open.len() < limits::NESTING, limits::too_deep());
        let (parent, new) = (self.current(), self.scopes.len());
        let scope = name.map_or(new, |name| *self.named.entry((parent, name.text)).or_insert(new));
        self.scopes.extend((scope == new).then(Scope::default));
        let earlier = self.scopes[scope].members.len();
        self.open.push(scope);
        self.statements(graph)?;
        self.open.pop();
        let added = self.scopes[scope].members[earlier..].to_vec();
        self.add_members(&added);
        Ok(Operand::Subgraph(scope))
    }

    fn add_members(&mut self, nodes: &[Vertex]) {
        if let scope @ 1.. = self.current() {
            self.scopes[scope].members.extend(nodes);
        }
    }

    /// A subgraph's nodes are in the order of their creation, and each comes once.
    fn members(&mut self, operand: Operand) -> Vec<Vertex> {
        match operand {
            Operand::Nodes(nodes) => nodes,
            Operand::Subgraph(scope) => {
                let members = &mut self.scopes[scope].members;
                members.sort_unstable();
                members.dedup();
                members.clone()
            }
        }
    }

    fn current(&self) -> usize {
        self.open.last().copied().unwrap_or(0)
    }

    fn defaults(&self, owner: Owner) -> Attributes {
        let mut all = Attributes::default();
        self.open
            .iter()
            .for_each(|&scope| all.extend(&self.scopes[scope].defaults[owner as usize]));
        all
    }

    /// Reads any number of lists such as `[a=1, b=2]`.
    fn attributes(&mut self) -> Result<Attributes> {
        let mut all = Attributes::default();
        while self.take(&Token::Mark(b'['))? {
            loop {
                match self.next()? {
                    Token::Mark(b']') => break,
                    Token::Mark(b',' | b';') => {}
                    Token::Id(name) => {
                        all.set(name.text, self.expect(b'=').and_then(|()| self.id())?)
                    }
                    other => return Err(misplaced(&other, "an attribute or a ]")),
                }
            }
        }
        Ok(all)
    }

    fn id(&mut self) -> Result<Id> {
        match self.next()? {
            Token::Id(id) => Ok(id),
            other => Err(misplaced(&other, "a name or a value")),
        }
    }

    fn optional_id(&mut self) -> Result<Option<Id>> {
        matches!(self.peek()?, Token::Id(_)).then(|| self.id()).transpose()
    }

    fn expect(&mut self, mark: u8) -> Result<()> {
        match self.next()? {
            Token::Mark(found) if found == mark => Ok(()),
            other => bail!(misplaced(&other, &format!("a {}", char::from(mark)))),
        }
    }

    /// Moves past the next token if it is the `wanted` one.
    fn take(&mut self, wanted: &Token) -> Result<bool> {
        self.peek()?;
        Ok(self.ahead.take_if(|token| token == wanted).is_some())
    }

    fn peek(&mut self) -> Result<&Token> {
        let token = self.next()?;
        Ok(self.ahead.insert(token))
    }

    fn next(&mut self) -> Result<Token> {
        self.ahead.take().map_or_else(|| lexer::token(&mut self.bytes), Ok)
    }
}

fn misplaced(token: &Token, wanted: &str) -> anyhow::Error {
    let found = match token {
        Token::End => return anyhow!("the file ends before its last }}; fetch or write it again"),
        Token::Id(id) => id.text.as_bytes(),
        Token::Keyword(word) => word.as_bytes(),
        Token::Edge { is_directed: true } => b"->",
        Token::Edge { is_directed: false } => b"--",
        Token::Mark(mark) => std::slice::from_ref(mark),
    };
    anyhow!(
        "{} stands where {wanted} should; mend the line, or put a name in double quotes",
        quoted(found)
    )
}
