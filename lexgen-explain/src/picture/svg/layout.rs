//! Places the states of a picture, and routes its arrows.
//!
//! `dagre` puts the states and the labels in columns (Sugiyama, Tagawa and Toda, 1981), and gives
//! each arrow a lane of its own in every column that it passes. An arrow is level within a column,
//! and bends only between two. So a label is right above its own arrow, and no other comes near it.
//! Each end of an arrow has a place of its own on its state, so that no two arrows seem to join.

use dagre::graph::{Graph, GraphOptions};
use dagre::layout::types::LabelPos;
use dagre::{EdgeLabel, LayoutOptions, NodeLabel, RankDir};

use super::canvas::{LINE_HEIGHT, Point, text_size};
use crate::picture::graph::Picture;

/// How far a state's loop rises above it.
pub const LOOP_HEIGHT: f64 = 22.0;
/// The least distance between two arrows that run side by side.
const LANE: f64 = 11.0;
/// The part of a state's height in which arrows meet it. The top is left for its loop.
const ATTACHING_PART: f64 = 0.6;
const MIN_RADIUS: f64 = 20.0;
/// A state that grows for its arrows stays round up to this radius, and then only grows taller.
const MAX_CIRCLE_RADIUS: f64 = 60.0;
/// The room that is kept free above a label.
const LABEL_CLEARANCE: f64 = 6.0;
/// The level part of an arrow beside a state, which has room for the arrowhead.
const LEVEL_END: f64 = 8.0;
/// The distance between two columns is at least this, and grows with the climb of the arrows there.
const MIN_GAP: f64 = 10.0;
const GAP_PER_CLIMB: f64 = 0.7;

pub struct Layout<'a> {
    /// The picture's nodes in their order, and then its starts.
    pub shapes: Vec<Shape<'a>>,
    /// The arrows that are not loops.
    pub routes: Vec<Route<'a>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ShapeKind {
    /// The text, if any, from which the arrow to a start state comes.
    Start,
    State,
    Accepting,
}

/// An ellipse with text in it.
pub struct Shape<'a> {
    pub kind: ShapeKind,
    pub lines: Vec<String>,
    pub loop_label: Option<&'a [String]>,
    pub centre: Point,
    pub radii: Point,
}

/// An arrow from one shape to another.
pub struct Route<'a> {
    pub from: usize,
    pub to: usize,
    pub label: &'a [String],
    pub label_centre: Point,
    /// Its corners, from the edge of one shape to the edge of the other.
    pub points: Vec<Point>,
}

/// Where an arrow passes through a column. The first and the last of an arrow are at its shapes.
#[derive(Clone, Copy)]
struct Lane {
    column: usize,
    y: f64,
}

/// The horizontal extent of the shapes and the labels that stand above each other.
#[derive(Clone, Copy, Default)]
struct Column {
    centre: f64,
    half_width: f64,
}

/// What `dagre` has decided, with its horizontal positions turned into the numbers of columns.
struct Grid {
    column_count: usize,
    /// For each shape, its column and its centre.
    shapes: Vec<Lane>,
    /// For each route, its lanes in order.
    lanes: Vec<Vec<Lane>>,
    /// For each route, the lane that has its label.
    labels: Vec<Lane>,
}

impl<'a> Shape<'a> {
    fn new(kind: ShapeKind, lines: Vec<String>) -> Shape<'a> {
        let text = text_size(&lines);
        let radii = match kind {
            ShapeKind::Start => Point { x: text.x / 2.0 + 4.0, y: LINE_HEIGHT },
            ShapeKind::State | ShapeKind::Accepting => Point {
                x: (0.62 * text.x + 9.0).max(MIN_RADIUS),
                y: (0.7 * text.y + 8.0).max(MIN_RADIUS),
            },
        };
        Shape { kind, lines, loop_label: None, centre: Point::default(), radii }
    }

    /// Returns the vertical radius that the shape needs if `count` arrows meet one of its sides.
    fn radius_for(&self, count: usize) -> f64 {
        self.radii.y.max(LANE * count.saturating_sub(1) as f64 / (2.0 * ATTACHING_PART))
    }

    fn half_width(&self) -> f64 {
        let label_width = self.loop_label.map_or(0.0, |label| text_size(label).x);
        self.radii.x.max(label_width / 2.0) + LEVEL_END
    }

    /// Returns the point of the ellipse at the height `y`, on the side that `direction` is the sign of.
    fn edge_at(&self, y: f64, direction: f64) -> Point {
        let height = (y - self.centre.y) / self.radii.y;
        Point { x: self.centre.x + direction * self.radii.x * (1.0 - height * height).sqrt(), y }
    }
}

