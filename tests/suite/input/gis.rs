//! GIS files as GDAL writes them, in their own coordinate systems.

use std::process::Command;

use serde_json::{Value, json};
use wasteopt::Instance;

use crate::desk::Desk;
use crate::support::{Dice, assert_says, cases, solve};

const LONDON: [f64; 2] = [-0.1, 51.5];
const HEAD: &str = "model: station-placement\nparameters: {days: 1, collection_cost: 1}\n";

/// Two wards, of the waste 1.5 and 3, a hundredth of a degree north and south of the station.
fn wards([lon, lat]: [f64; 2], as_areas: bool) -> Desk {
    let ward = |id: &str, waste: f64, lat: f64| {
        let ring = [[-1, -1], [1, -1], [1, 1], [-1, 1], [-1, -1]]
            .map(|[x, y]| [lon + 0.002 * x as f64, lat + 0.002 * y as f64]);
        let (kind, coordinates) = if as_areas { ("Polygon", json!([ring])) } else { ("Point", json!([lon, lat])) };
        json!({"type": "Feature", "properties": {"id": id, "waste": waste}, "geometry": {"type": kind, "coordinates": coordinates}})
    };
    let desk = Desk::new();
    let features = [ward("Süd", 1.5, lat - 0.01), ward("007", 3.0, lat + 0.01)];
    desk.write("wards.geojson", json!({"type": "FeatureCollection", "features": features}).to_string());
    desk.write("station.csv", format!("id,lon,lat\ns,{lon},{lat}\n"));
    desk
}

fn convert(desk: &Desk, file: &str, options: &str) {
    let mut command = Command::new("ogr2ogr");
    let output = command
        .current_dir(desk.path(""))
        .args([file, "wards.geojson"])
        .args(options.split_whitespace())
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}

fn load(desk: &Desk, sources: &str) -> Result<Instance, String> {
    desk.write("instance.yaml", format!("{HEAD}stations: station.csv\nsources: {sources}\n"));
    Instance::load(desk.path("")).map_err(|error| error.to_string())
}

/// To three metres. A datum's shift, if left out, moves them by a hundred or so.
#[track_caller]
fn assert_wards(desk: &Desk, sources: &str, [lon, lat]: [f64; 2]) {
    let instance = load(desk, sources).unwrap_or_else(|error| panic!("{sources}: {error}"));
    let solution = solve(&instance, |_| {});
    assert!((solution.value.unwrap() - 4.5 * 1.112).abs() < 0.02, "{sources}: {:?}", solution.value);
    solution.save(&instance, desk.path("out")).unwrap();
    let map: Value = serde_json::from_str(&desk.read("out/plan.geojson")).unwrap();
    for (ward, (id, north)) in map["features"].as_array().unwrap().iter().zip([("Süd", -0.01), ("007", 0.01)]) {
        let found = [0, 1].map(|axis| ward["geometry"]["coordinates"][axis].as_f64().unwrap());
        assert_eq!(ward["properties"]["name"], id, "{sources}");
        assert!((found[0] - lon).hypot(found[1] - lat - north) < 4e-5, "{sources}: {found:?}");
    }
}

#[test]
fn the_districts_keep_their_outlines_in_any_form_and_system() {
    let desk = wards(LONDON, true);
    convert(&desk, "wards.shp", "-t_srs EPSG:27700 -lco ENCODING=UTF-8");
    convert(&desk, "wards.gpkg", "-t_srs EPSG:3857");
    convert(&desk, "wards.csv", "-lco GEOMETRY=AS_WKT");
    for (file, rest) in [("wards.geojson", ""), ("wards.shp", ""), ("wards.gpkg", ""), ("wards.csv", ", sum: [waste]")]
    {
        let instance = load(&desk, &format!("{{file: {file}, where: {{id: '007'}}{rest}}}")).unwrap();
        solve(&instance, |_| {}).save(&instance, desk.path("out")).unwrap();
        let script = "const { outlines } = JSON.parse(document.getElementById('data').textContent).content.atlas; \
            const box = L.latLngBounds(unpack(outlines[0][1][0])); \
            return [document.querySelector('.map').dataset.districts, box.getWest(), box.getSouth(), box.getEast(), box.getNorth()];";
        let seen = crate::page::look(&desk, "out", script);
        assert_eq!(seen[0], "1", "{file}");
        for (side, expected) in [-0.102, 51.508, -0.098, 51.512].into_iter().enumerate() {
            assert!((seen[side + 1].as_f64().unwrap() - expected).abs() < 5e-5, "{file}: {seen}");
        }
    }
}

#[test]
fn a_file_is_read_in_its_own_system() {
    let systems = [
        (27700, LONDON, "the British grid, on its own datum"),
        (2263, [-73.95, 40.7], "Long Island, in US feet"),
        (31467, [9.2, 48.8], "Gauss-Krüger, with the northing first"),
        (28992, [5.1, 52.1], "the Dutch grid"),
        (2056, [7.45, 46.95], "the Swiss grid"),
        (21781, [8.0, 47.0], "the old Swiss grid"),
        (2180, [19.0, 52.0], "the Polish grid, whose datum has no listed shift"),
        (2154, [2.35, 48.85], "Lambert-93"),
        (4277, LONDON, "degrees on the British datum"),
        (3857, LONDON, "web Mercator"),
    ];
    for (code, place, name) in systems {
        let desk = wards(place, code % 2 == 0);
        for file in ["shp", "gpkg", "json"].map(|extension| format!("w{code}.{extension}")) {
            convert(&desk, &file, &format!("-t_srs EPSG:{code}"));
            assert_wards(&desk, &format!("{file} # {name}"), place);
        }
    }
}

