//! The charts and the report of a comparison.

use super::summary::{Comparison, Metric, Row};
use crate::chart::{Band, Chart, Dot, Dots, Lines, Point, Series};
use crate::report::{Bar, Frame, Report, Scene, Table, View, percent};
use crate::result::Terms;
use crate::text::{counted, printable, rounded};

/// Stops of the slider, and points of a band.
const STOPS: usize = 100;

/// One network's rows that have results.
struct Rows<'a>(Vec<(usize, &'a Row<'a>)>);

/// The height of `curve` at `x`. Past its end, it stays where it ended.
fn height(curve: &[Point], x: f64) -> f64 {
    let after = curve.partition_point(|point| point[0] <= x);
    match (curve[after.max(1) - 1], curve.get(after)) {
        ([x0, y0], Some(&[x1, y1])) if x1 > x0 => y0 + (y1 - y0) * (x - x0) / (x1 - x0),
        ([_, y], _) => y,
    }
}

fn end(curve: &[Point]) -> f64 {
    curve.last().map_or(0.0, |point| point[0])
}

impl Rows<'_> {
    fn name(&self) -> &str {
        &self.0[0].1.network
    }

    /// Each method's style and row on the network itself.
    fn own(&self) -> impl Iterator<Item = (usize, &Row<'_>)> + Clone {
        self.0.iter().copied().filter(|(_, row)| !row.rewired)
    }

    /// Those rows with their means of `metric`, the best first.
    fn ranked(&self, metric: Metric) -> Vec<(usize, &Row<'_>, f64)> {
        let mut ranked: Vec<_> =
            self.own().filter_map(|(style, row)| Some((style, row, row.statistic(metric)?.mean))).collect();
        ranked.sort_by(|a, b| a.2.total_cmp(&b.2));
        ranked
    }

    fn curves(&self, terms: Terms) -> Chart {
        let band = |&(style, row): &(usize, &Row)| {
            let last = row.curves().map(end).fold(0.0, f64::max);
            let edge = |pick: fn(f64, f64) -> f64| {
                let xs = (0..=STOPS).map(|stop| last * stop as f64 / STOPS as f64);
                xs.filter_map(|x| Some([x, row.curves().map(|curve| height(curve, x)).reduce(pick)?])).collect()
            };
            Band { style, lower: edge(f64::min), upper: edge(f64::max) }
        };
        Chart::Lines(Lines {
            title: self.name().into(),
            x_label: terms.x_label().into(),
            y_label: format!("Largest part (% of {})", terms.whole()),
            reach: [0.0, 100.0],
            series: self
                .own()
                .filter_map(|(style, row)| Some(Series::line(&row.method, style, row.curves().next()?.to_vec())))
                .collect(),
            bands: self.0.iter().filter(|(_, row)| row.rewired).map(band).collect(),
            ..Lines::default()
        })
    }

    fn scene(&self, terms: Terms) -> Scene {
        let curves = || self.own().filter_map(|(style, row)| Some((style, row, row.curves().next()?)));
        let ends = || curves().map(|(.., curve)| end(curve));
        let (first_done, last) = (ends().reduce(f64::min).unwrap_or(0.0), ends().fold(0.0, f64::max));
        // Half of the stops go to the stretch in which the best method is still at work.
        let stretch = |last: f64| (0..=STOPS / 2).map(move |stop| last * (stop as f64 / (STOPS / 2) as f64));
        let mut x: Vec<f64> =
            stretch(first_done).chain(stretch(last)).map(|x| if terms.has_costs { x } else { x.round() }).collect();
        x.sort_by(f64::total_cmp);
        x.dedup();
        let frame = |&x: &f64| Frame {
            step: 0,
            caption: format!("{}: {}.", terms.x_label(), rounded(x)),
            bars: curves()
                .map(|(style, row, curve)| {
                    let text = percent(height(curve, x), 100.0) + if x >= end(curve) { " (done)" } else { "" };
                    Bar { name: row.method.clone(), text, share: height(curve, x) as f32 / 100.0, style: Some(style) }
                })
                .collect(),
        };
        Scene {
            name: self.name().into(),
            charts: vec![self.curves(terms)],
            added: Vec::new(),
            start: x.partition_point(|&x| x < first_done / 2.0),
            view: View::Frames {
                title: "The largest connected part, by method",
                frames: x.iter().map(frame).collect(),
            },
            x,
        }
    }
}

