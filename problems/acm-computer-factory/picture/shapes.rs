//! The pieces of SVG that a picture is made of. Sizes are in pixels.

use acm_computer_factory_tools::{Load, Machine};

use super::words::Tone;

pub const BOX_WIDTH: f64 = 220.0;
pub const BOX_HEIGHT: f64 = 24.0;

pub const STYLE: &str = "\
    text { font: 12px monospace; fill: #1d232b } .title { font: bold 17px sans-serif }
    .faint { fill: #5c6673 } .machine { fill: #f4f6f8; stroke: #9aa5b1 } .solid { fill: #3b82c4 }
    .link { fill: none; stroke: #3b82c4; stroke-opacity: .5 }
    .broken .machine { fill: #fde8e8; stroke: #c62f2f; stroke-width: 2 }
    .broken .link { stroke: #c62f2f; stroke-opacity: 1 }
    .broken .solid, text.broken { fill: #c62f2f }
    .better .machine { fill: #e3f5ea; stroke: #1a7f45; stroke-width: 2 }
    .better .link { stroke: #1a7f45; stroke-opacity: 1; stroke-dasharray: 6 3 }
    .better .solid, text.better { fill: #1a7f45 }";

/// The words may quote the output, which must stay text.
pub fn text(class: &str, x: f64, y: f64, words: &str) -> String {
    let words = words
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;");
    format!("<text class='{class}' x='{x:.0}' y='{y:.0}'>{words}</text>\n")
}

/// `x` and `y` are its top left corner.
pub fn machine_box(
    tone: Tone,
    (x, y): (f64, f64),
    number: usize,
    machine: &Machine,
    load: Load,
) -> String {
    let role = match (machine.starts(), machine.finishes()) {
        (true, true) => "starts, ships",
        (true, false) => "starts",
        (false, true) => "ships",
        (false, false) => "",
    };
    let (handled, rate) = (load.handled_by(machine), machine.rate);
    let bar = (handled as f64 / rate.max(1) as f64).min(1.0) * BOX_WIDTH;
    let figure = if handled < 100_000 {
        handled.to_string()
    } else {
        format!("{:.0e}", handled as f64)
    };
    let (class, right) = (tone.class(), BOX_WIDTH - 5.0);
    format!(
        "<g class='{class}' transform='translate({x:.0} {y:.0})'>\
         <rect class='machine' width='{BOX_WIDTH}' height='{BOX_HEIGHT}' rx='3'/>\
         <rect class='solid' y='21' width='{bar:.0}' height='3'/>\
         <text x='5' y='15' style='font-weight: bold'>{number}</text>\
         <text class='faint' x='29' y='15' style='font-size: 11px'>{role}</text>\
         <text x='{right}' y='15' text-anchor='end'>{figure}/{rate}</text></g>\n"
    )
}

/// How far to the left an arc swings. A longer one goes around the shorter ones.
pub fn swing(height: f64) -> f64 {
    16.0 + 2.0 * height.abs().powf(0.68)
}

/// From the lower part of one box's left side to the upper part of another's, given their tops.
/// `share` is its rate as a part of the highest one.
pub fn arc(tone: Tone, x: f64, from: f64, to: f64, share: f64) -> String {
    let (start, end) = (from + 0.75 * BOX_HEIGHT, to + 0.25 * BOX_HEIGHT);
    // A cubic curve reaches three quarters of the way to its handles.
    let handle = x - swing(to - from) / 0.75;
    let (width, base) = (1.2 + 2.8 * share, x - 7.0);
    let class = tone.class();
    format!(
        "<g class='{class}'><path class='link' stroke-width='{width:.1}' \
         d='M{x:.0} {start:.0} C{handle:.0} {start:.0} {handle:.0} {end:.0} {base:.0} {end:.0}'/>\
         <path class='solid' d='M{x:.0} {end:.0} l-8 -4 v8 z'/></g>\n"
    )
}
