//! Picks parts out of well-known text. It serves where the projection library refuses the whole.

pub const HORIZONTAL: [&str; 7] = [
    "PROJCS", "PROJCRS", "LOCAL_CS", "ENGCRS", "GEOGCS", "GEOGCRS", "GEODCRS",
];
const VERTICAL: [&str; 3] = ["VERT_CS", "VERTCS", "VERTCRS"];
const UNITS: [&str; 2] = ["UNIT", "LENGTHUNIT"];
/// Real definitions take a few thousand bytes, and the library's parser recurses for each bracket.
const MAX_BYTES: usize = 100_000;
const MAX_BRACKETS: usize = 500;

/// The projection library writes the first of each pair, and GDAL and PROJ know only the second.
const GDAL_SPELLINGS: [(&str, &str); 6] = [
    (
        "Hotine_Oblique_Mercator_Variant_B",
        "Hotine_Oblique_Mercator_Azimuth_Center",
    ),
    ("latitude_of_projection_center", "latitude_of_center"),
    ("longitude_of_projection_center", "longitude_of_center"),
    ("easting_at_projection_center", "false_easting"),
    ("northing_at_projection_center", "false_northing"),
    ("Albers_Equal_Area", "Albers_Conic_Equal_Area"),
];

pub fn in_gdal_spelling(text: String) -> String {
    let respelled = |text: String, (own, theirs): &(&str, &str)| {
        text.replace(&format!("[\"{own}\""), &format!("[\"{theirs}\""))
    };
    GDAL_SPELLINGS.iter().fold(text, respelled)
}

pub fn is_wkt(text: &str) -> bool {
    let is_keyword = |(start, _): (&str, &str)| {
        let mut letters = start.trim().chars();
        !start.is_empty() && letters.all(|c| c.is_ascii_alphabetic() || c == '_')
    };
    text.split_once('[').is_some_and(is_keyword)
}

pub fn is_of_usual_size(text: &str) -> bool {
    text.len() <= MAX_BYTES && text.matches(['[', '(', '{']).count() <= MAX_BRACKETS
}

/// Returns the first node of the first of these keywords that the text has, with its keyword and its brackets.
pub fn node<'a>(text: &'a str, keywords: &[&str]) -> Option<&'a str> {
    keywords
        .iter()
        .find_map(|keyword| nodes(text, keyword).next())
}

fn nodes<'a>(text: &'a str, keyword: &str) -> impl Iterator<Item = &'a str> {
    let starts_a_node = move |at: &usize| {
        let is_inside_word = text[..*at].ends_with(|c: char| c.is_alphabetic() || c == '_');
        !is_inside_word && text[at + keyword.len()..].trim_start().starts_with('[')
    };
    let starts = text.match_indices(keyword).map(|(at, _)| at);
    starts
        .filter(starts_a_node)
        .filter_map(|at| up_to_closing_bracket(&text[at..]))
}

fn up_to_closing_bracket(text: &str) -> Option<&str> {
    let mut depth = 0;
    let mut is_quoted = false;
    for (at, c) in text.char_indices() {
        match c {
            '"' => is_quoted = !is_quoted,
            '[' if !is_quoted => depth += 1,
            ']' if !is_quoted && depth == 1 => return Some(&text[..=at]),
            ']' if !is_quoted => depth -= 1,
            _ => {}
        }
    }
    None
}

pub fn name(node: &str) -> &str {
    node.split('"').nth(1).unwrap_or_default()
}

/// Returns the value that follows a node's name.
fn value(node: &str) -> Option<&str> {
    let after_name = node.splitn(3, '"').nth(2)?;
    let value = after_name.split([',', ']']).nth(1)?;
    Some(value.trim().trim_matches('"'))
}

/// Returns the name in lower case, without spaces or underscores.
pub fn plain(name: &str) -> String {
    name.replace(['_', ' '], "").to_lowercase()
}

/// Returns the value of a projection's parameter. `names` must be spelled as [`plain`] gives them.
pub fn parameter(node: &str, names: &[&str]) -> Option<f64> {
    let is_it = |own: &&str| names.contains(&plain(name(own)).as_str());
    value(nodes(node, "PARAMETER").find(is_it)?)?.parse().ok()
}

/// Returns the size of a system's unit. That is the last unit in its node, since those of its parts come before.
pub fn unit_m(node: &str) -> Option<f64> {
    let units = UNITS.iter().flat_map(|keyword| nodes(node, keyword));
    let size = value(units.last()?)?.parse().ok();
    size.filter(|size| (1e-4..1e4).contains(size))
}

pub fn vertical_unit_m(text: &str) -> Option<f64> {
    unit_m(node(text, &VERTICAL)?)
}

/// Returns the node's own EPSG code, which is the one that closes it.
pub fn epsg_code(node: &str) -> Option<u32> {
    let inside = node.strip_suffix(']')?.trim_end();
    let tags = ["AUTHORITY", "ID"].map(|keyword| nodes(inside, keyword).last());
    let is_own = |tag: &&str| inside.ends_with(tag) && name(tag).eq_ignore_ascii_case("epsg");
    value(tags.into_iter().flatten().find(is_own)?)?
        .parse()
        .ok()
}