impl Comparison<'_> {
    fn networks(&self) -> Vec<Rows<'_>> {
        let style = |row: &Row| self.methods.iter().position(|method| *method == row.method).unwrap_or(0);
        let networks = self.results.chunk_by(|a, b| a.file == b.file);
        let networks = networks
            .map(|rows| Rows(rows.iter().filter(|row| !row.runs.is_empty()).map(|row| (style(row), row)).collect()));
        networks.filter(|rows| !rows.0.is_empty()).collect()
    }

    /// The AUC of each method: as bars for one network, and over the best or the baseline for several.
    fn overview(&self, networks: &[Rows]) -> Chart {
        let title = "Area under the curve: lower is faster".into();
        if let [only] = networks {
            let rows = only
                .ranked(Metric::Auc)
                .into_iter()
                .map(|(style, row, value)| (row.method.clone(), vec![Dot { style, value }]));
            return Chart::Dots(Dots { title, x_label: "AUC".into(), legend: Vec::new(), rows: rows.collect() });
        }
        let row = |network: &Rows| {
            let ranked = network.ranked(Metric::Auc);
            let base =
                ranked.iter().find(|(_, row, _)| self.relative_to.as_ref().is_none_or(|name| *name == row.method));
            let dots = ranked.iter().filter_map(|&(style, _, auc)| Some(Dot { style, value: auc / base?.2 }));
            (network.name().to_owned(), dots.filter(|dot| dot.value.is_normal()).collect())
        };
        let x_label = format!("AUC over that of {} (log scale)", self.relative_to.as_deref().unwrap_or("the best"));
        Chart::Dots(Dots { title, x_label, legend: self.methods.clone(), rows: networks.iter().map(row).collect() })
    }

    /// The charts, and the columns to set them in.
    pub(super) fn charts(&self) -> (Vec<Chart>, usize) {
        let networks = self.networks();
        let charts = networks.iter().map(|rows| rows.curves(self.terms)).chain([self.overview(&networks)]).collect();
        (charts, if networks.len() > 3 { 3 } else { 2 })
    }

    pub(super) fn report(&self, settings: Vec<(&'static str, String)>, notes: Vec<String>) -> Report {
        let networks = self.networks();
        let (headline, sentences) = self.finding(&networks);
        let rows = self.results.iter().map(|row| {
            let cell = |metric| {
                row.statistic(metric).map_or("failed".into(), |found| match found.sd {
                    Some(sd) => format!("{} ± {}", rounded(found.mean), rounded(sd)),
                    None => rounded(found.mean),
                })
            };
            let network = printable(&row.heading()).into_owned();
            vec![network, row.method.clone(), cell(Metric::Auc), cell(Metric::Removals), cell(Metric::Seconds)]
        });
        Report {
            subject: if let [only] = &networks[..] { only.name().into() } else { counted(networks.len(), "network") },
            headline,
            sentences,
            chooser: "Network",
            scenes: networks.iter().map(|rows| rows.scene(self.terms)).collect(),
            overview: Some(self.overview(&networks)),
            table: Table::new("Every result", &["Network", "Method", "AUC", "Removals", "Seconds"], &[0, 1], rows),
            settings,
            notes,
            ..Report::default()
        }
    }

    fn finding(&self, networks: &[Rows]) -> (String, Vec<String>) {
        let metric = self.deciding;
        let rankings: Vec<_> = networks.iter().map(|network| network.ranked(metric)).collect();
        let is_best = |ranked: &[(usize, &Row, f64)], style: usize| {
            ranked.iter().any(|found| found.0 == style && found.2 == ranked[0].2)
        };
        let wins = |&style: &usize| rankings.iter().filter(|ranked| is_best(ranked, style)).count();
        let winner = (0..self.methods.len()).rev().max_by_key(wins).unwrap_or(0);
        let (name, measure) =
            (&self.methods[winner], if metric == Metric::Removals { "number of removals" } else { metric.style().1 });
        let headline = match (networks, wins(&winner)) {
            ([only], _) => {
                format!("Of {}, {name} breaks {} fastest", counted(self.methods.len(), "method"), only.name())
            }
            (_, wins) if wins == networks.len() => format!("The method {name} breaks all {wins} networks fastest"),
            (_, wins) => format!("The method {name} breaks {wins} of {} networks fastest", networks.len()),
        };
        let ratio = |ranked: &Vec<(usize, &Row, f64)>| {
            let (own, rival) =
                (ranked.iter().find(|found| found.0 == winner)?, ranked.iter().find(|found| found.0 != winner)?);
            Some(own.2 / rival.2).filter(|ratio| ratio.is_finite())
        };
        let ratios: Vec<f64> = rankings.iter().filter_map(ratio).collect();
        let mut sentences = Vec::new();
        if !ratios.is_empty() {
            let (share, average) =
                (percent(ratios.iter().sum(), ratios.len() as f64), if ratios.len() > 1 { " on average" } else { "" });
            sentences.push(format!("Its {measure} is{average} {share} of that of the best other method."));
        }
        if let ([_], Some(&(_, row, _))) = (networks, rankings.iter().flatten().next()) {
            let removals = row.statistic(Metric::Removals).map_or(0.0, |found| found.mean);
            let all = if self.terms.removes_edges { row.edges } else { row.nodes };
            sentences.push(format!(
                "It removes {} of {}.",
                rounded(removals),
                counted(all.unwrap_or(0), self.terms.noun())
            ));
        }
        if self.results.iter().any(|row| row.rewired) {
            sentences.push(
                "Shaded bands show the same methods on random networks with the same number of links at each node."
                    .into(),
            );
        }
        sentences.extend(
            self.results.iter().any(|row| row.error.is_some()).then(|| "Some runs failed, and are left out.".into()),
        );
        (headline, sentences)
    }
}
