//! The chart and the report of one dismantling.

use super::DismantlingView;
use crate::chart::{Chart, Lines, Mark, Point, Series};
use crate::html::{Drawing, Report, Scene, Table, listed, measure_name, percent, subject};
use crate::text::{counted, grouped, printable, rounded};
use weakspot::document::Name;
use weakspot::points::{CurvePoints, Units, per_cent};
use weakspot::request::Solved;

/// The series of the measure, and of the second-largest component if that shares its axis.
pub(in crate::views) fn measure_series(units: Units, measured: Vec<Point>, second: Option<Vec<Point>>) -> Vec<Series> {
    let second = second.map(|points| Series::line("second largest (SLCC)", 1, points));
    [Series::line(&measure_name(units, "largest part (LCC)"), 0, measured)].into_iter().chain(second).collect()
}

/// A chart over the `curve`'s axes, with its target.
pub(in crate::views) fn curve_chart(title: &str, curve: &CurvePoints, series: Vec<Series>) -> Lines {
    let target = per_cent(curve.target, curve.total);
    Lines {
        title: title.into(),
        x_label: curve.units.x_label().into(),
        y_label: format!("{} (% of {})", measure_name(curve.units, "Size"), curve.units.whole()),
        reach: [0.0, 100.0],
        series,
        marks: (curve.target > 1.0 || target > 2.0).then(|| Mark::Level(target, "target".into())).into_iter().collect(),
        ..Lines::default()
    }
}

pub(super) fn attack_chart(curve: &CurvePoints) -> Chart {
    let mut chart = curve_chart(
        "How the network breaks",
        curve,
        measure_series(curve.units, curve.measured(), curve.second_largest()),
    );
    chart.marks.extend(
        curve.halving().map(|step| Mark::Moment(curve.x[step], format!("halved at {}", rounded(curve.x[step])))),
    );
    Chart::Lines(chart)
}

/// The words of a report that depend on the measure.
pub(in crate::views) struct Words {
    subject: &'static str,
    pub(in crate::views) object: &'static str,
    whole: &'static str,
    falls: &'static str,
    holds: &'static str,
    it_holds: &'static str,
    within_target: &'static str,
    nothing_removed: &'static str,
}

impl Words {
    pub(in crate::views) fn of(units: Units) -> Self {
        if units.measures_size() {
            Self {
                subject: "the network",
                object: "it",
                whole: "the network",
                falls: "falls",
                holds: "holds",
                it_holds: "it holds",
                within_target: "The network is already in parts no larger than the target",
                nothing_removed: "Nothing could be removed from the network's largest part",
            }
        } else {
            Self {
                subject: "the connected pairs",
                object: "the pairs",
                whole: "all pairs",
                falls: "fall",
                holds: "are",
                it_holds: "they are",
                within_target: "The connected pairs are already within the target",
                nothing_removed: "Nothing could be removed that parts a pair",
            }
        }
    }
}

pub(super) fn attack_report(view: &DismantlingView) -> Report {
    let (Solved { file, network, options, result }, curve) = (view.solved, &view.curve);
    let (graph, removals, stakes) = (&network.graph, &result.curve.removals, &options.stakes);
    let (count, halved, units) = (removals.len(), curve.halving(), curve.units);
    let (drawing, names) = (Drawing::of(network, stakes), &view.document.removals);
    let scene = Scene::of_attack(graph, drawing.as_ref(), result, stakes);

    let all = if units.removes_edges { graph.num_edges() } else { graph.num_nodes() };
    let these = |count: usize| {
        format!(
            "Losing {} {} of {}",
            if count == 1 { "just" } else { "these" },
            grouped(count),
            counted(all, units.noun())
        )
    };
    let share_after = |step: usize| percent(curve.values[step], curve.total);
    let words = Words::of(units);
    let headline = match halved {
        Some(step) => format!("{} halves {}", these(step), words.subject),
        None if count > 0 => format!("{} leaves {} of {} connected", these(count), share_after(count), words.whole),
        None if result.reached_target() => words.within_target.into(),
        None => words.nothing_removed.into(),
    };
    let (key, whole) = (halved.unwrap_or(count), units.whole());
    let (measured, column) = (measure_name(units, "largest connected part"), measure_name(units, "Largest part"));
    let lost = format!(
        "{}{} {}",
        units.noun(),
        if key == 1 { "" } else { "s" },
        listed(names[..key].iter().map(Name::to_string))
    );
    let mut sentences = vec![match key {
        0 => format!("Its {measured} {} {} of {whole}.", words.holds, share_after(0)),
        _ => {
            let (before, after) = (share_after(0), share_after(key));
            format!("Without {lost}, the {measured} {} from {before} of {whole} to {after}.", words.falls)
        }
    }];
    sentences.extend(
        (count > key)
            .then(|| format!("After {}, {} {}.", counted(count, "removal"), words.it_holds, share_after(count))),
    );
    sentences.extend(match stakes.budget {
        Some(budget) => Some(format!("That takes {} of a budget of {}.", rounded(curve.x[count]), rounded(budget))),
        None => (!result.reached_target())
            .then(|| format!("The target of {} is not reached.", percent(curve.target, curve.total))),
    });

    let effort = |step: usize, what: String| {
        (rounded(curve.x[step]), format!("{} to {what}", if units.has_costs { "spent" } else { "lost" }))
    };
    let mut figures = vec![(grouped(graph.num_nodes()), format!("nodes, with {}", counted(graph.num_edges(), "link")))];
    figures.extend(halved.map(|step| effort(step, format!("halve {}", words.object))));
    figures.push(effort(count, format!("bring {} to {}", words.object, share_after(count))));
    figures.push(match result.budget_auc {
        Some(area) => (rounded(area), "area under the curve, over the whole budget".into()),
        None => (rounded(result.auc()), "area under the curve".into()),
    });

    let detail = [(units.has_costs, "Cost"), (!units.removes_edges, "Links")]
        .into_iter()
        .find_map(|(applies, name)| applies.then_some(name));
    let headings: Vec<&str> = ["Step", if units.removes_edges { "Edge" } else { "Node" }]
        .into_iter()
        .chain(detail)
        .chain(["Drop", &column])
        .collect();
    let rows = names.iter().enumerate().map(|(index, name)| {
        let detail = detail.map(|_| {
            if units.has_costs { curve.x[index + 1] - curve.x[index] } else { graph.degree(removals[index]) as f64 }
        });
        let numbers =
            detail.into_iter().chain([curve.values[index] - curve.values[index + 1], curve.values[index + 1]]);
        [grouped(index + 1), printable(&name.to_string()).into_owned()]
            .into_iter()
            .chain(numbers.map(rounded))
            .collect()
    });
    let title = if units.removes_edges { "The critical edges, in order" } else { "The critical nodes, in order" };
    Report {
        subject: subject(file),
        headline,
        sentences,
        figures,
        drawing,
        scenes: vec![Scene { charts: vec![attack_chart(curve)], ..scene }],
        table: Table::new(title, &headings, &[1], rows).of_steps(),
        settings: view.settings(),
        notes: network.notes.clone(),
        ..Report::default()
    }
}
