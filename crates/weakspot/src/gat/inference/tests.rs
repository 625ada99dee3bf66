use super::*;
use crate::testing::{random_model, small_graphs};
use crate::{Feature, generate};

const SHAPES: [&str; 8] = [
    "1/1",
    "40-30-20-10/100-100",
    "10x10-10x10/20",
    "5x5-7x3-50/30-20-20",
    "3x17-70/9",
    "20x2/50",
    "32:16-16/32",
    "7:35-1-6/20-3",
];

fn graphs() -> impl Iterator<Item = Graph> {
    let several_blocks = generate::static_power_law(3 * BLOCK + 5, 700, 2.0, 0).unwrap();
    small_graphs(9, 40).chain([several_blocks, generate::barabasi_albert(BLOCK, 2, 0).unwrap()])
}

fn dot(a: &[f32], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(&a, b)| f64::from(a) * b).sum()
}

fn times(matrix: &[f32], x: &[f64]) -> Vec<f64> {
    matrix.chunks(x.len()).map(|row| dot(row, x)).collect()
}

fn plus<T: Copy + Into<f64>>(a: Vec<f64>, b: &[T]) -> Vec<f64> {
    a.into_iter().zip(b).map(|(a, &b)| a + b.into()).collect()
}

fn elu(x: f64) -> f64 {
    if x > 0.0 { x } else { x.exp_m1() }
}

fn relu(x: Vec<f64>) -> Vec<f64> {
    x.into_iter().map(|value| value.max(0.0)).collect()
}

/// The equations of `docs/gdm.md` and `docs/gdm2.md`, one number at a time.
fn naive_logits(model: &Model, graph: &Graph, features: &FeatureTable) -> Vec<f32> {
    let inputs =
        |node| model.architecture.features().iter().map(move |&f| f64::from(features.column(f).unwrap()[node]));
    let x: Vec<Vec<f64>> = (0..graph.num_nodes()).map(|node| inputs(node).collect()).collect();
    let is_residual = model.architecture.is_residual();
    let (layers, regressor) =
        model.weights.split_at(6 * model.architecture.layers().len() + 2 * usize::from(is_residual));
    let mut x = if is_residual { naive_residual(layers, graph, &x) } else { naive_attention(model, layers, graph, x) };
    for [weight, bias] in regressor.as_chunks().0 {
        let activate = |sums: Vec<f64>| match is_residual {
            _ if std::ptr::eq(bias, regressor.last().unwrap()) => sums,
            true => relu(sums),
            false => sums.into_iter().map(elu).collect(),
        };
        x = x.iter().map(|x| activate(plus(times(weight, x), bias))).collect();
    }
    x.iter().map(|row| row[0] as f32).collect()
}

fn naive_residual(tensors: &[Vec<f32>], graph: &Graph, inputs: &[Vec<f64>]) -> Vec<Vec<f64>> {
    let mut h: Vec<_> = inputs.iter().map(|x| plus(times(&tensors[0], x), &tensors[1])).collect();
    for [message, message_bias, own, own_bias, gathered, output] in tensors[2..].as_chunks().0 {
        let m: Vec<_> = h.iter().map(|h| relu(plus(times(message, h), message_bias))).collect();
        for (node, h) in graph.nodes().zip(&mut h) {
            let channel = |c: usize| {
                let sum: f64 = graph.neighbours(node).iter().map(|&other| m[other as usize][c]).sum();
                if c < message_bias.len() / 2 { sum.ln_1p() } else { sum / graph.degree(node).max(1) as f64 }
            };
            let a: Vec<f64> = (0..message_bias.len()).map(channel).collect();
            *h = plus(times(output, &relu(plus(plus(times(own, h), own_bias), &times(gathered, &a)))), h);
        }
    }
    h
}

