//! Draws a picture as SVG. `dagre` places the states and routes the arrows.

use dagre::graph::{Graph, GraphOptions};
use dagre::{EdgeLabel, LayoutOptions, NodeLabel, RankDir};
use unicode_width::UnicodeWidthStr;

use super::graph::Picture;

const LETTER: f64 = 7.9;
const LINE: f64 = 16.0;
const MARGIN: f64 = 16.0;
/// How far a state's loop rises above it.
const LOOP: f64 = 26.0;

type Point = (f64, f64);

fn size(lines: &[String]) -> Point {
    (
        LETTER * lines.iter().map(|line| line.width()).max().unwrap_or(0) as f64,
        LINE * lines.len() as f64,
    )
}

/// An ellipse, with its text and the label of its loop.
struct Shape<'a> {
    lines: Vec<String>,
    rings: usize,
    own_loop: Option<&'a [String]>,
    radii: Point,
    centre: Point,
}

impl Shape<'_> {
    /// Where the line from the centre towards `other` leaves the ellipse.
    fn edge_towards(&self, other: Point) -> Point {
        let (dx, dy) = (other.0 - self.centre.0, other.1 - self.centre.1);
        let distance = (dx / self.radii.0).hypot(dy / self.radii.1).max(1.0);
        (self.centre.0 + dx / distance, self.centre.1 + dy / distance)
    }

    /// The room that it takes. A loop is above it, but the centre has to stay in the middle.
    fn room(&self) -> Point {
        let label = self.own_loop.map_or((0.0, -LOOP), size);
        ((2.0 * self.radii.0).max(label.0), 2.0 * (self.radii.1 + LOOP + label.1))
    }
}

pub fn svg(picture: &Picture) -> String {
    let shape = |lines: Vec<String>, rings: usize| {
        let (width, height) = size(&lines);
        let radii = match rings {
            0 => (width / 2.0 + 4.0, LINE),
            _ => ((0.62 * width + 9.0).max(20.0), (0.7 * height + 8.0).max(20.0)),
        };
        Shape { lines, rings, own_loop: None, radii, centre: (0.0, 0.0) }
    };
    let mut shapes: Vec<_> = picture
        .nodes
        .iter()
        .map(|node| shape(node.lines(), 1 + usize::from(node.accepts.is_some())))
        .collect();
    let mut arrows = Vec::new();
    for (label, start) in &picture.starts {
        arrows.push((shapes.len(), *start, &[][..]));
        shapes.push(shape(vec![label.clone()], 0));
    }
    for arrow in &picture.arrows {
        match arrow.from == arrow.to {
            true => shapes[arrow.from].own_loop = Some(&arrow.lines),
            false => arrows.push((arrow.from, arrow.to, &arrow.lines)),
        }
    }

    let routes = lay_out(&mut shapes, &arrows);
    let mut canvas = Canvas::default();
    for (&(from, to, lines), (mut points, label)) in arrows.iter().zip(routes) {
        points.insert(
            0,
            shapes[from].edge_towards(points.first().copied().unwrap_or(shapes[to].centre)),
        );
        points.push(shapes[to].edge_towards(points[points.len() - 1]));
        canvas.curve(&points);
        canvas.text(lines, (label.0, label.1 - size(lines).1 / 2.0 - 2.0), "label");
    }
    shapes.iter().for_each(|shape| canvas.shape(shape));
    canvas.finish()
}

/// Places the shapes. It gives the points that each arrow passes, and the place of its label.
fn lay_out(shapes: &mut [Shape], arrows: &[(usize, usize, &[String])]) -> Vec<(Vec<Point>, Point)> {
    let mut graph =
        Graph::with_options(GraphOptions { directed: true, multigraph: true, compound: true });
    // The starts go first, so that it is the arrows back to them that are turned against the flow.
    let (starts, states): (Vec<_>, Vec<_>) =
        shapes.iter().enumerate().partition(|(_, shape)| shape.rings == 0);
    for (number, shape) in starts.into_iter().chain(states) {
        let (width, height) = shape.room();
        graph.set_node(
            format!("n{number}"),
            Some(NodeLabel { width, height, ..NodeLabel::default() }),
        );
    }
    for &(from, to, lines) in arrows {
        // The arrow runs through the middle of this room, and the label sits above it.
        let (width, height) = size(lines);
        let label = EdgeLabel { width, height: 2.0 * height, ..EdgeLabel::default() };
        graph.set_edge(format!("n{from}"), format!("n{to}"), Some(label), None);
    }
    let options = LayoutOptions {
        rankdir: RankDir::LR,
        nodesep: 18.0,
        edgesep: 6.0,
        ranksep: 44.0,
        ..LayoutOptions::default()
    };
    dagre::layout(&mut graph, Some(options));

    for (number, shape) in shapes.iter_mut().enumerate() {
        shape.centre = graph
            .node(&format!("n{number}"))
            .and_then(|node| node.x.zip(node.y))
            .unwrap_or_default();
    }
    let route = |&(from, to, _): &(usize, usize, _)| {
        let edge = graph.edge(&format!("n{from}"), &format!("n{to}"), None)?;
        let between = edge.points.get(1..edge.points.len().saturating_sub(1))?;
        Some((
            between.iter().map(|point| (point.x, point.y)).collect(),
            edge.x.zip(edge.y).unwrap_or_default(),
        ))
    };
    arrows.iter().map(|arrow| route(arrow).unwrap_or_default()).collect()
}

