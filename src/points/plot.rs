//! Draws clusters as SVG.

use std::fmt::{self, Write};

use super::Points;
use super::projection::Projection;
use super::set::PointSet;
use crate::io::number::float_text;
use crate::palette::colour;
use crate::random::Random;
use crate::spill::Array;

/// With more points than this, a sample is drawn. More dots would only enlarge the file.
const MOST_POINTS: usize = 5000;

const SIZE: [f64; 2] = [720.0, 480.0];
/// The pixel positions of the low and high ends of each axis.
const FRAME: [[f64; 2]; 2] = [[76.0, 700.0], [424.0, 40.0]];

/// The range of values along one side of the frame.
struct Axis {
    low: f64,
    high: f64,
    pixels: [f64; 2],
}

impl Axis {
    fn spanning(values: impl Iterator<Item = f64>, pixels: [f64; 2]) -> Self {
        let (low, high) =
            values.fold((f64::MAX, f64::MIN), |(low, high), it| (low.min(it), high.max(it)));
        let (low, high) = if low <= high { (low, high) } else { (0.0, 0.0) };
        let is_flat = high - low <= (1e-12 * high.abs()).max(1e-300);
        let margin = if is_flat { high.abs().max(1.0) / 2.0 } else { 0.05 * (high - low) };
        Self { low: low - margin, high: high + margin, pixels }
    }

    fn pixel(&self, value: f64) -> f64 {
        self.pixels[0]
            + (value - self.low) / (self.high - self.low) * (self.pixels[1] - self.pixels[0])
    }

    /// Returns about six round values.
    fn ticks(&self) -> impl Iterator<Item = f64> {
        let rough = (self.high - self.low) / 8.0;
        let exponent = rough.log10().floor() as i32;
        // Parsing the decimal text gives exactly 0.3, where 3 × 0.1 would not.
        let value = move |digits: i64| format!("{digits}e{exponent}").parse().unwrap_or(0.0);
        let step = [1, 2, 5].into_iter().find(|&step| value(step) >= rough).unwrap_or(10);
        let [first, last] = [(self.low / value(step)).ceil(), (self.high / value(step)).floor()];
        (first as i64..=last as i64).map(move |index| value(index * step))
    }
}

/// The picture of the points in their `clusters`, and of the centres.
pub fn svg(
    points: &PointSet,
    names: &[Vec<u8>],
    clusters: &Array<u32>,
    centres: &Points,
    seed: u64,
) -> Result<String, fmt::Error> {
    let mut shown: Vec<_> = Random::new(seed).shuffled(points.len()).take(MOST_POINTS).collect();
    shown.sort_unstable();
    let sample = points.select(shown.iter().copied());
    let projection = Projection::new(if sample.is_empty() { centres } else { &sample });
    let [dots, marks] =
        [&sample, centres].map(|all| all.iter().map(|it| projection.apply(it)).collect::<Vec<_>>());
    let axes = [0, 1]
        .map(|side| Axis::spanning(dots.iter().chain(&marks).map(|it| it[side]), FRAME[side]));
    let labels = [0, 1].map(|side| match (projection.explained, names.get(side)) {
        (Some(shares), _) => {
            format!("principal component {} ({:.0}% of variance)", side + 1, 100.0 * shares[side])
        }
        (None, _) if side >= centres.dimensions() => String::new(),
        (None, Some(name)) => text(name),
        (None, None) => format!("coordinate {}", side + 1),
    });

    let ([width, height], mut svg) = (SIZE, String::new());
    writeln!(
        svg,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="12" text-anchor="middle">"#
    )?;
    writeln!(svg, r#"<rect width="{width}" height="{height}" fill="white"/>"#)?;
    let sampled = if shown.len() < points.len() {
        format!(", {} of them shown", shown.len())
    } else {
        String::new()
    };
    writeln!(
        svg,
        r#"<text x="{}" y="25" font-size="14">{} clusters of {} points{sampled}</text>"#,
        width / 2.0,
        centres.len(),
        points.len()
    )?;
    frame(&mut svg, &axes, &labels)?;
    for (&index, [x, y]) in shown.iter().zip(dots) {
        let fill = colour(clusters.window(index..index + 1)[0] as usize);
        let (x, y) = (axes[0].pixel(x), axes[1].pixel(y));
        writeln!(
            svg,
            r#"<circle cx="{x:.1}" cy="{y:.1}" r="3" fill="{fill}" fill-opacity="0.75"/>"#
        )?;
    }
    for (cluster, [x, y]) in marks.into_iter().enumerate() {
        let (x, y, fill) = (axes[0].pixel(x), axes[1].pixel(y), colour(cluster));
        writeln!(
            svg,
            r#"<path class="centre" d="M{x:.1} {y:.1}m0 -11l11 11l-11 11l-11 -11z" fill="{fill}" stroke="black" stroke-width="1.5"/>"#
        )?;
        writeln!(svg, r#"<text x="{x:.1}" y="{:.1}" font-size="10">{cluster}</text>"#, y + 3.5)?;
    }
    Ok(svg + "</svg>\n")
}

fn frame(svg: &mut String, [across, up]: &[Axis; 2], labels: &[String; 2]) -> fmt::Result {
    let [[left, right], [bottom, top]] = FRAME;
    for tick in across.ticks() {
        let (x, label) = (across.pixel(tick), float_text(tick));
        writeln!(
            svg,
            r##"<path d="M{x:.1} {top}V{bottom}" stroke="#e8e8e8"/><text x="{x:.1}" y="{}">{label}</text>"##,
            bottom + 18.0
        )?;
    }
    for tick in up.ticks().filter(|_| !labels[1].is_empty()) {
        let (y, label) = (up.pixel(tick), float_text(tick));
        writeln!(
            svg,
            r##"<path d="M{left} {y:.1}H{right}" stroke="#e8e8e8"/><text x="{}" y="{:.1}" text-anchor="end">{label}</text>"##,
            left - 6.0,
            y + 4.0
        )?;
    }
    writeln!(svg, r##"<path d="M{left} {top}V{bottom}H{right}" fill="none" stroke="#444"/>"##)?;
    writeln!(
        svg,
        r#"<text x="{}" y="{}">{}</text>"#,
        left.midpoint(right),
        bottom + 42.0,
        labels[0]
    )?;
    writeln!(
        svg,
        r#"<text transform="translate(18 {}) rotate(-90)">{}</text>"#,
        top.midpoint(bottom),
        labels[1]
    )
}

/// Escapes a user's text for XML. Control characters, which XML cannot hold, become spaces.
fn text(name: &[u8]) -> String {
    let is_unwritable =
        |character: char| character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}');
    let printable = String::from_utf8_lossy(name).replace(is_unwritable, " ");
    printable.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
