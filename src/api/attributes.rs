//! A graph's vertex attributes, from a node table or from a format such as GraphML.

use crate::column::Column;
use crate::column::typed::{Value, ValueType};
use crate::graph::Graph;
use crate::names::{Names, Vertex};

/// One attribute of a graph's vertices. All its values have one type: the one that the file
/// declares, or else the narrowest that holds every cell.
#[derive(Clone, Copy)]
pub struct Attribute<'a> {
    column: &'a Column,
    kind: ValueType,
    names: &'a Names,
}

impl<'a> Attribute<'a> {
    /// The attribute's name.
    pub fn name(&self) -> &'a str {
        &self.column.name
    }

    /// A vertex's value, if it has one.
    pub fn get(&self, vertex: Vertex) -> Option<Value<'a>> {
        self.column.value(vertex, self.kind, self.names)
    }
}

impl std::fmt::Debug for Attribute<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "Attribute({}: {})", self.name(), self.kind.name())
    }
}

impl Graph {
    /// The vertices' attributes, in the order of their file. The column that names the vertices is
    /// not among them.
    pub fn attributes(&self) -> impl Iterator<Item = Attribute<'_>> {
        self.attributes.of_vertices.iter().map(|column| self.typed(column))
    }

    /// The attribute of this name. Finding its type takes a pass over its values, so keep the result.
    ///
    /// ```
    /// use superstep::{GraphReader, Value};
    ///
    /// let people = "id,email,age\nann,a@example.org,31\nbob,a@example.org,\n";
    /// let (graph, _) = GraphReader::new().link("email").read(people.as_bytes())?;
    /// let age = graph.attribute("age").unwrap();
    /// assert_eq!((age.get(0), age.get(1)), (Some(Value::Integer(31)), None));
    /// assert_eq!(graph.components(), [0, 0]);
    /// # Ok::<(), superstep::Error>(())
    /// ```
    pub fn attribute(&self, name: &str) -> Option<Attribute<'_>> {
        self.attributes
            .of_vertices
            .iter()
            .find(|column| column.name == name)
            .map(|it| self.typed(it))
    }

    fn typed<'a>(&'a self, column: &'a Column) -> Attribute<'a> {
        Attribute { column, kind: column.value_type(), names: &self.names }
    }
}
