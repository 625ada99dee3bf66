//! What a user can decide about reading, where the content leaves doubt.

use crate::named::named_enum;
use std::path::PathBuf;

named_enum! {
    /// A file format for networks.
    Format, "format" {
        /// One edge a line, with or without a header: SNAP, KONECT, CSV, TSV and the like.
        EdgeList = "edge-list",
        /// Matrix Market.
        MatrixMarket = "matrix-market",
        /// A table with a row and a column for each node.
        AdjacencyMatrix = "adjacency-matrix",
        /// One node a line, followed by its neighbours.
        AdjacencyList = "adjacency-list",
        /// A table in an Excel workbook.
        Xlsx = "xlsx",
        /// A table in Apache Parquet.
        Parquet = "parquet",
        /// GraphML.
        GraphMl = "graphml",
        /// The Graph Modelling Language.
        Gml = "gml",
        /// Gephi's GEXF.
        Gexf = "gexf",
        /// Pajek networks and projects.
        Pajek = "pajek",
        /// Cytoscape's simple interaction format.
        Sif = "sif",
        /// METIS graphs.
        Metis = "metis",
        /// The formats of the DIMACS and PACE challenges.
        Dimacs = "dimacs",
        /// JSON with nodes and links.
        NodeLink = "node-link",
        /// graph-tool's binary `.gt`.
        GraphTool = "graph-tool",
        /// A table in an Excel workbook of 2003 or before.
        Xls = "xls",
        /// A table in an OpenDocument spreadsheet.
        Ods = "ods",
        /// Graphviz DOT.
        Dot = "dot",
        /// UCINET DL.
        Dl = "dl",
        /// The GDF of GUESS and Gephi.
        Gdf = "gdf",
        /// The Trivial Graph Format.
        Tgf = "tgf",
        /// A NumPy array: a matrix, or a list of edges.
        Npy = "npy",
        /// An archive of NumPy arrays, or a SciPy sparse matrix.
        Npz = "npz",
        /// A MATLAB file, of version 5 to 7.
        Mat = "mat",
        /// A MATPOWER case: a power grid as a MATLAB function.
        Matpower = "matpower",
        /// A power grid in pandapower's JSON.
        Pandapower = "pandapower",
        /// A water network in EPANET's `.inp`.
        Epanet = "epanet",
        /// A GTFS feed of public transport: a folder or an archive.
        Gtfs = "gtfs",
        /// A road network in TNTP.
        Tntp = "tntp",
    }
}

impl Format {
    /// Other names that people use for it.
    pub fn aliases(self) -> &'static [&'static str] {
        match self {
            Self::EdgeList => &["edgelist", "edges", "csv", "tsv", "snap", "konect", "ncol"],
            Self::MatrixMarket => &["mtx"],
            Self::AdjacencyMatrix => &["matrix"],
            Self::AdjacencyList => &["adjlist", "lgl"],
            Self::Xlsx => &["excel"],
            Self::Pajek => &["net"],
            Self::NodeLink => &["json"],
            Self::GraphTool => &["gt"],
            Self::Dot => &["gv", "graphviz"],
            Self::Dl => &["ucinet"],
            Self::Mat => &["matlab"],
            Self::Epanet => &["inp"],
            _ => &[],
        }
    }
}

/// How to read a network. Whatever is left at its default is found from the content.
///
/// Messages name each setting by its flag on the command line, such as `--source-column`.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format.
    pub format: Option<Format>,
    /// A table's column of first ends: its name, or its number from 1.
    pub source_column: Option<String>,
    /// A table's column of second ends: its name, or its number from 1.
    pub target_column: Option<String>,
    /// Whether a table's first row names its columns.
    pub header: Option<bool>,
    /// The ASCII character between a table's fields. A space stands for any run of blanks.
    pub separator: Option<char>,
    /// The characters that start a comment line in a table; empty for none.
    pub comments: Option<String>,
    /// The character encoding, by a name such as `windows-1250` or `shift_jis`.
    pub encoding: Option<String>,
    /// A workbook's sheet: its name, or its number from 1. In an `npz` or `mat` file, the name of an array.
    pub sheet: Option<String>,
    /// The two ends of an edge, or a matrix's rows and columns, are different kinds of node.
    pub two_mode: bool,
    /// A table with a row for each node, whose other columns become attributes.
    pub node_table: Option<PathBuf>,
    /// The same from memory. Messages call it `node_table`.
    #[cfg(feature = "formats")]
    pub node_frame: Option<super::Frame>,
    /// The attribute to label the nodes by, or `id` for the file's own ids.
    pub node_label: Option<String>,
    /// Keep each link with its id and attributes, in [`Network::links`](super::Network::links). That takes memory.
    /// The formats of power, water and transport systems always keep theirs.
    pub keep_links: bool,
}

impl ReadOptions {
    pub(super) fn names_a_column(&self) -> bool {
        self.source_column.is_some() || self.target_column.is_some()
    }

    /// The flags that a file ignores if its content is laid out as `layout` and `is_text`, in a file of `format`.
    pub(super) fn flags_unused_by(
        &self,
        layout: Format,
        format: Format,
        is_text: bool,
    ) -> impl Iterator<Item = &'static str> {
        use Format::*;
        let is_table = matches!(layout, EdgeList | AdjacencyMatrix | AdjacencyList | Sif);
        let flags = [
            (self.source_column.is_some() && !matches!(layout, EdgeList | NodeLink), "source-column"),
            (self.target_column.is_some() && !matches!(layout, EdgeList | NodeLink), "target-column"),
            (self.header == Some(true) && !is_table, "header"),
            (self.header == Some(false) && !is_table, "no-header"),
            (self.separator.is_some() && !(is_table && layout == format && is_text), "separator"),
            (self.comments.is_some() && !(is_table && layout == format && is_text), "comments"),
            (self.encoding.is_some() && !is_text, "encoding"),
            (self.sheet.is_some() && !matches!(format, Xlsx | Xls | Ods | Npz | Mat), "sheet"),
            (self.two_mode && !matches!(layout, EdgeList | AdjacencyMatrix | MatrixMarket), "two-mode"),
        ];
        flags.into_iter().filter_map(|(is_unused, flag)| is_unused.then_some(flag))
    }
}
