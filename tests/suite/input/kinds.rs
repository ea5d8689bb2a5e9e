//! A file of the wrong kind is named as what it is.

use std::io::{Cursor, Write};

use super::desk_with;
use crate::support::{Dice, assert_says};

fn archive(part: &str) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    archive.start_file(part, zip::write::SimpleFileOptions::default()).unwrap();
    archive.write_all(b"content").unwrap();
    archive.finish().unwrap().into_inner()
}

#[test]
fn wherever_it_is_given() {
    let mut dice = Dice::new(1);
    let noise: Vec<u8> = (0..600).map(|_| dice.int(1, 255) as u8).collect();
    let starting = |mark: &[u8]| [mark, &noise].concat();
    for (bytes, kind) in [
        (starting(b"%PDF-1.7\n"), "a PDF document"),
        (starting(b"\x89PNG\r\n\x1a\n"), "a PNG image"),
        (starting(b"\x1f\x8b\x08"), "a gzip archive"),
        (starting(b"\xd0\xcf\x11\xe0"), "Excel"),
        (starting(b"SQLite format 3\0"), "SQLite"),
        (starting(b"PAR1"), "Parquet"),
        (noise.clone(), "binary data"),
        (archive("word/document.xml"), "a Word document"),
        (archive("tables.csv"), "a zip archive"),
        (b"<!DOCTYPE html>\n<html><body>Sign in</body></html>".to_vec(), "a web page"),
    ] {
        let desk = desk_with("t.csv", bytes);
        desk.write("good.yaml", desk.read("instance.yaml").replace("t.csv", "[{id: a, x: 1, y: 0, waste: 1}]"));
        for line in ["solve .", "solve t.csv", "check good.yaml t.csv", "score t.csv --reference t.csv"] {
            let message = desk.refusal(line);
            assert_says(&message, &["t.csv", kind]);
            assert!(!message.contains("1252"), "{message}");
        }
    }
}

#[test]
fn tables_and_instances_are_not_taken_for_each_other() {
    let desk = desk_with("t.csv", "id,x,y,waste\nPAR1,1,0,2\n");
    assert_says(&desk.refusal("solve t.csv"), &["a table, not an instance file"]);
    assert_says(&desk.refusal("check . t.csv"), &["a table, not JSON", "folder"]);
    desk.write("t.xlsx", rust_xlsxwriter::Workbook::new().save_to_buffer().unwrap());
    assert_says(&desk.refusal("solve t.xlsx"), &["an xlsx workbook"]);
    assert_says(&desk_with("instance.yaml", "").refusal("solve ."), &["an instance file, not a table"]);
    assert_eq!(desk_with("t.csv", "PAR1,id,x,y,waste\n,a,1,0,2\n").json("solve .", 0)["value"], 2.0);
}