fn naive_attention(model: &Model, attention: &[Vec<f32>], graph: &Graph, mut x: Vec<Vec<f64>>) -> Vec<Vec<f64>> {
    for (shape, [weight, sender, receiver, bias, skip, skip_bias]) in
        model.architecture.layers().iter().zip(attention.as_chunks().0)
    {
        let h: Vec<_> = x.iter().map(|x| times(weight, x)).collect();
        let mut next: Vec<_> = x.iter().map(|x| times(skip, x)).collect();
        for (from, head) in (0..h.len()).flat_map(|from| (0..shape.heads).map(move |head| (from, head))) {
            let span = head * shape.channels..(head + 1) * shape.channels;
            let score = |attend: &[f32], node: usize| dot(&attend[span.clone()], &h[node][span.clone()]);
            let raw = |to| score(sender, from) + score(receiver, to);
            let receivers = graph.neighbours(from as Node).iter().map(|&to| to as usize).chain([from]);
            let weights: Vec<_> = receivers.map(|to| (to, raw(to).max(0.2 * raw(to)).exp())).collect();
            let total: f64 = weights.iter().map(|(_, weight)| weight).sum();
            for (to, weight) in weights {
                span.clone().for_each(|c| next[to][c] += weight / total * h[from][c]);
            }
        }
        let activate = |(c, value): (usize, &f64)| elu(value + f64::from(bias[c] + skip_bias[c]));
        x = next.iter().map(|row| row.iter().enumerate().map(activate).collect()).collect();
    }
    x
}

fn run<S: Simd>(simd: S, model: &Model, graph: &Graph, features: &FeatureTable) -> Vec<f32> {
    simd.vectorize(Pass::new(&mut Workspace::default(), model, graph, features, &()).unwrap()).unwrap()
}

fn assert_matches(oracle: impl Fn(&Model, &Graph, &FeatureTable) -> Vec<f32>, simd: impl Simd) {
    for (seed, graph) in (0..).zip(graphs()) {
        let features = FeatureTable::compute(&graph, Feature::PAPER, &()).unwrap();
        for shape in SHAPES {
            let model = random_model(shape, seed);
            let (found, expected) = (run(simd, &model, &graph, &features), oracle(&model, &graph, &features));
            assert_eq!(found.len(), expected.len());
            for (found, expected) in found.iter().zip(expected) {
                assert!((found - expected).abs() < 1e-4 * expected.abs().max(1.0), "{shape}: {found}, {expected}");
            }
        }
    }
}

fn assert_matches_portable(simd: impl Simd) {
    assert_matches(|model, graph, features| run(pulp::Scalar, model, graph, features), simd);
}

#[test]
fn the_portable_path_matches_the_equations() {
    assert_matches(naive_logits, pulp::Scalar);
}

/// Covers the layouts of NEON, AVX2 and AVX-512 on any processor.
#[test]
fn every_vector_width_matches_the_portable_path() {
    assert_matches_portable(pulp::Scalar128b);
    assert_matches_portable(pulp::Scalar256b);
    assert_matches_portable(pulp::Scalar512b);
}

#[test]
fn every_instruction_set_of_this_processor_matches_the_portable_path() {
    fn check(name: &str, simd: Option<impl Simd>) {
        simd.map_or_else(|| eprintln!("skipped: this processor lacks {name}"), assert_matches_portable);
    }
    #[cfg(target_arch = "x86_64")]
    {
        check("AVX2", pulp::x86::V3::try_new());
        check("AVX-512", pulp::x86::V4::try_new());
    }
    #[cfg(target_arch = "aarch64")]
    check("NEON", pulp::aarch64::Neon::try_new());
}

#[test]
fn a_used_workspace_gives_the_same_logits() {
    let mut workspace = Workspace::default();
    for graph in graphs() {
        let features = FeatureTable::compute(&graph, Feature::PAPER, &()).unwrap();
        for model in SHAPES.map(|shape| random_model(shape, 0)) {
            let fresh = model.logits(&graph, &features, &()).unwrap();
            assert_eq!(workspace.logits(&model, &graph, &features, &()).unwrap(), fresh);
        }
    }
}
