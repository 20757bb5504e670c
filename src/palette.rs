//! Colours for clusters, in plots and in DOT.

/// Returns a colour as `#rrggbb`. Hues step by the golden angle, so that colours with nearby
/// indices look different. Every colour is light enough for black text.
pub fn colour(index: usize) -> String {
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
