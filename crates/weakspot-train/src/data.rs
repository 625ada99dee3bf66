//! The graphs that models are trained on, and those that they are selected on.

use crate::labels::{MAX_NODES, label};
use crate::{Error, Result, Rng};
use rand::{RngExt, SeedableRng};
use rayon::prelude::*;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use weakspot::gat::Model;
use weakspot::{Effort, Feature, FeatureTable, Graph, Observer, Options, Progress, Target, generate};

/// The paper's training graphs have 25 nodes, and are dismantled to 18% of them.
const TRAINING_NODES: usize = 25;
const TRAINING_TARGET: Target = Target::Fraction(0.18);

/// The range of a synthetic training set. Models trained on different ones suit different networks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mix {
    /// 20 to 70 edges, with strong hubs.
    Sparse,
    /// 20 to 150 edges, with weak hubs.
    Dense,
}

/// Labelled graphs. For `gdm` they are small, and a node's label is the share of the optimal dismantling sets that
/// contain it. For `gdm2`, it is the node's place in the optimiser's order, counted from the end, or 0.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "unstable-transport", derive(serde::Serialize, serde::Deserialize))]
pub struct TrainingSet {
    pub(crate) examples: Vec<(Graph, Vec<f32>)>,
    /// Identifies the content, so that a resumed search never mixes two sets.
    pub(crate) description: String,
    /// Whether the labels are orders.
    pub(crate) is_optimised: bool,
    notes: Vec<String>,
}

impl TrainingSet {
    /// `count` graphs of 25 nodes: a quarter Barabási–Albert, a quarter Erdős–Rényi, half static power-law.
    pub fn synthetic(count: usize, mix: Mix, seed: u64, observer: &dyn Observer) -> Result<Self> {
        let (links, uniform_edges, skewed_edges, exponents) = match mix {
            Mix::Sparse => (1..=3, 20..=60, 20..=70, 2.0..2.5),
            Mix::Dense => (1..=4, 20..=150, 30..=100, 2.5..6.0),
        };
        let mut rng = Rng::seed_from_u64(seed);
        let graph = |index: usize| {
            let graph = match index % 4 {
                0 => generate::barabasi_albert(TRAINING_NODES, rng.random_range(links.clone()), rng.random()),
                1 => generate::erdos_renyi(TRAINING_NODES, rng.random_range(uniform_edges.clone()), rng.random()),
                _ => {
                    let (edges, exponent) =
                        (rng.random_range(skewed_edges.clone()), rng.random_range(exponents.clone()));
                    generate::static_power_law(TRAINING_NODES, edges, exponent, rng.random())
                }
            };
            Ok((format!("synthetic graph {index}").into(), graph?))
        };
        Self::labelled((0..count).map(graph).collect::<Result<_>>()?, "synthetic", observer)
    }

    /// Every file in `folder` that is not hidden, each a graph of at most 64 nodes.
    pub fn from_folder(folder: impl AsRef<Path>, observer: &dyn Observer) -> Result<Self> {
        let (graphs, notes) = read_all(&files_in(folder.as_ref())?)?;
        Ok(Self { notes, ..Self::given(graphs, observer)? })
    }

    pub(crate) fn given(graphs: Graphs, observer: &dyn Observer) -> Result<Self> {
        Self::labelled(graphs, "given", observer)
    }

    /// `count` graphs of 100 to 15,000 nodes from many families, labelled by the optimiser, for `gdm2`.
    pub fn optimised(count: usize, seed: u64, observer: &dyn Observer) -> Result<Self> {
        Self::by_optimiser(varied(count, seed)?, "varied synthetic", observer)
    }

    /// Every file in `folder` that is not hidden, of any size, labelled by the optimiser, for `gdm2`.
    pub fn optimised_from_folder(folder: impl AsRef<Path>, observer: &dyn Observer) -> Result<Self> {
        let (graphs, notes) = read_all(&files_in(folder.as_ref())?)?;
        Ok(Self { notes, ..Self::optimised_given(graphs, observer)? })
    }

    pub(crate) fn optimised_given(graphs: Graphs, observer: &dyn Observer) -> Result<Self> {
        Self::by_optimiser(graphs, "given and optimised", observer)
    }

    fn by_optimiser(graphs: Graphs, origin: &str, observer: &dyn Observer) -> Result<Self> {
        let mut options = Options::default();
        options.effort = Effort::Fast;
        let order = |_: &Path, graph: &Graph| {
            Ok(weakspot::rank(graph, &options, &())?.scores.into_iter().map(|score| score as f32).collect())
        };
        Ok(Self { is_optimised: true, ..Self::new(graphs, origin, order, observer)? })
    }

    fn labelled(graphs: Graphs, origin: &str, observer: &dyn Observer) -> Result<Self> {
        if let Some((path, graph)) = graphs.iter().find(|(_, graph)| graph.num_nodes() > MAX_NODES) {
            let cause = format!("exact labels need a graph of at most {MAX_NODES} nodes, not {}", graph.num_nodes());
            return Err(Error::unusable(path, cause));
        }
        let shares = |path: &Path, graph: &Graph| {
            let optimum = label(graph, TRAINING_TARGET.size(graph.num_nodes())?, observer);
            let too_hard = || Error::unusable(path, "too hard to label exactly; use smaller or sparser graphs");
            Ok(optimum.ok_or_else(too_hard)?.labels)
        };
        Self::new(graphs, origin, shares, observer)
    }

