//! The built-in models, on the paper's toy cases and as a portfolio.

use weakspot::gat::{Model, portfolio};
use weakspot::{Curve, FeatureTable, Graph, Method, Node, Objective, Options, Replay, Target, dismantle, generate};

fn run(graph: &Graph, configure: impl FnOnce(&mut Options)) -> Curve {
    let mut options = Options::default();
    options.method = Method::Gdm;
    configure(&mut options);
    dismantle(graph, &options, &()).unwrap().curve
}

#[test]
fn three_bridged_stars_lose_their_centres_and_keep_the_bridge() {
    let (bridge, centres) = (0, [1, 2, 3]);
    let mut edges = centres.map(|centre| (bridge, centre)).to_vec();
    edges.extend((4..25).map(|leaf| (centres[leaf as usize % 3], leaf)));
    let graph = Graph::from_edges(25, &edges).unwrap();
    let mut removals = run(&graph, |_| {}).removals;
    removals.sort_unstable();
    assert_eq!(removals, centres);

    let by_betweenness = weakspot::evaluate(&graph, &[bridge, 1, 2, 3], &Options::default()).unwrap();
    assert_eq!(by_betweenness.curve.lcc, [8, 8, 8, 1]);
}

#[test]
fn a_tailed_clique_loses_its_tail_first_and_beats_degree() {
    const CLIQUE: Node = 5;
    const NODES: Node = 15;
    let mut edges: Vec<_> = (0..CLIQUE).flat_map(|a| (0..a).map(move |b| (a, b))).collect();
    edges.extend((CLIQUE..NODES).map(|node| (node - 1, node)));
    let graph = Graph::from_edges(NODES as usize, &edges).unwrap();
    let target = Target::Fraction(0.18);
    let gdm = run(&graph, |options| options.target = target);
    let degree = run(&graph, |options| {
        (options.target, options.method, options.replay) = (target, Method::Degree, Replay::Plain)
    });
    assert!(gdm.slcc[0] >= CLIQUE - 1, "{gdm:?}");
    assert!(gdm.auc() < degree.auc() && gdm.removals.len() < degree.removals.len(), "{gdm:?}");
}

#[test]
fn the_portfolio_keeps_the_best_model_for_each_objective() {
    let graph = generate::static_power_law(600, 1200, 2.4, 5).unwrap();
    let singles: Vec<Curve> =
        portfolio().iter().map(|model| run(&graph, |options| options.models = vec![model.clone()])).collect();
    assert_eq!(run(&graph, |_| {}).auc(), singles.iter().map(Curve::auc).fold(f64::INFINITY, f64::min));
    let fewest = run(&graph, |options| options.objective = Objective::Removals).removals.len();
    assert_eq!(Some(fewest), singles.iter().map(|curve| curve.removals.len()).min());
}

#[test]
fn models_of_each_format_still_give_their_logits() {
    let fixtures = [
        ("model-v1", "3x2-4/5@0", "5", [-0.72551, -0.72551, 0.13502, -1.34762, -1.64518]),
        ("model-v2", "4:4-2/3@0", "2", [-0.91349, -0.90555, -0.95989, -0.92831, -0.95672]),
    ];
    let graph = Graph::from_edges(5, &[(0, 1), (0, 2), (1, 2), (2, 3)]).unwrap();
    for (file, name, epochs, logits) in fixtures {
        let model = Model::load(format!("{}/tests/fixtures/{file}.safetensors", env!("CARGO_MANIFEST_DIR"))).unwrap();
        assert_eq!((model.name(), &model.provenance()["epochs"][..]), (name, epochs));
        let features = FeatureTable::compute(&graph, model.architecture().features(), &()).unwrap();
        weakspot_testkit::assert_close(&model.logits(&graph, &features, &()).unwrap(), &logits, 1e-4, file);
    }
}

#[test]
fn each_generation_beats_the_last_on_roads_at_any_thread_count() {
    let graph = generate::road_like(3000, 4000, 0).unwrap();
    let [gdm, gdm2, adaptive] = [Method::Gdm, Method::Gdm2, Method::Gdm2Adaptive].map(|method| {
        let [alone, shared] = [1, 3].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| run(&graph, |options| options.method = method))
        });
        assert_eq!(alone, shared);
        assert!(alone.final_lcc() <= 300);
        alone.auc()
    });
    assert!(adaptive < gdm2 && gdm2 < gdm, "{adaptive} {gdm2} {gdm}");
}

#[test]
fn on_a_large_graph_with_little_work_auto_is_no_worse_than_gdm2() {
    let Some(path) = weakspot_testkit::shared("networks/munmun_twitter_social.mtx.gz") else { return };
    let graph = weakspot::io::read(path).unwrap().graph;
    let mut options = Options::default();
    options.effort = weakspot::Effort::Fast;
    let search = dismantle(&graph, &options, &()).unwrap().search.unwrap();
    assert_eq!(search.start, weakspot::Start::Gdm2);
    assert!(search.start_auc <= run(&graph, |options| options.method = Method::Gdm2).auc());
}
