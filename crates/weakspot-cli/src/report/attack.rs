//! The chart and the report of one dismantling.

use super::{Drawing, Report, Scene, Table, listed, percent, subject};
use crate::chart::{Chart, Lines, Mark, Point, Series};
use crate::output::{counted, grouped, printable, rounded};
use std::path::Path;
use weakspot::io::Network;
use weakspot::warning::Event;
use weakspot::{Curve, Dismantling};

/// The curves of the two largest components, from their x and their sizes as shares.
pub(crate) fn size_series(steps: impl Iterator<Item = (f64, [f64; 2])> + Clone) -> Vec<Series> {
    let series = |(index, name)| Series::line(name, index, steps.clone().map(|(x, shares)| [x, 100.0 * shares[index]]));
    ["largest part (LCC)", "second largest (SLCC)"].into_iter().enumerate().map(series).collect()
}

/// The two largest components at each step from 0.
fn sizes(curve: &Curve) -> impl Iterator<Item = [f64; 2]> + Clone {
    let later = curve.lcc.iter().zip(&curve.slcc).map(|(&lcc, &slcc)| [lcc, slcc]);
    [[curve.initial_lcc, curve.initial_slcc]].into_iter().chain(later).map(|sizes| sizes.map(f64::from))
}

/// The first step after which the largest component is at most half of what it was.
fn halving(curve: &Curve) -> Option<usize> {
    curve.lcc.iter().position(|&lcc| lcc <= curve.initial_lcc / 2).map(|index| index + 1)
}

pub(crate) fn attack_chart(result: &Dismantling) -> Chart {
    let (curve, total) = (&result.curve, result.curve.num_nodes as f64);
    let mut marks = vec![Mark::Level(100.0 * result.target_size as f64 / total, "target".into())];
    marks.extend(halving(curve).map(|step| Mark::Moment(step as f64, format!("halved at {}", grouped(step)))));
    Chart::Lines(Lines {
        title: "How the network breaks".into(),
        x_label: "Nodes removed".into(),
        y_label: "Size (% of all nodes)".into(),
        reach: [0.0, 100.0],
        series: size_series(
            sizes(curve).enumerate().map(|(step, sizes)| (step as f64, sizes.map(|size| size / total))),
        ),
        marks,
        ..Lines::default()
    })
}

pub(crate) fn attack_report(
    file: &Path,
    network: &Network,
    result: &Dismantling,
    settings: Vec<(&'static str, String)>,
) -> Report {
    let (graph, curve) = (&network.graph, &result.curve);
    let (total, count, halved) = (graph.num_nodes() as f64, curve.removals.len(), halving(curve));
    let course: Vec<Point> = sizes(curve).enumerate().map(|(step, [lcc, _])| [step as f64, lcc]).collect();
    let (drawing, events) =
        (Drawing::of(network), curve.removals.iter().map(|&node| Event::Fail(node)).collect::<Vec<_>>());
    let scene = Scene::of_events(graph, drawing.as_ref(), &events, &course, halved.unwrap_or(count));

    let these = |count: usize| match count {
        1 => format!("Losing just 1 of {}", counted(graph.num_nodes(), "node")),
        _ => format!("Losing these {} of {}", grouped(count), counted(graph.num_nodes(), "node")),
    };
    let share_after = |step: usize| percent(course[step][1], total);
    let headline = match halved {
        Some(step) => format!("{} halves the network", these(step)),
        None if count > 0 => format!("{} leaves {} of the network connected", these(count), share_after(count)),
        None if result.reached_target() => "The network is already in parts no larger than the target".into(),
        None => "Nothing could be removed from the network's largest part".into(),
    };
    let key = halved.unwrap_or(count);
    let names = listed(curve.removals[..key].iter().map(|&node| network.labels.get(node)));
    let mut sentences = vec![match key {
        0 => format!("Its largest connected part holds {} of the nodes.", share_after(0)),
        _ => format!(
            "Without {names}, the largest connected part falls from {} of the nodes to {}.",
            share_after(0),
            share_after(key)
        ),
    }];
    sentences.extend(
        (count > key).then(|| format!("After {}, it holds {}.", counted(count, "removal"), share_after(count))),
    );
    sentences.extend(
        (!result.reached_target())
            .then(|| format!("The target of {} is not reached.", counted(result.target_size, "node"))),
    );

    let mut figures = vec![(grouped(graph.num_nodes()), format!("nodes, with {}", counted(graph.num_edges(), "link")))];
    figures.extend(halved.map(|step| (grouped(step), format!("to halve it ({})", percent(step as f64, total)))));
    figures.push((grouped(count), format!("to bring it to {}", share_after(count))));
    figures.push((rounded(curve.auc()), "area under the curve (AUC)".into()));

    let rows = curve.removals.iter().enumerate().map(|(index, &node)| {
        let cut_off = (course[index][1] - course[index + 1][1] - 1.0).max(0.0) as usize;
        let label = printable(&network.labels.get(node)).into_owned();
        vec![
            grouped(index + 1),
            label,
            grouped(graph.degree(node)),
            grouped(cut_off),
            grouped(curve.lcc[index] as usize),
        ]
    });
    Report {
        subject: subject(file),
        headline,
        sentences,
        figures,
        drawing,
        scenes: vec![Scene { charts: vec![attack_chart(result)], ..scene }],
        table: Table::new(
            "The critical nodes, in order",
            &["Step", "Node", "Links", "Cut off", "Largest part"],
            &[1],
            rows,
        )
        .of_steps(),
        settings,
        notes: network.notes.clone(),
        ..Report::default()
    }
}
