//! One HTML page that needs no network. Its script, in assets/, draws the data that is embedded here.

const STYLES: [&str; 2] =
    [include_str!("../../../assets/leaflet/leaflet.css"), include_str!("../../../assets/report.css")];
const SCRIPTS: [&str; 13] = [
    include_str!("../../../assets/leaflet/leaflet.js"),
    include_str!("../../../assets/elements.js"),
    include_str!("../../../assets/figures.js"),
    include_str!("../../../assets/tables.js"),
    include_str!("../../../assets/streets.js"),
    include_str!("../../../assets/scene.js"),
    include_str!("../../../assets/labels.js"),
    include_str!("../../../assets/map.js"),
    include_str!("../../../assets/panel.js"),
    include_str!("../../../assets/charts.js"),
    include_str!("../../../assets/trips.js"),
    include_str!("../../../assets/plan.js"),
    include_str!("../../../assets/report.js"),
];
const LEAFLET_LICENCE: &str = include_str!("../../../assets/leaflet/LICENSE");
const DATA_TAG: &str = "<script type=\"application/json\" id=\"data\">";

/// The page around its data.
pub fn framed(data: &str) -> String {
    let scripts: String = SCRIPTS.iter().map(|script| ["<script>", script, "</script>\n"].concat()).collect();
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <link rel=\"icon\" href=\"data:,\">\n<title>wasteopt</title>\n<!-- The map is drawn by Leaflet.\n{}-->\n<style>{}</style>\n</head>\n<body>\n\
         <main id=\"page\"><noscript>This page needs JavaScript. The same result is in result.json.</noscript></main>\n\
         {DATA_TAG}{data}</script>\n{scripts}</body>\n</html>\n",
        LEAFLET_LICENCE,
        STYLES.concat(),
    )
}

/// What a page has around its data, if it is a page of this kind.
pub fn without_data(page: &str) -> Option<String> {
    let (before, rest) = page.split_once(DATA_TAG)?;
    Some([before, DATA_TAG, &rest[rest.find('<')?..]].concat())
}