#[test]
fn every_format_gives_the_same_wards() {
    let cases = [
        ("w.shp.zip", "-t_srs EPSG:27700 -lco ENCODING=UTF-8", "w.shp.zip"),
        ("z.shp", "-dim XYZM -lco ENCODING=CP1252", "z.shp"),
        ("z.gpkg", "-dim XYZ -nlt PROMOTE_TO_MULTI", "z.gpkg"),
        ("z.gpkg", "-update -nln other -where waste>2", "{file: z.gpkg, layer: Wards}"),
        ("w.kml", "-f KML", "{file: w.kml, layer: wards}"),
        ("w.kmz", "-f LIBKML", "w.kmz"),
        ("wkt.csv", "-lco GEOMETRY=AS_WKT", "wkt.csv"),
        ("grid.csv", "-lco GEOMETRY=AS_WKT -t_srs EPSG:27700", "{file: grid.csv, crs: 'EPSG:27700'}"),
        ("bare.gpkg", "-t_srs EPSG:27700", "{file: bare.gpkg, crs: 3857}"),
    ];
    for as_areas in [false, true] {
        let desk = wards(LONDON, as_areas);
        for (file, options, sources) in cases {
            convert(&desk, file, options);
            assert_wards(&desk, sources, LONDON);
        }
    }
    let desk = wards(LONDON, false);
    convert(&desk, "xy.csv", "-lco GEOMETRY=AS_XY -t_srs EPSG:27700");
    assert_wards(&desk, "{file: xy.csv, crs: EPSG:27700}", LONDON);
    let by_parameters = "+proj=tmerc +lat_0=49 +lon_0=-2 +k=0.9996012717 +x_0=400000 +y_0=-100000 +ellps=airy \
        +towgs84=446.448,-125.157,542.06,0.15,0.247,0.842,-20.489";
    assert_wards(&desk, &format!("{{file: xy.csv, crs: '{by_parameters}'}}"), LONDON);
    // GDAL cannot write old Excel, so this one was made with xlwt.
    desk.write("w.xls", include_bytes!("wards.xls"));
    assert_wards(&desk, "{file: w.xls, sheet: Wards}", LONDON);
    desk.write("places.csv", "id,lon,lat\nSüd,-0.1,51.49\n007,-0.1,51.51\n");
    convert(&desk, "w.ods", "");
    assert_wards(&desk, "{file: w.ods, join: {file: places.csv, key: id}}", LONDON);
    desk.write("one.csv", "id,waste,Position\nSüd,1.5,\"51.49, -0.1\"\n007,3,\"(51.51, -0.1)\"\n");
    assert_wards(&desk, "one.csv", LONDON);
    assert_wards(&desk, "{file: one.csv, columns: {place: position}}", LONDON);
}

#[test]
fn what_is_missing_from_a_gis_file_is_named() {
    let desk = wards(LONDON, true);
    convert(&desk, "w.shp", "-t_srs EPSG:27700");
    std::fs::remove_file(desk.path("w.prj")).unwrap();
    assert_says(&load(&desk, "w.shp").unwrap_err(), &["w.shp, feature 1", "`crs:`"]);
    assert_says(&load(&desk, "{file: w.shp, crs: EPSG:1}").unwrap_err(), &["line 4, column 29", "`EPSG:1`"]);
    assert_wards(&desk, "{file: w.shp, crs: EPSG:27700}", LONDON);
    std::fs::remove_file(desk.path("w.dbf")).unwrap();
    assert_says(&load(&desk, "w.shp").unwrap_err(), &[".dbf file is missing"]);
    desk.write("t.csv", "id,waste,WKT\na,1,POINT (1 1)\nb,1,POINT 2\nc,1,POINT (2 2)\n");
    assert_says(&load(&desk, "t.csv").unwrap_err(), &["line 3, column 3 (WKT): `POINT 2` is no place"]);
    convert(&desk, "w.gpkg", "");
    assert_says(&load(&desk, "{file: w.gpkg, layer: roads}").unwrap_err(), &["unknown layer `roads`", "`wards`"]);
}

#[test]
fn a_column_of_places_changes_no_instance_that_works_without_it() {
    let desk = Desk::new();
    desk.write("t.csv", "id,waste,WKT\na,1,POINT (1 1)\nb,1,POINT (2 2)\n");
    let stations = "stations: [{id: s, lon: 2, lat: 2}, {id: t, lon: 1, lat: 1}]";
    let links = "links: [{from: a, to: s, distance: 3}, {from: b, to: s, distance: 4}]";
    desk.write("instance.yaml", format!("{HEAD}sources: t.csv\n{stations}\n{links}"));
    assert_eq!(solve(&Instance::load(desk.path("")).unwrap(), |_| {}).value, Some(7.0));
}

#[test]
fn a_damaged_gis_file_never_causes_a_panic() {
    let desk = wards(LONDON, true);
    for (file, parts) in [("w.shp", &["w.shp", "w.dbf", "w.prj"][..]), ("w.gpkg", &["w.gpkg"]), ("w.kml", &["w.kml"])] {
        convert(&desk, file, "");
        let mut refusals = 0;
        for seed in cases(150) {
            let dice = &mut Dice::new(seed);
            let part = dice.pick(parts);
            let whole = std::fs::read(desk.path(part)).unwrap();
            let mut bytes = whole[..if dice.chance(0.2) { dice.int(1, whole.len()) } else { whole.len() }].to_vec();
            for _ in 0..3 {
                let at = dice.int(0, bytes.len() - 1);
                bytes[at] = dice.pick(&[0, 1, 0x7f, 0x80, 0xff]);
            }
            desk.write(part, bytes);
            refusals += usize::from(load(&desk, file).is_err());
            desk.write(part, whole);
        }
        assert!(refusals > 10, "{file} was refused {refusals} times");
    }
}
