//! A table in any ordinary form reads back the same.

use encoding_rs::{GB18030, WINDOWS_1252};
use rust_xlsxwriter::Workbook;
use serde_json::json;
use wasteopt::Instance;

use super::{desk_with, sources};
use crate::support::{Dice, assert_says, cases, solve};

const HEADER: [&str; 4] = ["id", "x", "y", "waste"];

fn grouped(value: f64, decimal: char, thousands: &str) -> String {
    let text = format!("{:.2}", value.abs());
    let (whole, fraction) = text.split_at(text.len() - 3);
    let groups: Vec<_> = whole.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    format!("{}{}{decimal}{}", if value < 0.0 { "-" } else { "" }, groups.join(thousands), &fraction[1..])
}

fn delimited(dice: &mut Dice, rows: &[(String, [f64; 3])]) -> String {
    let (separator, decimal, end) =
        (dice.pick(&[',', ';', '\t']), dice.pick(&['.', ',']), dice.pick(&["\n", "\r\n", "\r"]));
    let (thousands, trailing, always_quote) =
        (dice.pick(&["", " ", if decimal == '.' { "," } else { "." }]), dice.int(0, 2), dice.chance(0.2));
    let line = |cells: Vec<String>| {
        let quote = |cell: String| {
            if always_quote || cell.contains([separator, '"']) {
                format!("\"{}\"", cell.replace('"', "\"\""))
            } else {
                cell
            }
        };
        cells
            .into_iter()
            .chain(vec![String::new(); trailing])
            .map(quote)
            .collect::<Vec<_>>()
            .join(&separator.to_string())
            + end
    };
    let mut text = if dice.chance(0.3) { line(vec!["Waste, by district; 2025".into()]) + end } else { String::new() };
    text += &line(HEADER.map(|name| dice.pick(&[name.to_owned(), name.to_uppercase(), format!(" {name} ")])).into());
    for (id, numbers) in rows {
        text += &line(
            [id.clone()].into_iter().chain(numbers.iter().map(|&value| grouped(value, decimal, thousands))).collect(),
        );
        text += &if dice.chance(0.2) { line(vec![String::new(); dice.int(1, 4)]) } else { String::new() };
    }
    text
}

fn workbook(dice: &mut Dice, rows: &[(String, [f64; 3])]) -> Vec<u8> {
    let (mut book, top, left) = (Workbook::new(), dice.int(0, 3) as u32, dice.int(0, 2) as u16);
    let sheet = book.add_worksheet();
    sheet.write(0, 0, "Waste by district").unwrap().write_row(top + 1, left, HEADER).unwrap();
    for (row, (id, numbers)) in (top + 2..).zip(rows) {
        match id.parse::<u32>() {
            Ok(number) if !id.starts_with('0') => sheet.write(row, left, number),
            _ => sheet.write(row, left, id),
        }
        .unwrap();
        sheet.write_row(row, left + 1, *numbers).unwrap();
    }
    book.save_to_buffer().unwrap()
}

#[test]
fn every_form_gives_the_same_instance() {
    let desk = desk_with("t.csv", "");
    let hash = |bytes: Vec<u8>| {
        desk.write("t.csv", &bytes);
        let instance = Instance::load(desk.path(""))
            .unwrap_or_else(|error| panic!("{error}\n{}", String::from_utf8_lossy(&bytes)));
        solve(&instance, |options| options.time_limit = Some(1e-9)).run["input_hash"].clone()
    };
    for seed in cases(400) {
        let (mut dice, chinese) = (Dice::new(seed), seed % 2 == 0);
        let names = if chinese { ["拱北街道", "香洲区"] } else { ["Sant'Agata, Forlì", "Münster \"Süd\""] };
        let ids = names.into_iter().chain(["007", "NO", "8033001", "1e5"]).map(str::to_owned);
        let rows: Vec<(String, [f64; 3])> =
            ids.map(|id| (id, [dice.real(-9.0, 9.0), dice.real(0.0, 1500.0), dice.real(0.0, 2e6)])).collect();
        let clean: String = rows
            .iter()
            .map(|(id, [x, y, waste])| format!("\"{}\",{x},{y},{waste}\n", id.replace('"', "\"\"")))
            .collect();
        let text = delimited(&mut dice, &rows);
        let bytes = match dice.int(0, 6) {
            0 => text.into_bytes(),
            1 => format!("\u{feff}{text}").into_bytes(),
            2 => format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
            3 => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            4 => workbook(&mut dice, &rows),
            _ => if chinese { GB18030 } else { WINDOWS_1252 }.encode(&text).0.into_owned(),
        };
        assert_eq!(
            hash(bytes.clone()),
            hash(format!("id,x,y,waste\n{clean}").into_bytes()),
            "seed {seed}: {}",
            String::from_utf8_lossy(&bytes)
        );
    }
}

#[test]
fn a_number_that_could_be_read_two_ways_is_asked_about() {
    let table = "id;x;y;waste\na;1;0;1.234\n";
    assert_says(&desk_with("t.csv", table).refusal("solve ."), &["t.csv, line 2, column 4", "decimal:"]);
    for (mark, cost) in [(".", 1.234), (",", 1234.0)] {
        assert_eq!(desk_with(&format!("{{file: t.csv, decimal: '{mark}'}}"), table).json("solve .", 0)["value"], cost);
    }
    // Another column, or a row that `where` drops, settles it.
    assert_eq!(desk_with("t.csv", "id;x;y;waste;share\na;1;0;1.234;66,3%\n").json("solve .", 0)["value"], 1234.0);
    assert_eq!(
        desk_with("{file: t.csv, where: {id: a}}", "id;x;y;waste\na;1;0;1.234\nb;1;0;1.375.400\n").json("solve .", 0)["value"],
        1234.0
    );
    assert_says(
        &desk_with("t.csv", "id;x;y;waste\na;1,5;0,5;2.5\n").refusal("solve ."),
        &["line 2, column 4", "another decimal mark"],
    );
}

