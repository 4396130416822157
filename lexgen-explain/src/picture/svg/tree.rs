//! Draws trees from the top down. Each subtree has a strip of its own, so no two overlap.

use super::canvas::{Canvas, LINE_HEIGHT, Point, text_size};
use crate::picture::{Forest, fitted};

const LEVEL_HEIGHT: f64 = 52.0;
/// The least distance between two labels side by side.
const SPACING: f64 = 22.0;
/// The distance between two trees, beyond that.
const TREE_GAP: f64 = 40.0;

pub fn forest_as_svg(forest: &Forest) -> String {
    let parents = forest.parents();
    let labels = Vec::from_iter(forest.nodes.iter().map(|node| [fitted(&node.label)]));

    // A node comes before its children, so going backwards measures the children first.
    let mut widths = vec![0.0; labels.len()];
    let mut widths_of_children = vec![0.0; labels.len()];
    for number in (0..labels.len()).rev() {
        widths[number] = (text_size(&labels[number]).x + SPACING).max(widths_of_children[number]);
        if let Some(parent) = parents[number] {
            widths_of_children[parent] += widths[number];
        }
    }

    let mut canvas = Canvas::default();
    let mut centres: Vec<Point> = Vec::new();
    // For each node, the left edge of the strip of its next child.
    let mut next_child_at = Vec::new();
    let mut next_root_at = 0.0;
    for (number, node) in forest.nodes.iter().enumerate() {
        let left = match parents[number] {
            Some(parent) => &mut next_child_at[parent],
            None => {
                next_root_at += TREE_GAP;
                &mut next_root_at
            }
        };
        let centre = Point { x: *left + widths[number] / 2.0, y: LEVEL_HEIGHT * node.depth as f64 };
        *left += widths[number];
        next_child_at.push(centre.x - widths_of_children[number] / 2.0);
        centres.push(centre);

        canvas.open_group(r#"class="node""#);
        if let Some(parent) = parents[number] {
            let above = Point { y: centres[parent].y + 0.7 * LINE_HEIGHT, ..centres[parent] };
            let below = Point { y: centre.y - 0.7 * LINE_HEIGHT, ..centre };
            canvas.path(&format!("M{above}L{below}"), "branch");
        }
        canvas.text(&labels[number], centre, if node.is_marked { "label" } else { "name" });
        canvas.close_group();
    }
    canvas.finish()
}
