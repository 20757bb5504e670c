//! The values that flags accept for each enum, with their help.

use clap::builder::PossibleValue;

use crate::algo::centrality::Measure;
use crate::algo::fof::Similarity;
use crate::algo::kmeans::metric::Metric;
use crate::algo::kmeans::seeding::Init;
use crate::formats::Format;
use crate::formats::export::OutputFormat;
use crate::grade::reports::ReportFormat;
use crate::graph::repeats::Repeats;
use crate::io::number::Decimal;
use crate::program::search::Ties;
use crate::sketch::bloom;
use crate::sketch::hll::count::Hashing;

macro_rules! choices {
    ($type:ty { $($variant:ident $word:literal $($help:literal)?,)* }) => {
        #[doc(hidden)]
        impl clap::ValueEnum for $type {
            fn value_variants<'a>() -> &'a [Self] {
                &[$(Self::$variant),*]
            }

            fn to_possible_value(&self) -> Option<PossibleValue> {
                $(if matches!(self, Self::$variant) {
                    return Some(PossibleValue::new($word)$(.help($help))?);
                })*
                None
            }
        }
    };
}

choices!(Decimal {
    Point "point" "1,234.5",
    Comma "comma" "1.234,5",
});

choices!(Format {
    Adjacency "adjacency" "A vertex, then its neighbours",
    Edges "edges" "A source, a target and perhaps a weight",
    Triples "triples" "A subject, a relation and an object: SIF, knowledge graphs, N-Triples",
    Graphml "graphml" "GraphML",
    Gexf "gexf" "Gephi's GEXF",
    Gml "gml" "GML",
    Json "json" "Node-link JSON, one edge a line, a dictionary of lists, or the rows of a matrix",
    Giraph "giraph" "Giraph's JSON lines",
    Matrix "matrix" "An adjacency matrix, square or oblong, with or without labels",
    Mtx "mtx" "Matrix Market",
    Dimacs "dimacs" "DIMACS shortest-path or colouring graphs",
    Metis "metis" "METIS",
    Pajek "pajek" "Pajek networks",
    Tntp "tntp" "Transportation networks and trips",
    Counted "counted" "The counts n m, then m edges",
    Stripes "stripes" "A vertex, then a list or dictionary of Python or JSON",
    Dot "dot" "Graphviz's DOT",
    Tgf "tgf" "The Trivial Graph Format of yEd and Maven",
    Dl "dl" "UCINET's DL",
    Baskets "baskets" "A list of items on each line",
    Records "records" "Superstep's records",
});

choices!(Repeats {
    Keep "keep",
    Sum "sum",
    Min "min",
    Max "max",
    Count "count",
    First "first",
});

choices!(OutputFormat {
    Edges "edges" "source, target and any weight; vertices without an edge are left out",
    Adjacency "adjacency" "A vertex, then its neighbours, as name:weight if weighted",
    Giraph "giraph" "Giraph's JSON lines, whose ids should be integers; a missing weight becomes 1",
    Matrix "matrix" "A labelled square matrix; a repeated edge keeps its lowest weight",
    Mtx "mtx" "Matrix Market; vertices are numbered unless they are 1 to n",
    Csv "csv" "source, target and any weight, with commas and a header",
    Graphml "graphml" "GraphML, with the attributes and the records' state",
    Gexf "gexf" "Gephi's GEXF, with the same",
    Json "json" "Node-link JSON as NetworkX writes it, with the same",
    Dot "dot" "Graphviz, coloured by group, sized by score, with the search tree in bold",
    Backpointers "backpointers" "Hadoop in Practice's listing of a search: name, distance, path, neighbours",
});

choices!(ReportFormat {
    Csv "csv",
    Gradebook "gradebook",
    Json "json",
    Junit "junit",
    Gradescope "gradescope",
});

choices!(bloom::FilterFormat {
    Native "native" "Text with checksums, a line for each section",
    Hadoop "hadoop" "The bytes of Hadoop's BloomFilter, with Murmur hashing",
});

choices!(Hashing {
    Text "text" "As hll_hash_text",
    Integer "integer" "As hll_hash_integer, for 32 bits",
    Bigint "bigint" "As hll_hash_bigint, for 64 bits",
});

choices!(Measure {
    InDegree "in-degree" "The number of distinct in-neighbours",
    OutDegree "out-degree" "The number of distinct out-neighbours",
    Degree "degree" "The number of distinct neighbours, in either direction",
    Core "core" "The largest k for which the vertex is in the k-core; direction is ignored",
    Betweenness "betweenness" "The vertex's share of the shortest paths between all ordered pairs of other vertices",
    Harmonic "harmonic" "The sum of 1/distance from every other vertex",
    Hubs "hubs" "HITS: how much the vertex points to good authorities; the largest is 1",
    Authorities "authorities" "HITS: how much good hubs point to the vertex; the largest is 1",
    Closeness "closeness" "One over the mean distance from the vertices that reach the vertex, times their share of all others",
    Eigenvector "eigenvector" "In proportion to the sum of the in-neighbours' scores; the largest is 1",
    Katz "katz" "One, plus --alpha times the sum of the in-neighbours' scores",
});

choices!(Similarity {
    Count "count",
    Jaccard "jaccard",
    AdamicAdar "adamic-adar",
    Cosine "cosine",
});

choices!(Ties {
    Smallest "smallest",
    Largest "largest",
});

choices!(Metric {
    Euclidean "euclidean",
    Manhattan "manhattan",
    Cosine "cosine",
});

choices!(Init {
    PlusPlus "kmeans++" "Far apart: a point's chance is its squared distance from the earlier centres",
    First "first" "The first distinct points",
    Random "random" "Distinct points drawn uniformly",
});