#[derive(Default)]
struct Canvas {
    lines: String,
    /// Drawn last, so that no arrow hides it.
    words: String,
    /// The corners of all that has been drawn.
    bounds: Option<[Point; 2]>,
}

impl Canvas {
    fn cover(&mut self, (x, y): Point, (half_width, half_height): Point) {
        let [low, high] = self.bounds.unwrap_or([(x, y); 2]);
        let low = (low.0.min(x - half_width), low.1.min(y - half_height));
        self.bounds = Some([low, (high.0.max(x + half_width), high.1.max(y + half_height))]);
    }

    /// A smooth line through the points, which ends in an arrowhead.
    fn curve(&mut self, points: &[Point]) {
        let slope = |at: usize| {
            let (before, after) =
                (points[at.saturating_sub(1)], points[(at + 1).min(points.len() - 1)]);
            // It is level where the line turns, so that the line does not swing out.
            let turns = (points[at].1 - before.1) * (after.1 - points[at].1) <= 0.0
                && 0 < at
                && at + 1 < points.len();
            if turns || after.0 == before.0 {
                0.0
            } else {
                (after.1 - before.1) / (after.0 - before.0)
            }
        };
        let mut path = format!("M{:.1} {:.1}", points[0].0, points[0].1);
        for (at, pair) in points.windows(2).enumerate() {
            let ((x0, y0), (x1, y1), third) = (pair[0], pair[1], (pair[1].0 - pair[0].0) / 3.0);
            let (leaving, arriving) = (y0 + third * slope(at), y1 - third * slope(at + 1));
            path += &format!(
                "C{:.1} {leaving:.1} {:.1} {arriving:.1} {x1:.1} {y1:.1}",
                x0 + third,
                x1 - third
            );
            self.cover(pair[1], (0.0, 0.0));
        }
        self.lines += &format!("<path class=\"arrow\" d=\"{path}\"/>\n");
    }

    fn text(&mut self, lines: &[String], (x, y): Point, class: &str) {
        let (width, height) = size(lines);
        for (row, line) in lines.iter().enumerate().filter(|(_, line)| !line.is_empty()) {
            let text = line.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
            let baseline = y - height / 2.0 + LINE * (row as f64 + 0.78);
            self.words += &format!(
                "<text class=\"{class}\" x=\"{x:.1}\" y=\"{baseline:.1}\">{text}</text>\n"
            );
            self.cover((x, y), (width / 2.0, height / 2.0));
        }
    }

    fn shape(&mut self, shape: &Shape) {
        let ((x, y), class) = (shape.centre, if shape.rings == 2 { "accepting" } else { "state" });
        for inset in [0.0, 4.0].into_iter().take(shape.rings) {
            let (rx, ry) = (shape.radii.0 - inset, shape.radii.1 - inset);
            self.lines += &format!(
                "<ellipse class=\"{class}\" cx=\"{x:.1}\" cy=\"{y:.1}\" rx=\"{rx:.1}\" ry=\"{ry:.1}\"/>\n"
            );
        }
        self.cover(shape.centre, shape.radii);
        self.text(&shape.lines, shape.centre, "name");
        if let Some(lines) = shape.own_loop {
            let (foot, top) = (
                shape.edge_towards((x + 20.0, y - 2.0 * shape.radii.1)).1,
                y - shape.radii.1 - LOOP,
            );
            let (left, right, bend) = (x - 10.0, x + 10.0, top - LOOP / 4.0);
            let path = format!(
                "M{left:.1} {foot:.1}C{:.1} {bend:.1} {:.1} {bend:.1} {right:.1} {foot:.1}",
                x - 26.0,
                x + 26.0
            );
            self.lines += &format!("<path class=\"arrow\" d=\"{path}\"/>\n");
            self.text(lines, (x, top - size(lines).1 / 2.0), "label");
        }
    }

    fn finish(self) -> String {
        let [low, high] = self.bounds.unwrap_or_default();
        let (x, y, width, height) = (
            low.0 - MARGIN,
            low.1 - MARGIN,
            high.0 - low.0 + 2.0 * MARGIN,
            high.1 - low.1 + 2.0 * MARGIN,
        );
        format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="{x:.0} {y:.0} {width:.0} {height:.0}" width="{width:.0}" height="{height:.0}">
<style>
text {{ font: 13px "DejaVu Sans Mono", Menlo, Consolas, monospace; text-anchor: middle; white-space: pre }}
.label {{ fill: #1a4f9c; stroke: #fff; stroke-width: 5; stroke-linejoin: round; paint-order: stroke }}
.arrow {{ fill: none; stroke: #444; marker-end: url(#head) }}
.state {{ fill: #f6f8fa; stroke: #222 }}
.accepting {{ fill: #e3f6e5; stroke: #222 }}
</style>
<marker id="head" markerWidth="9" markerHeight="8" refX="9" refY="4" orient="auto"><path d="M0 0L9 4L0 8z" fill="#444"/></marker>
<rect x="{x:.0}" y="{y:.0}" width="{width:.0}" height="{height:.0}" fill="#fff"/>
{}{}</svg>
"##,
            self.lines, self.words
        )
    }
}
