//! Draws an automaton as SVG.
//!
//! Each state is a group with its number in `data-state`, and each arrow a group with `data-from`
//! and `data-to`, so that a web page can light them up.

mod canvas;
mod layout;
#[cfg(test)]
mod tests;
mod tree;

pub use canvas::escape_xml;
use canvas::{Canvas, Point, text_size};
use layout::{LOOP_HEIGHT, Layout, Route, Shape, ShapeKind};
pub use tree::forest_as_svg;

use super::graph::Picture;

/// The distance between the two rings of an accepting state.
const RING_GAP: f64 = 4.0;

pub fn svg(picture: &Picture) -> String {
    let layout = Layout::new(picture);
    let mut canvas = Canvas::default();
    for route in &layout.routes {
        if layout.shapes[route.from].kind == ShapeKind::Start {
            canvas.open_group(&format!(r#"class="start" data-to="{}""#, route.to));
        } else {
            canvas.open_group(&edge_attributes(route.from, route.to));
        }
        draw_route(&mut canvas, route);
        canvas.close_group();
    }
    for (number, shape) in layout.shapes.iter().enumerate() {
        if let Some(label) = shape.loop_label {
            canvas.open_group(&edge_attributes(number, number));
            draw_loop(&mut canvas, shape, label);
            canvas.close_group();
        }
        if shape.kind == ShapeKind::Start {
            canvas.text(&shape.lines, shape.centre, "name");
        } else {
            canvas.open_group(&format!(r#"class="node" data-state="{number}""#));
            draw_state(&mut canvas, shape);
            canvas.close_group();
        }
    }
    canvas.finish()
}

fn edge_attributes(from: usize, to: usize) -> String {
    format!(r#"class="edge" data-from="{from}" data-to="{to}""#)
}

fn draw_route(canvas: &mut Canvas, route: &Route) {
    let mut path = format!("M{}", route.points[0]);
    for pair in route.points.windows(2) {
        let [before, after] = [pair[0], pair[1]];
        if before.y == after.y {
            path += &format!("H{:.1}", after.x);
        } else {
            // The curve is level at both ends, so that it meets the straight parts smoothly.
            let third = (after.x - before.x) / 3.0;
            let leaving = Point { x: before.x + third, y: before.y };
            let arriving = Point { x: after.x - third, y: after.y };
            path += &format!("C{leaving} {arriving} {after}");
        }
        canvas.cover(after, Point::default());
    }
    // The band of background breaks an earlier arrow where this one crosses it.
    canvas.path(&path, "band");
    canvas.path(&path, "arrow");
    canvas.text(route.label, route.label_centre, "label");
}

fn draw_loop(canvas: &mut Canvas, shape: &Shape, label: &[String]) {
    const HALF_STANCE: f64 = 7.0;
    const BULGE: f64 = 22.0;
    let Point { x, y } = shape.centre;
    let foot = y - shape.radii.y * (1.0 - (HALF_STANCE / shape.radii.x).powi(2)).sqrt();
    let top = y - shape.radii.y - LOOP_HEIGHT;
    // A cubic curve rises three quarters of the way to its control points.
    let bend = foot + (top - foot) / 0.75;
    let points = [(-HALF_STANCE, foot), (-BULGE, bend), (BULGE, bend), (HALF_STANCE, foot)];
    let [start, left, right, end] = points.map(|(offset, y)| Point { x: x + offset, y });
    canvas.path(&format!("M{start}C{left} {right} {end}"), "arrow");
    canvas.text(label, Point { x, y: top - 2.0 - text_size(label).y / 2.0 }, "label");
}

fn draw_state(canvas: &mut Canvas, shape: &Shape) {
    if shape.kind == ShapeKind::Accepting {
        let inner = Point { x: shape.radii.x - RING_GAP, y: shape.radii.y - RING_GAP };
        canvas.ellipse(shape.centre, shape.radii, "accepting");
        canvas.ellipse(shape.centre, inner, "accepting");
    } else {
        canvas.ellipse(shape.centre, shape.radii, "state");
    }
    canvas.text(&shape.lines, shape.centre, "name");
}
