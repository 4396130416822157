//! The elements of an SVG picture, and the file around them.

use std::fmt;

use unicode_width::UnicodeWidthStr;

const LETTER_WIDTH: f64 = 7.9;
pub const LINE_HEIGHT: f64 = 16.0;
const MARGIN: f64 = 16.0;

const STYLE: &str = r##"<style>
text { font: 13px "DejaVu Sans Mono", Menlo, Consolas, monospace; text-anchor: middle; white-space: pre }
.label { fill: #1a4f9c }
.arrow { fill: none; stroke: #444; marker-end: url(#head) }
.band { fill: none; stroke: #fff; stroke-width: 6 }
.branch { stroke: #444 }
.state { fill: #f6f8fa; stroke: #222 }
.accepting { fill: #e3f6e5; stroke: #222 }
</style>
<marker id="head" markerUnits="userSpaceOnUse" markerWidth="9" markerHeight="7" refX="9" refY="3.5" orient="auto"><path d="M0 0L9 3.5L0 7z" fill="#444"/></marker>"##;

/// A place in a picture, or a width and a height. `y` grows downwards.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:.1} {:.1}", self.x, self.y)
    }
}

/// Returns the width and the height of some lines of text.
pub fn text_size(lines: &[String]) -> Point {
    let columns = lines.iter().map(|line| line.width()).max().unwrap_or(0);
    Point { x: LETTER_WIDTH * columns as f64, y: LINE_HEIGHT * lines.len() as f64 }
}

/// Escapes text for XML, both between tags and in an attribute with double quotes.
pub fn escape_xml(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

#[derive(Default)]
pub struct Canvas {
    elements: String,
    /// The top left and the bottom right corner of all that has been drawn.
    bounds: Option<[Point; 2]>,
}

impl Canvas {
    /// Makes the picture large enough for a box that extends by `radii` around `centre`.
    pub fn cover(&mut self, centre: Point, radii: Point) {
        let [low, high] = self.bounds.get_or_insert([centre; 2]);
        low.x = low.x.min(centre.x - radii.x);
        low.y = low.y.min(centre.y - radii.y);
        high.x = high.x.max(centre.x + radii.x);
        high.y = high.y.max(centre.y + radii.y);
    }

    pub fn open_group(&mut self, attributes: &str) {
        self.elements += &format!("<g {attributes}>");
    }

    pub fn close_group(&mut self) {
        self.elements += "</g>\n";
    }

    pub fn path(&mut self, commands: &str, class: &str) {
        self.elements += &format!(r#"<path class="{class}" d="{commands}"/>"#);
    }

    pub fn ellipse(&mut self, centre: Point, radii: Point, class: &str) {
        let Point { x, y } = centre;
        let Point { x: rx, y: ry } = radii;
        self.elements += &format!(
            r#"<ellipse class="{class}" cx="{x:.1}" cy="{y:.1}" rx="{rx:.1}" ry="{ry:.1}"/>"#
        );
        self.cover(centre, radii);
    }

    pub fn text(&mut self, lines: &[String], centre: Point, class: &str) {
        let size = text_size(lines);
        for (row, line) in lines.iter().enumerate().filter(|(_, line)| !line.is_empty()) {
            let x = centre.x;
            let baseline = centre.y - size.y / 2.0 + LINE_HEIGHT * (row as f64 + 0.78);
            let text = escape_xml(line);
            self.elements +=
                &format!(r#"<text class="{class}" x="{x:.1}" y="{baseline:.1}">{text}</text>"#);
            self.cover(centre, Point { x: size.x / 2.0, y: size.y / 2.0 });
        }
    }

    pub fn finish(self) -> String {
        let [low, high] = self.bounds.unwrap_or_default();
        let x = low.x - MARGIN;
        let y = low.y - MARGIN;
        let width = high.x - low.x + 2.0 * MARGIN;
        let height = high.y - low.y + 2.0 * MARGIN;
        let size = format!(r#"width="{width:.0}" height="{height:.0}""#);
        format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="{x:.0} {y:.0} {width:.0} {height:.0}" {size}>
{STYLE}
<rect x="{x:.0}" y="{y:.0}" {size} fill="#fff"/>
{}</svg>
"##,
            self.elements
        )
    }
}
