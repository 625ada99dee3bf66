//! The chart and the report of one dismantling.

use super::{Drawing, Report, Scene, Table, listed, percent, subject};
use crate::chart::{Chart, Lines, Mark, Point, Series};
use crate::result::{Course, Name};
use crate::text::{counted, grouped, printable, rounded};
use std::path::Path;
use weakspot::io::Network;
use weakspot::{Dismantling, Stakes};

/// The curves of the two largest components.
pub(crate) fn size_series(points: impl Fn(usize) -> Vec<Point>) -> Vec<Series> {
    let names = ["largest part (LCC)", "second largest (SLCC)"].into_iter().enumerate();
    names.map(|(rank, name)| Series::line(name, rank, points(rank))).collect()
}

/// A chart over the `course`'s axes, with its target.
pub(crate) fn course_chart(title: &str, course: &Course, series: Vec<Series>) -> Lines {
    let target = 100.0 * course.target / course.total;
    Lines {
        title: title.into(),
        x_label: course.terms.x_label().into(),
        y_label: format!("Size (% of {})", course.terms.whole()),
        reach: [0.0, 100.0],
        series,
        marks: (course.target > 1.0 || target > 2.0)
            .then(|| Mark::Level(target, "target".into()))
            .into_iter()
            .collect(),
        ..Lines::default()
    }
}

pub(crate) fn attack_chart(course: &Course) -> Chart {
    let mut chart = course_chart("How the network breaks", course, size_series(|rank| course.points(rank)));
    chart.marks.extend(
        course.halving().map(|step| Mark::Moment(course.x[step], format!("halved at {}", rounded(course.x[step])))),
    );
    Chart::Lines(chart)
}

pub(crate) fn attack_report(
    file: &Path,
    network: &Network,
    result: &Dismantling,
    stakes: &Stakes,
    settings: Vec<(&'static str, String)>,
) -> Report {
    let (graph, removals, course) = (&network.graph, &result.curve.removals, Course::new(result, stakes));
    let (count, halved, terms) = (removals.len(), course.halving(), course.terms);
    let (drawing, names) = (Drawing::of(network, stakes), Name::of_all(network, removals, terms));
    let scene = Scene::of_attack(graph, drawing.as_ref(), result, stakes);

    let all = if terms.removes_edges { graph.num_edges() } else { graph.num_nodes() };
    let these = |count: usize| {
        format!(
            "Losing {} {} of {}",
            if count == 1 { "just" } else { "these" },
            grouped(count),
            counted(all, terms.noun())
        )
    };
    let share_after = |step: usize| percent(course.lcc(step), course.total);
    let headline = match halved {
        Some(step) => format!("{} halves the network", these(step)),
        None if count > 0 => format!("{} leaves {} of the network connected", these(count), share_after(count)),
        None if result.reached_target() => "The network is already in parts no larger than the target".into(),
        None => "Nothing could be removed from the network's largest part".into(),
    };
    let (key, whole) = (halved.unwrap_or(count), terms.whole());
    let lost = format!(
        "{}{} {}",
        terms.noun(),
        if key == 1 { "" } else { "s" },
        listed(names[..key].iter().map(Name::to_string))
    );
    let mut sentences = vec![match key {
        0 => format!("Its largest connected part holds {} of {whole}.", share_after(0)),
        _ => format!(
            "Without {lost}, the largest connected part falls from {} of {whole} to {}.",
            share_after(0),
            share_after(key)
        ),
    }];
    sentences.extend(
        (count > key).then(|| format!("After {}, it holds {}.", counted(count, "removal"), share_after(count))),
    );
    sentences.extend(match stakes.budget {
        Some(budget) => Some(format!("That takes {} of a budget of {}.", rounded(course.x[count]), rounded(budget))),
        None => (!result.reached_target())
            .then(|| format!("The target of {} is not reached.", percent(course.target, course.total))),
    });

    let effort = |step: usize, what: String| {
        (rounded(course.x[step]), format!("{} to {what}", if terms.has_costs { "spent" } else { "lost" }))
    };
    let mut figures = vec![(grouped(graph.num_nodes()), format!("nodes, with {}", counted(graph.num_edges(), "link")))];
    figures.extend(halved.map(|step| effort(step, "halve it".into())));
    figures.push(effort(count, format!("bring it to {}", share_after(count))));
    figures.push((rounded(result.auc()), "area under the curve".into()));

    let detail = [(terms.has_costs, "Cost"), (!terms.removes_edges, "Links")]
        .into_iter()
        .find_map(|(applies, name)| applies.then_some(name));
    let headings: Vec<&str> = ["Step", if terms.removes_edges { "Edge" } else { "Node" }]
        .into_iter()
        .chain(detail)
        .chain(["Drop", "Largest part"])
        .collect();
    let rows = names.iter().enumerate().map(|(index, name)| {
        let detail = detail.map(|_| {
            if terms.has_costs { course.x[index + 1] - course.x[index] } else { graph.degree(removals[index]) as f64 }
        });
        let numbers = detail.into_iter().chain([course.lcc(index) - course.lcc(index + 1), course.lcc(index + 1)]);
        [grouped(index + 1), printable(&name.to_string()).into_owned()]
            .into_iter()
            .chain(numbers.map(rounded))
            .collect()
    });
    let title = if terms.removes_edges { "The critical edges, in order" } else { "The critical nodes, in order" };
    Report {
        subject: subject(file),
        headline,
        sentences,
        figures,
        drawing,
        scenes: vec![Scene { charts: vec![attack_chart(&course)], ..scene }],
        table: Table::new(title, &headings, &[1], rows).of_steps(),
        settings,
        notes: network.notes.clone(),
        ..Report::default()
    }
}