#[test]
fn a_declared_encoding_wins_and_yaml_ids_stay_text() {
    let desk = desk_with("{file: t.csv, encoding: windows-1251}", b"id,x,y,waste\n\xcc\xe8\xf0,1,0,1\n");
    assert_eq!(sources(&desk.json("solve .", 0)), ["Мир"]);
    let desk = desk_with("[&first {id: 007, x: 1, y: 0, waste: 1}, {<<: *first, id: NO}, {<<: *first, id: 1.10}]", "");
    assert_eq!(sources(&desk.json("solve .", 0)), ["007", "NO", "1.10"]);
}

#[test]
fn geojson_gives_points_and_centroids() {
    let desk = desk_with("t.csv", "");
    let square = json!({"type": "Polygon", "coordinates": [[[10, 50], [12, 50], [12, 52], [10, 52], [10, 50]]]});
    let features = [
        json!({"type": "Feature", "id": 7, "properties": {"waste": 1.5}, "geometry": square}),
        json!({"type": "Feature", "id": "b", "properties": {"waste": "2"}, "geometry": {"type": "Point", "coordinates": [11.5, 51.5]}}),
    ];
    desk.write("t.geojson", json!({"type": "FeatureCollection", "features": features}).to_string());
    desk.write(
        "instance.yaml",
        "model: station-placement\nparameters: {collection_cost: 1}\nsources: t.geojson\nstations: t.csv\n",
    );
    desk.write("t.csv", "Name,Latitude,LNG\ns,51.2,11.2\n");
    let understood = &desk.json("check .", 0)["understood"];
    assert_eq!(
        (&understood["extent"], &understood["tables"]["sources"]["totals"]),
        (&json!({"lon": [11.0, 11.5], "lat": [51.0, 51.5]}), &json!({"waste": 3.5}))
    );
    assert_eq!(understood["tables"]["stations"]["columns"], json!({"id": "Name", "lon": "LNG", "lat": "Latitude"}));
    assert_eq!(sources(&desk.json("solve .", 0)), ["7", "b"]);
}

#[test]
fn between_commas_a_point_is_decimal_and_a_quoted_comma_is_asked_about() {
    assert_eq!(desk_with("t.csv", "id,x,y,waste\n\"1,5\",1,0,1.234\n").json("solve .", 0)["value"], 1.234);
    let table = "id,x,y,waste\na,1,0,\"1,234\"\n";
    assert_says(&desk_with("t.csv", table).refusal("solve ."), &["line 2, column 4", "decimal:"]);
    assert_eq!(desk_with("{file: t.csv, decimal: .}", table).json("solve .", 0)["value"], 1234.0);
    assert_eq!(desk_with("t.csv", format!("{table}b,0.5,0,2\n")).json("solve .", 0)["value"], 1235.0);
}

#[test]
fn a_polygon_cut_at_the_180th_meridian_lies_there() {
    let ring = |west: i32, east: i32| json!([[[west, -17], [east, -17], [east, -16], [west, -16], [west, -17]]]);
    let cut = json!({"type": "MultiPolygon", "coordinates": [ring(179, 180), ring(-180, -177)]});
    let uncut = json!({"type": "Polygon", "coordinates": ring(177, -179)});
    let desk = desk_with("t.csv", "");
    let table = "{file: t.geojson, where: {waste: 1}}";
    desk.write(
        "instance.yaml",
        format!("model: station-placement\nparameters: {{collection_cost: 1}}\nsources: {table}\nstations: {table}"),
    );
    for (shape, lon) in [(cut, -179.0), (uncut, 179.0)] {
        let features = [
            json!({"type": "Feature", "id": "isle", "properties": {"waste": 1}, "geometry": shape}),
            json!({"type": "Feature", "id": "nowhere", "properties": {"waste": 0}, "geometry": null}),
        ];
        desk.write("t.geojson", json!({"type": "FeatureCollection", "features": features}).to_string());
        assert_eq!(desk.json("check .", 0)["understood"]["extent"], json!({"lon": [lon, lon], "lat": [-16.5, -16.5]}));
    }
    desk.write("instance.yaml", desk.read("instance.yaml").replace("waste: 1", "waste: 0"));
    assert_says(&desk.refusal("check ."), &["feature 2", "no geometry"]);
}

#[test]
fn a_table_and_an_instance_in_a_markdown_fence() {
    let desk = desk_with("t.csv", "```csv\nid,x,y,waste\na,3,4,2\n```\n");
    let instance = desk.read("instance.yaml");
    desk.write("instance.yaml", format!("```yaml\n{instance}```\n"));
    let result = desk.json("solve .", 0);
    assert_eq!(result["value"], 10.0);
    assert_eq!(result["warnings"], json!([]));
    desk.write("instance.yaml", format!("```yaml\n{instance}colour: red\n```\n"));
    assert_says(&desk.refusal("check ."), &["line 7, column 1: unknown key `colour`"]);
}
