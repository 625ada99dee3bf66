//! Features and inference against the outputs of the GDM authors' own code.

use serde_json::Value;
use weakspot::gat::{Architecture, Model};
use weakspot::{Feature, FeatureTable, Graph, Method, Options};
use weakspot_testkit::{assert_close, labelled_graphs, shared};

fn feature(authors_name: &str) -> Feature {
    match authors_name {
        "chi_degree" => Feature::ChiDegree,
        "clustering_coefficient" => Feature::Clustering,
        "kcore" => Feature::Coreness,
        other => other.parse().unwrap(),
    }
}

fn items(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

fn numbers(value: &Value) -> Vec<f32> {
    value.as_f64().map_or_else(|| items(value).iter().flat_map(numbers).collect(), |number| vec![number as f32])
}

fn model(reference: &Value) -> Model {
    let features: Vec<_> = items(&reference["features"]).iter().map(|name| feature(name.as_str().unwrap())).collect();
    let heads = items(&reference["attention_layers"]).iter().map(|layer| items(&layer["attend_sender"]));
    let layers: Vec<_> = heads.map(|heads| format!("{}x{}", items(&heads[0]).len(), heads.len())).collect();
    let (_, hidden) = items(&reference["regressor"]).split_last().unwrap();
    let widths: Vec<_> = hidden.iter().map(|layer| items(&layer["bias"]).len().to_string()).collect();
    let architecture = Architecture::new(&format!("{}/{}", layers.join("-"), widths.join("-")), &features).unwrap();
    let tensor = |(name, _): &(String, _)| {
        numbers(
            reference
                .pointer(&format!("/{}", name.replace("attention", "attention_layers").replace('.', "/")))
                .unwrap(),
        )
    };
    let weights = architecture.tensors().iter().map(tensor).collect();
    Model::new("reference", architecture, weights).unwrap()
}

#[test]
fn features_match_on_every_training_graph() {
    for reference in labelled_graphs() {
        let graph = Graph::from_edges(reference.nodes, &reference.edges).unwrap();
        let table = FeatureTable::compute(&graph, Feature::PAPER, &()).unwrap();
        assert_eq!(reference.features.len(), 4);
        for (name, expected) in &reference.features {
            assert_close(table.column(feature(name)).unwrap(), expected, 1e-6, &format!("{} {name}", reference.name));
        }
    }
}

#[test]
fn logits_and_areas_match_for_both_models() {
    for path in ["gat/one-head.json", "gat/five-heads.json"].into_iter().filter_map(shared) {
        let reference: Value = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
        let mut options = Options::default();
        (options.method, options.models) = (Method::Gdm, vec![model(&reference)]);
        let networks = reference["expected"].as_object().unwrap();
        assert_eq!(networks.len(), 3);
        for (name, expected) in networks {
            let graph = weakspot::io::read(shared(&format!("networks/{name}.mtx.gz")).unwrap()).unwrap().graph;
            let features = FeatureTable::compute(&graph, Feature::PAPER, &()).unwrap();
            let logits = options.models[0].logits(&graph, &features, &()).unwrap();
            assert_close(&logits, &numbers(&expected["logits"]), 1e-3, name);
            let auc = weakspot::dismantle(&graph, &options, &()).unwrap().curve.auc();
            assert!((auc / expected["auc"].as_f64().unwrap() - 1.0).abs() < 0.005, "{name}: {auc}");
        }
    }
}