    fn new(
        graphs: Graphs,
        origin: &str,
        label: impl Fn(&Path, &Graph) -> Result<Vec<f32>> + Sync,
        observer: &dyn Observer,
    ) -> Result<Self> {
        if graphs.is_empty() {
            return Err(Error::Invalid("training needs at least one graph".into()));
        }
        let description = describe(&graphs, origin);
        let (total, done) = (graphs.len(), AtomicUsize::new(0));
        let example = |(path, graph): (PathBuf, Graph)| {
            let labels = label(&path, &graph);
            Progress::new("labelling", done.fetch_add(1, Relaxed) + 1, total).report(observer)?;
            Ok((graph, labels?))
        };
        let examples = graphs.into_par_iter().with_max_len(1).map(example).collect::<Result<_>>()?;
        Ok(Self { examples, description, is_optimised: false, notes: Vec::new() })
    }

    /// Whether `model` records this set as the one that it was trained on.
    pub fn produced(&self, model: &Model) -> bool {
        model.provenance().get("training_set") == Some(&self.description)
    }

    /// What was dropped or assumed in reading the files.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }
}

/// Larger graphs, unlabelled, on which trained models are compared.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "unstable-transport", derive(serde::Serialize, serde::Deserialize))]
pub struct ValidationSet {
    pub(crate) graphs: Vec<Graph>,
    pub(crate) description: String,
    notes: Vec<String>,
}

impl ValidationSet {
    /// 18 graphs of 500 to 4,000 nodes from the three training families.
    pub fn synthetic(seed: u64) -> Result<Self> {
        let mut rng = Rng::seed_from_u64(!seed);
        let graph = |index: usize| {
            let nodes = rng.random_range(500..=4000);
            let edges = rng.random_range(nodes..=4 * nodes);
            let graph = match index % 6 {
                0 => generate::barabasi_albert(nodes, edges / nodes, rng.random()),
                1 => generate::erdos_renyi(nodes, edges, rng.random()),
                _ => generate::static_power_law(nodes, edges, rng.random_range(2.0..3.0), rng.random()),
            };
            Ok((PathBuf::new(), graph?))
        };
        Ok(Self::new((0..18).map(graph).collect::<Result<_>>()?, "synthetic", Vec::new()))
    }

    /// 260 graphs from the families of [`TrainingSet::optimised`], other than those that it draws with the same seed.
    pub fn varied(seed: u64) -> Result<Self> {
        Ok(Self::new(varied(260, !seed)?, "varied synthetic", Vec::new()))
    }

    /// The networks in `paths`, each a file or a folder of files.
    pub fn from_paths(paths: &[PathBuf]) -> Result<Self> {
        let mut files = Vec::new();
        for path in paths {
            files.extend(if path.is_dir() { files_in(path)? } else { vec![path.clone()] });
        }
        let (graphs, notes) = read_all(&files)?;
        Self::given(graphs, notes)
    }

    pub(crate) fn given(graphs: Graphs, notes: Vec<String>) -> Result<Self> {
        if graphs.is_empty() {
            return Err(Error::Invalid("validation needs at least one network".into()));
        }
        Ok(Self::new(graphs, "given", notes))
    }

    fn new(graphs: Vec<(PathBuf, Graph)>, origin: &str, notes: Vec<String>) -> Self {
        Self {
            description: describe(&graphs, origin),
            graphs: graphs.into_iter().map(|(_, graph)| graph).collect(),
            notes,
        }
    }

    /// What was dropped or assumed in reading the files.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }
}

/// The visible files of `folder`, by name.
fn files_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let list = || std::fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<std::io::Result<Vec<_>>>();
    let mut files = list().map_err(|cause| Error::unusable(folder, cause))?;
    files.retain(|path| {
        path.is_file() && !path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
    });
    files.sort();
    if files.is_empty() { Err(Error::unusable(folder, "the folder holds no graphs")) } else { Ok(files) }
}

type Graphs = Vec<(PathBuf, Graph)>;

fn varied(count: usize, seed: u64) -> Result<Graphs> {
    (0..count).into_par_iter().map(|index| Ok((PathBuf::new(), crate::gdm2::draw(index, seed)?))).collect()
}

/// A row of `features` for each node.
pub(crate) fn rows(table: &FeatureTable, features: &[Feature]) -> Vec<f32> {
    let columns: Vec<_> = features.iter().filter_map(|&feature| table.column(feature)).collect();
    (0..columns[0].len()).flat_map(|node| columns.iter().map(move |column| column[node])).collect()
}

fn read_all(files: &[PathBuf]) -> Result<(Graphs, Vec<String>)> {
    let (mut graphs, mut notes) = (Vec::new(), Vec::new());
    for path in files {
        let network = weakspot::io::read(path)?;
        notes.extend(network.notes.iter().map(|note| format!("{}: {note}", path.display())));
        graphs.push((path.clone(), network.graph));
    }
    Ok((graphs, notes))
}

fn describe(graphs: &[(PathBuf, Graph)], origin: &str) -> String {
    let mut checksum = flate2::Crc::new();
    for (_, graph) in graphs {
        checksum.update(&(graph.num_nodes() as u64).to_le_bytes());
        graph.edges().for_each(|(a, b)| checksum.update(&(u64::from(a) << 32 | u64::from(b)).to_le_bytes()));
    }
    format!("{} {origin} graphs, checksum {:08x}", graphs.len(), checksum.sum())
}
