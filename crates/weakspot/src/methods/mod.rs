//! The dismantling methods. This is the one place that lists them; `docs/methods.md` describes them.

mod answer;
mod gdm;
mod options;

pub(crate) use answer::{Answer, Proposal};
pub use options::Options;

use crate::gat::{self, Model};
use crate::heuristics::{
    betweenness, collective_influence, decycling, explosive_immunization, gnd, min_sum, peeling, rescoring,
};
use crate::named::named_enum;
use crate::optimize::{Instance, ModelOrder, SearchSettings, exact_solution, optimize};
use crate::{Error, Graph, Node, Objective, Observer, Parameters, Replay, Result, features, random};
use rand::RngExt;

/// On fewer edges than this, the optimiser's own starts were never behind the model's.
const MODEL_START_EDGES: usize = 100_000;

named_enum! {
    /// A way to choose which nodes to remove.
    #[derive(Default)]
    Method, "method" {
        /// The optimiser: several starts, then local search on the elimination tree.
        #[default]
        Auto = "auto",
        /// The best result among the built-in graph attention models, or those in [`Options::models`].
        Gdm = "gdm",
        /// Highest degree in the intact graph first.
        Degree = "degree",
        /// Highest remaining degree first.
        AdaptiveDegree = "adaptive-degree",
        /// Highest PageRank first.
        PageRank = "pagerank",
        /// Highest betweenness in the intact graph first.
        Betweenness = "betweenness",
        /// Highest betweenness first, recomputed after each removal.
        AdaptiveBetweenness = "adaptive-betweenness",
        /// Highest eigenvector centrality first.
        Eigenvector = "eigenvector",
        /// Highest core number first.
        KCore = "kcore",
        /// A uniformly random order, fixed by the seed.
        Random = "random",
        /// Collective Influence, with its authors' reordering.
        CollectiveInfluence = "ci",
        /// Highest degree in the 2-core, tree breaking and reinsertion.
        CoreHd = "corehd",
        /// Decycling by message passing, then tree breaking.
        MinSum = "min-sum",
        /// Generalized Network Dismantling: spectral cuts.
        Gnd = "gnd",
        /// The best of many runs of GND.
        EnsembleGnd = "egnd",
        /// Explosive Immunization by its first score.
        ExplosiveImmunization = "ei",
        /// Explosive Immunization by its first score and then its second.
        ExplosiveImmunization2 = "ei2",
        /// A provably optimal order, for components of up to 22 nodes beside hanging trees.
        Exact = "exact",
        /// One pass of the second-generation model, or the best of those in [`Options::models`].
        Gdm2 = "gdm2",
        /// The same, scoring what is left again after each batch of removals.
        Gdm2Adaptive = "gdm2-adaptive",
    }
}

/// A score for each edge, by a method that has such.
pub(crate) fn edge_scores(graph: &Graph, options: &Options, observer: &dyn Observer) -> Result<Vec<f64>> {
    let mut rng = random::stream(options.seed, 0);
    match options.method {
        Method::Random => Ok(graph.edges().map(|_| rng.random()).collect()),
        Method::Betweenness => betweenness::of_edges(graph, options.parameters.samples, &mut rng, observer),
        other => Err(Error::invalid(format!(
            "the method {other} cannot remove edges; auto, exact, betweenness and random can"
        ))),
    }
}

