use wasteopt_base::files::gzip;
use wasteopt_base::{ErrorKind, limits};

use super::map::{Map, bypass, place, read, steps};
use crate::{Options, Roads};

#[test]
fn a_file_may_be_unsorted_packed_or_cut_at_its_edge() {
    let mut map = bypass("oneway=yes", "");
    map.way(7, &[1, 98, 6, 99], "");
    map.lines.push(r#"<way id="8" action="delete"><nd ref="4"/><nd ref="3"/><tag k="highway" v="road"/></way>"#.into());
    map.lines.reverse();
    assert_eq!(steps(&map, &Options::default()), [4.0, 6.0]);
    let packed = read(&gzip::pack(&map.text()).unwrap(), &Options::default()).unwrap();
    assert_eq!(packed.streets.stretches.len(), 6);
}

#[test]
fn a_bad_file_is_refused_with_its_line() {
    let refusal = |text: &str| read(text.as_bytes(), &Options::default()).err().unwrap().to_string();
    let text = bypass("", "").text();
    assert!(refusal(&text.replace("10.03", "east")).ends_with("line 5: `lon` must be a number, not `east`"));
    assert!(refusal(&text.replace("10.03", "NaN")).contains("node 3"));
    assert!(refusal(&text.replace("</osm>", "")).contains("cut short"));
    assert!(refusal("id,lon,lat").contains("no OpenStreetMap file"));
    let no_stop = Map::default().network(&Options::default()).stop(place(0.0, 0.0)).err().unwrap();
    assert!(no_stop.to_string().contains("no road"));
}

#[test]
fn a_file_over_the_limit_is_refused_unread() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(limits::OSM_FILE_BYTES + 1).unwrap();
    assert_eq!(Roads::open(file.path(), Options::default()).unwrap_err().kind(), ErrorKind::TooLarge);
}