impl<'a> Layout<'a> {
    pub fn new(picture: &'a Picture) -> Layout<'a> {
        let mut layout = Layout::unplaced(picture);
        let mut grid = layout.grid();
        layout.spread_ends(&mut grid);
        let columns = layout.columns(&grid);
        for (shape, place) in layout.shapes.iter_mut().zip(&grid.shapes) {
            shape.centre = Point { x: columns[place.column].centre, y: place.y };
        }
        for (number, route) in layout.routes.iter_mut().enumerate() {
            let ends = [&layout.shapes[route.from], &layout.shapes[route.to]];
            route.points = corners(&grid.lanes[number], &columns, ends);
            let Lane { column, y } = grid.labels[number];
            let y = y - 2.0 - text_size(route.label).y / 2.0;
            route.label_centre = Point { x: columns[column].centre, y };
        }
        layout
    }

    fn unplaced(picture: &'a Picture) -> Layout<'a> {
        let mut shapes = Vec::new();
        for node in &picture.nodes {
            let kind = if node.accepts.is_some() { ShapeKind::Accepting } else { ShapeKind::State };
            shapes.push(Shape::new(kind, node.lines()));
        }
        let route = |from, to, label| Route {
            from,
            to,
            label,
            label_centre: Point::default(),
            points: Vec::new(),
        };
        let mut routes = Vec::new();
        for (label, start) in &picture.starts {
            routes.push(route(shapes.len(), *start, &[][..]));
            shapes.push(Shape::new(ShapeKind::Start, vec![label.clone()]));
        }
        for arrow in &picture.arrows {
            if arrow.from == arrow.to {
                shapes[arrow.from].loop_label = Some(&arrow.lines);
            } else {
                routes.push(route(arrow.from, arrow.to, &arrow.lines));
            }
        }
        Layout { shapes, routes }
    }

    /// Returns the graph for `dagre`, in which each shape and label has the height that it needs.
    fn graph(&self) -> Graph<NodeLabel, EdgeLabel> {
        let mut degrees = vec![0; self.shapes.len()];
        for route in &self.routes {
            degrees[route.from] += 1;
            degrees[route.to] += 1;
        }
        let options = GraphOptions { directed: true, multigraph: true, compound: true };
        let mut graph = Graph::with_options(options);
        // The starts go first, so that it is the arrows back to them that are turned against the flow.
        let mut order = Vec::from_iter(0..self.shapes.len());
        order.sort_by_key(|&number| self.shapes[number].kind != ShapeKind::Start);
        for number in order {
            let shape = &self.shapes[number];
            // A loop and a label are above their centre, but `dagre` keeps as much room below.
            let loop_height =
                shape.loop_label.map_or(0.0, |label| LOOP_HEIGHT + text_size(label).y);
            let height = 2.0 * (shape.radius_for(degrees[number]) + loop_height);
            let node = NodeLabel { width: 1.0, height, ..NodeLabel::default() };
            graph.set_node(node_name(number), Some(node));
        }
        for route in &self.routes {
            let height = 2.0 * (text_size(route.label).y + LABEL_CLEARANCE);
            let labelpos = LabelPos::Center;
            let edge = EdgeLabel { width: 1.0, height, labelpos, ..EdgeLabel::default() };
            graph.set_edge(node_name(route.from), node_name(route.to), Some(edge), None);
        }
        graph
    }

    fn grid(&self) -> Grid {
        let mut graph = self.graph();
        let options = LayoutOptions {
            rankdir: RankDir::LR,
            nodesep: 18.0,
            edgesep: 2.0 * LANE,
            ..LayoutOptions::default()
        };
        dagre::layout(&mut graph, Some(options));

        let point = |x: Option<f64>, y: Option<f64>| Point {
            x: x.unwrap_or_default().round(),
            y: y.unwrap_or_default(),
        };
        let mut centres = Vec::new();
        for number in 0..self.shapes.len() {
            let node = graph.node(&node_name(number));
            centres.push(node.map(|node| point(node.x, node.y)).unwrap_or_default());
        }
        let mut paths = Vec::new();
        let mut labels = Vec::new();
        for route in &self.routes {
            let edge = graph.edge(&node_name(route.from), &node_name(route.to), None);
            let edge = edge.cloned().unwrap_or_default();
            // The first and the last point are on the shapes, whose centres take their place.
            let inner = edge.points.iter().take(edge.points.len().saturating_sub(1)).skip(1);
            let mut path = vec![centres[route.from]];
            path.extend(inner.map(|inner| point(Some(inner.x), Some(inner.y))));
            path.push(centres[route.to]);
            paths.push(path);
            labels.push(point(edge.x, edge.y));
        }

        let points = centres.iter().chain(paths.iter().flatten()).chain(&labels);
        let mut positions = Vec::from_iter(points.map(|point| point.x));
        positions.sort_by(f64::total_cmp);
        positions.dedup();
        let lane = |point: &Point| Lane {
            column: positions.partition_point(|&x| x < point.x),
            y: point.y,
        };
        Grid {
            column_count: positions.len(),
            shapes: centres.iter().map(lane).collect(),
            lanes: paths.iter().map(|path| path.iter().map(lane).collect()).collect(),
            labels: labels.iter().map(lane).collect(),
        }
    }

    /// Moves apart the ends of the arrows on each side of each shape, and makes the shape as tall as
    /// that takes. The ends keep the order of the lanes next to them, so that they do not cross.
    fn spread_ends(&mut self, grid: &mut Grid) {
        struct End {
            shape: usize,
            is_on_right: bool,
            next_y: f64,
            route: usize,
            /// The index of the end among the route's lanes.
            lane: usize,
        }
        let mut ends = Vec::new();
        for (number, (route, lanes)) in self.routes.iter().zip(&grid.lanes).enumerate() {
            let last = lanes.len() - 1;
            for (shape, lane, next) in
                [(route.from, 0, lanes[1]), (route.to, last, lanes[last - 1])]
            {
                let is_on_right = next.column > lanes[lane].column;
                ends.push(End { shape, is_on_right, next_y: next.y, route: number, lane });
            }
        }
        let side = |end: &End| (end.shape, end.is_on_right);
        ends.sort_by(|a, b| side(a).cmp(&side(b)).then(a.next_y.total_cmp(&b.next_y)));
        for on_one_side in ends.chunk_by(|a, b| side(a) == side(b)) {
            let shape = &mut self.shapes[on_one_side[0].shape];
            shape.radii.y = shape.radius_for(on_one_side.len());
            if shape.kind != ShapeKind::Start {
                shape.radii.x = shape.radii.x.max(shape.radii.y.min(MAX_CIRCLE_RADIUS));
            }
            let middle = (on_one_side.len() - 1) as f64 / 2.0;
            for (index, end) in on_one_side.iter().enumerate() {
                grid.lanes[end.route][end.lane].y += LANE * (index as f64 - middle);
            }
        }
    }

    /// Places the columns. Steep arrows would run too close together, so a long climb gets a wide gap.
    fn columns(&self, grid: &Grid) -> Vec<Column> {
        let mut columns = vec![Column::default(); grid.column_count];
        for (shape, place) in self.shapes.iter().zip(&grid.shapes) {
            let column = &mut columns[place.column];
            column.half_width = column.half_width.max(shape.half_width());
        }
        for (route, place) in self.routes.iter().zip(&grid.labels) {
            let column = &mut columns[place.column];
            column.half_width = column.half_width.max(text_size(route.label).x / 2.0 + 2.0);
        }
        let mut gaps_after = vec![MIN_GAP; grid.column_count];
        for pair in grid.lanes.iter().flat_map(|lanes| lanes.windows(2)) {
            let gap = &mut gaps_after[pair[0].column.min(pair[1].column)];
            let climb = (pair[0].y - pair[1].y).abs();
            *gap = gap.max(MIN_GAP + GAP_PER_CLIMB * climb);
        }
        let mut left = 0.0;
        for (column, gap) in columns.iter_mut().zip(gaps_after) {
            column.centre = left + column.half_width;
            left = column.centre + column.half_width + gap;
        }
        columns
    }
}

fn node_name(number: usize) -> String {
    format!("n{number}")
}

/// Returns where an arrow enters and leaves each of its lanes.
fn corners(lanes: &[Lane], columns: &[Column], [from, to]: [&Shape; 2]) -> Vec<Point> {
    let last = lanes.len() - 1;
    let direction = if lanes[0].column < lanes[last].column { 1.0 } else { -1.0 };
    let mut points = Vec::new();
    for &Lane { column, y } in lanes {
        let Column { centre, half_width } = columns[column];
        points.push(Point { x: centre - direction * half_width, y });
        points.push(Point { x: centre + direction * half_width, y });
    }
    points[0] = from.edge_at(lanes[0].y, direction);
    points[2 * last + 1] = to.edge_at(lanes[last].y, -direction);
    points
}