impl Method {
    /// One line on what the method does.
    pub fn summary(self) -> &'static str {
        self.description().0
    }

    /// Where the method was published; `None` for those that are ours or nobody's.
    pub fn citation(self) -> Option<&'static str> {
        Some(self.description().1).filter(|citation| !citation.is_empty())
    }

    fn description(self) -> (&'static str, &'static str) {
        const ALBERT: &str = "Albert, Jeong and Barabási, Nature 406, 378 (2000)";
        const HOLME: &str = "Holme, Kim, Yoon and Han, Phys. Rev. E 65, 056109 (2002)";
        const CLUSELLA: &str = "Clusella, Grassberger, Pérez-Reche and Politi, PRL 117, 208301 (2016)";
        match self {
            Self::Auto => ("our optimiser, which gives the best results", ""),
            Self::Gdm => (
                "graph attention models trained on optimal dismantlings",
                "Grassia, De Domenico and Mangioni, Nat. Commun. 12, 5190 (2021)",
            ),
            Self::Degree => ("highest degree first", ALBERT),
            Self::AdaptiveDegree => ("highest remaining degree first", HOLME),
            Self::PageRank => ("highest PageRank first", "Brin and Page, Computer Networks 30, 107 (1998)"),
            Self::Betweenness => ("highest betweenness first", "Freeman, Sociometry 40, 35 (1977)"),
            Self::AdaptiveBetweenness => ("highest betweenness, recomputed after each removal; slow", HOLME),
            Self::Eigenvector => ("highest eigenvector centrality first", "Bonacich, J. Math. Sociol. 2, 113 (1972)"),
            Self::KCore => ("highest core number first", "Kitsak et al., Nat. Phys. 6, 888 (2010)"),
            Self::Random => ("a random order", ALBERT),
            Self::CollectiveInfluence => ("Collective Influence", "Morone and Makse, Nature 524, 65 (2015)"),
            Self::CoreHd => (
                "highest degree in the 2-core, with reinsertion",
                "Zdeborová, Zhang and Zhou, Sci. Rep. 6, 37954 (2016)",
            ),
            Self::MinSum => (
                "decycling by message passing",
                "Braunstein, Dall'Asta, Semerjian and Zdeborová, PNAS 113, 12368 (2016)",
            ),
            Self::Gnd => (
                "Generalized Network Dismantling: spectral cuts",
                "Ren, Gleinig, Helbing and Antulov-Fantulin, PNAS 116, 6554 (2019)",
            ),
            Self::EnsembleGnd => (
                "the best of many runs of gnd",
                "Ren and Antulov-Fantulin, Complex Networks and Their Applications VIII (2020)",
            ),
            Self::ExplosiveImmunization => ("Explosive Immunization, first score", CLUSELLA),
            Self::ExplosiveImmunization2 => ("Explosive Immunization, both scores", CLUSELLA),
            Self::Exact => ("the optimum, for tiny networks", ""),
            Self::Gdm2 => ("one model trained on the optimiser's results; for huge networks", ""),
            Self::Gdm2Adaptive => ("gdm2, scoring again after each batch of removals", ""),
        }
    }

    /// Whether the seed can change the method's result under `parameters`.
    pub fn is_random(self, parameters: &Parameters) -> bool {
        match self {
            Self::Betweenness | Self::AdaptiveBetweenness => parameters.samples.is_some(),
            Self::Auto | Self::Random | Self::CoreHd | Self::MinSum | Self::Gnd | Self::EnsembleGnd => true,
            Self::ExplosiveImmunization | Self::ExplosiveImmunization2 => true,
            Self::Gdm | Self::Degree | Self::AdaptiveDegree | Self::PageRank | Self::Eigenvector | Self::KCore => false,
            Self::CollectiveInfluence | Self::Exact | Self::Gdm2 | Self::Gdm2Adaptive => false,
        }
    }

    /// Whether the method runs [`Options::models`].
    pub fn takes_models(self) -> bool {
        matches!(self, Self::Gdm | Self::Gdm2 | Self::Gdm2Adaptive)
    }

    fn models(self, options: &Options) -> &[Model] {
        match self {
            _ if !options.models.is_empty() => &options.models,
            Self::Gdm => gat::portfolio(),
            _ => std::slice::from_ref(gat::gdm2()),
        }
    }

    /// Hands each of the method's answers to `consider`: one, unless it has several models or runs.
    pub(crate) fn propose<'a>(
        self,
        graph: &Graph,
        options: &'a Options,
        target: usize,
        observer: &dyn Observer,
        consider: &mut (dyn FnMut(Proposal<'a>) + Send),
    ) -> Result<()> {
        use Answer::{Order, Scores};
        let (job, parameters) = (options.job(graph, target, observer), &options.parameters);
        let mut rng = job.rng(0);
        let answer = match self {
            Self::Auto => {
                let measure = |order: &[Node]| {
                    let attack = Replay::Lcc.run(graph, order, target);
                    (attack.auc(graph), attack.removals.len())
                };
                let (start, area_of_one_auc) = (options.start.as_deref(), graph.num_nodes() as f64);
                let by_model = |observer: &dyn Observer| gat::gdm2().order(graph, observer).ok();
                let may_gain = options.objective == Objective::Auc && graph.num_edges() >= MODEL_START_EDGES;
                let model = may_gain.then_some(&by_model as ModelOrder);
                let search_settings =
                    SearchSettings { model, ..options.search_settings(start, area_of_one_auc, &measure) };
                let (order, search) = optimize(Instance::unit(graph.clone(), target), &search_settings, observer);
                consider(Proposal { search: Some(search), ..Order(order).into() });
                return Ok(());
            }
            Self::Gdm | Self::Gdm2 => return gdm::propose(graph, self.models(options), observer, consider),
            Self::Gdm2Adaptive => {
                return self.models(options).iter().try_for_each(|model| {
                    let order = rescoring::order(graph, model, target, options.objective, observer)?;
                    consider(Proposal { model: Some(model), ..Order(order).into() });
                    Ok(())
                });
            }
            Self::EnsembleGnd => return gnd::ensemble(job, |order| consider(Order(order).into())),
            Self::Degree => Scores(graph.nodes().map(|node| graph.degree(node) as f64).collect()),
            Self::AdaptiveDegree => Order(peeling::by_remaining_degree(graph, &Vec::from_iter(graph.nodes()), false)),
            Self::PageRank => Scores(features::pagerank(graph, parameters.damping)),
            Self::Betweenness => Scores(betweenness::scores(graph, parameters.samples, &mut rng, observer)?),
            Self::AdaptiveBetweenness => Order(betweenness::adaptive(job)?),
            Self::Eigenvector => Scores(features::eigenvector(graph, observer)?),
            Self::KCore => Scores(features::coreness(graph).into_iter().map(f64::from).collect()),
            Self::Random => Scores(graph.nodes().map(|_| rng.random()).collect()),
            Self::CollectiveInfluence => Order(collective_influence::order(job)?),
            Self::CoreHd => Order(decycling::corehd(job)),
            Self::MinSum => Order(min_sum::order(job)?),
            Self::Gnd => Order(gnd::order(job, 0)?),
            Self::ExplosiveImmunization => Order(explosive_immunization::order(job, false)?),
            Self::ExplosiveImmunization2 => Order(explosive_immunization::order(job, true)?),
            Self::Exact => {
                Order(exact_solution(&Instance::unit(graph.clone(), target), options.objective, None, observer)?)
            }
        };
        consider(answer.into());
        Ok(())
    }
}
