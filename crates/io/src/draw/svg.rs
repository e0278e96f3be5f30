//! The few SVG elements that the drawings use. All text passes through [`escaped`].

pub(super) const WIDTH: f64 = 900.0;
pub(super) const MARGIN: f64 = 24.0;
/// The height of the title and the line under it.
pub(super) const HEADING: f64 = 72.0;
pub(super) const INK: &str = "#1f2933";

/// Text as character data: no markup, and nothing that XML forbids.
pub(super) fn escaped(text: &str) -> String {
    let allowed =
        text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " ");
    allowed.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// About the width of a text in the default size.
pub(super) fn text_width(text: &str) -> f64 {
    let width = |letter: char| match letter {
        '\u{2e80}'.. => 13.0,
        _ if letter.is_uppercase() => 9.0,
        _ => 7.2,
    };
    text.chars().map(width).sum()
}

pub(super) struct Svg(String);

impl Svg {
    pub(super) fn new(height: f64, title: &str, subtitle: &str) -> Self {
        let mut svg = Self(format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{height:.0}\" \
             viewBox=\"0 0 {WIDTH} {height:.0}\" font-family=\"Helvetica, Arial, sans-serif\" \
             font-size=\"13\" fill=\"{INK}\">\n"
        ));
        let mut letters = title.chars();
        let title = match letters.next() {
            Some(first) if !title.starts_with("p-") => {
                first.to_uppercase().chain(letters).collect()
            }
            _ => title.to_owned(),
        };
        svg.add(format!("<title>{}</title>", escaped(&title)));
        svg.add(r##"<rect width="100%" height="100%" fill="#fff"/>"##);
        svg.text([MARGIN, 32.0], r#"font-size="19" font-weight="bold""#, &title);
        svg.text([MARGIN, 54.0], r##"font-size="14" fill="#52606d""##, subtitle);
        svg
    }

    pub(super) fn add(&mut self, markup: impl AsRef<str>) {
        self.0 += markup.as_ref();
        self.0.push('\n');
    }

    pub(super) fn text(&mut self, [x, y]: [f64; 2], style: &str, text: &str) {
        self.add(format!(r#"<text x="{x:.1}" y="{y:.1}" {style}>{}</text>"#, escaped(text)));
    }

    pub(super) fn circle(&mut self, [x, y]: [f64; 2], radius: f64, style: &str) {
        self.add(format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius:.1}" {style}/>"#));
    }

    pub(super) fn path(&mut self, steps: &str, style: &str) {
        if !steps.is_empty() {
            self.add(format!(r#"<path {style} d="{steps}"/>"#));
        }
    }

    /// Opens a group that shows only what lies in the box of this corner and size.
    pub(super) fn clip(&mut self, [x, y]: [f64; 2], [width, height]: [f64; 2]) {
        let area = format!(r#"<rect x="{x}" y="{y}" width="{width}" height="{height:.0}"/>"#);
        self.add(format!(r#"<clipPath id="area">{area}</clipPath><g clip-path="url(#area)">"#));
    }

    pub(super) fn finish(self) -> String {
        self.0 + "</svg>\n"
    }
}

/// The steps of a line through these points.
pub(super) fn through(points: impl IntoIterator<Item = [f64; 2]>) -> String {
    let step = |(at, [x, y]): (usize, [f64; 2])| {
        format!("{}{x:.1} {y:.1}", if at == 0 { 'M' } else { 'L' })
    };
    points.into_iter().enumerate().map(step).collect()
}
