//! Colours for clusters, in plots and in DOT.

/// Colours that a search has put far apart: any two differ by about 17 or more in CIEDE2000, where 2
/// is just noticeable. After the first six, each is the furthest from those before it.
#[rustfmt::skip]
const DISTINCT: [&str; 24] = [
    "#6699ee", "#ee9933", "#55bb55", "#ee6677", "#bb88ee", "#eedd55", "#55ffff", "#009988",
    "#997766", "#ffbbaa", "#99bbbb", "#dd44aa", "#ccbb99", "#00ffbb", "#ccccff", "#ffaadd",
    "#668800", "#0088aa", "#887799", "#cceeaa", "#dd6633", "#00ccff", "#889977", "#aa8800",
];

/// Returns a colour as `#rrggbb`, which is light enough for black text. Past the distinct colours,
/// hues step by the golden angle, so that at least colours with nearby indices look different.
pub fn colour(index: usize) -> String {
    if let Some(&colour) = DISTINCT.get(index) {
        return colour.into();
    }
    let hue = (210.0 + index as f64 * 137.508) % 360.0;
    let lightness = [0.62, 0.62, 0.62, 0.74, 0.74, 0.5, 0.5][index % 7];
    let channel = |phase: f64| {
        let sector: f64 = (phase + hue / 30.0) % 12.0;
        let swing = 0.62 * f64::min(lightness, 1.0 - lightness);
        (255.0 * (lightness - swing * (sector - 3.0).min(9.0 - sector).clamp(-1.0, 1.0))).round()
            as u8
    };
    format!("#{:02x}{:02x}{:02x}", channel(0.0), channel(8.0), channel(4.0))
}
