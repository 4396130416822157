//! Measures the distances in pictures of random automata.

use fastrand::Rng;

use super::canvas::{Point, text_size};
use super::layout::{Layout, Route};
use crate::picture::{Node, Picture, Style};

fn random_picture(rng: &mut Rng) -> Picture {
    let count = rng.usize(1..8);
    let mut picture = Picture { starts: vec![(String::new(), 0)], ..Picture::default() };
    for from in 0..count {
        picture.nodes.push(Node { name: "q".repeat(rng.usize(1..12)), ..Node::default() });
        for _ in 0..rng.usize(..5) {
            picture.add_arrow(from, rng.usize(..count), &"a".repeat(rng.usize(1..9)));
        }
    }
    picture
}

/// The height of a route at `x`, if it gets there.
fn height(route: &Route, x: f64) -> Option<f64> {
    let pair = route.points.windows(2).find(|pair| (pair[0].x <= x) != (pair[1].x <= x))?;
    let part = (x - pair[0].x) / (pair[1].x - pair[0].x);
    Some(pair[0].y + (pair[1].y - pair[0].y) * part * part * (3.0 - 2.0 * part))
}

fn for_random_layouts(check: impl Fn(&Layout, u64)) {
    for seed in 0..60 {
        check(&Layout::new(&random_picture(&mut Rng::with_seed(seed))), seed);
    }
}

fn across(centre: Point, half_width: f64) -> impl Iterator<Item = f64> {
    (-10..=10).map(move |step| centre.x + half_width * f64::from(step) / 10.0)
}

#[test]
fn a_label_is_just_above_its_own_arrow_and_far_from_any_other() {
    for_random_layouts(|layout, seed| {
        for (own, route) in layout.routes.iter().enumerate().skip(1) {
            let size = text_size(route.label);
            for x in across(route.label_centre, size.x / 2.0) {
                for (number, other) in layout.routes.iter().enumerate() {
                    let distance = height(other, x)
                        .map_or(f64::MAX, |y| (y - route.label_centre.y).abs() - size.y / 2.0);
                    let is_right = if number == own { distance < 3.0 } else { distance > 12.0 };
                    assert!(is_right, "seed {seed}: {distance}");
                }
            }
        }
    });
}

#[test]
fn two_arrows_cross_or_stay_apart() {
    for_random_layouts(|layout, seed| {
        // Between two corners, the distance of two arrows changes in one direction only.
        for (own, route) in layout.routes.iter().enumerate() {
            for corner in &route.points {
                for other in layout.routes.iter().take(own).chain(&layout.routes[own + 1..]) {
                    let distance =
                        height(other, corner.x).map_or(f64::MAX, |y| (y - corner.y).abs());
                    assert!(distance > 10.0, "seed {seed}: {distance}");
                }
            }
        }
    });
}

#[test]
fn no_arrow_goes_through_a_state() {
    for_random_layouts(|layout, seed| {
        for shape in &layout.shapes {
            for x in across(shape.centre, shape.radii.x) {
                for y in layout.routes.iter().filter_map(|route| height(route, x)) {
                    let from_centre = ((x - shape.centre.x) / shape.radii.x)
                        .hypot((y - shape.centre.y) / shape.radii.y);
                    assert!(from_centre > 0.999, "seed {seed}");
                }
            }
        }
    });
}

#[test]
fn a_picture_with_many_long_arrows_is_refused_before_it_is_laid_out() {
    let mut picture = Picture { nodes: vec![Node::default(); 200], ..Picture::default() };
    for from in 0..199 {
        picture.add_arrow(from, from + 1, "a");
        picture.add_arrow(from, 0, "b");
    }
    assert_eq!(picture.arrow_length(), 199 + (0..199).sum::<usize>());
    assert!(picture.draw(Style::Svg).unwrap_err().message.contains("long arrows"));
}
