//! A workbook is read as it looks, and a cell that only looks empty is not.

use rust_xlsxwriter::{Format, Formula, Workbook, Worksheet};

use super::{desk_with, warnings};
use crate::desk::Desk;
use crate::support::assert_says;

/// Three sources of 10 t on three stations. With a capacity of 10 each the cost is 300, and without one 120.
fn desk(book: &mut Workbook, keys: &str) -> Desk {
    let desk = Desk::new();
    desk.write("s.xlsx", book.save_to_buffer().unwrap());
    desk.write("t.csv", "id,x,y,waste\na,0,0,10\nb,1,0,10\nc,2,0,10\n");
    let parameters = "{collection_cost: 1, fixed_cost: 100, days: 1}";
    desk.write(
        "instance.yaml",
        format!(
            "model: station-placement\nparameters: {parameters}\nsources: t.csv\nstations: {{file: s.xlsx, {keys}}}"
        ),
    );
    desk
}

/// The header is in row 1, and `capacity` in column 4 is left empty.
fn stations(book: &mut Workbook) -> &mut Worksheet {
    let sheet = book.add_worksheet();
    sheet.write_row(1, 0, ["id", "x", "y", "note", "capacity"]).unwrap();
    for row in 0..3 {
        sheet.write(row + 2, 0, format!("s{row}")).unwrap().write_row(row + 2, 1, [row, 0]).unwrap();
    }
    sheet
}

fn merge(sheet: &mut Worksheet, (top, left): (u32, u16), (bottom, right): (u32, u16), text: &str) {
    sheet.merge_range(top, left, bottom, right, text, &Format::new()).unwrap();
}

#[test]
fn a_merged_cell_counts_wherever_it_shows() {
    for left in [4, 3] {
        let mut book = Workbook::new();
        let sheet = stations(&mut book);
        merge(sheet, (0, 0), (0, 4), "Capacity");
        merge(sheet, (2, left), (5, 4), "10");
        assert_eq!(desk(&mut book, "").json("solve .", 0)["value"], 300.0);
    }
    let mut book = Workbook::new();
    let sheet = stations(&mut book);
    merge(sheet, (1, 4), (1, 5), "capacity");
    merge(sheet, (2, 4), (4, 4), "10");
    assert_says(&warnings(&desk(&mut book, "")), &["line 4, column 5", "merged cell counts in full"]);

    let mut book = Workbook::new();
    merge(stations(&mut book), (2, 3), (2, 4), "closed");
    assert_says(&desk(&mut book, "").refusal("solve ."), &["line 3, column 5", "`closed` is not a number"]);
}

#[test]
fn a_merged_title_is_not_the_header_of_a_matrix() {
    let mut book = Workbook::new();
    let sheet = book.add_worksheet();
    merge(sheet, (0, 0), (0, 2), "km by road");
    sheet.write_row(1, 1, ["s", "a"]).unwrap().write(2, 0, "a").unwrap().write_row(2, 1, [7, 0]).unwrap();
    let desk = desk_with("[{id: a, waste: 2}]\nlinks: {matrix: t.csv}", book.save_to_buffer().unwrap());
    assert_eq!(desk.json("solve .", 0)["value"], 14.0);
}

#[test]
fn a_formula_needs_its_stored_value() {
    let with_result = |column: u16, result: &str| {
        let mut book = Workbook::new();
        let sheet = stations(&mut book);
        sheet.set_formula_result_default(result);
        for row in 2..5 {
            sheet.write_formula(row, column, Formula::new("=5*2")).unwrap();
        }
        desk(&mut book, "")
    };
    assert_eq!(with_result(4, "10").json("solve .", 0)["value"], 300.0);
    // Programs that cannot calculate store nothing, or a zero.
    for stand_in in ["", "0"] {
        assert_says(&with_result(4, stand_in).refusal("solve ."), &["line 3, column 5", "`=5*2` has no stored value"]);
        assert_eq!(with_result(3, stand_in).json("solve .", 0)["value"], 120.0);
    }
}

#[test]
fn a_hidden_sheet_is_read_only_by_name() {
    let mut book = Workbook::new();
    stations(&mut book).set_name("Old").unwrap().set_hidden(true);
    stations(&mut book).set_name("Stations").unwrap().set_active(true).write_column(2, 4, [10; 3]).unwrap();
    let result = desk(&mut book, "").json("solve .", 0);
    assert_eq!(result["value"], 300.0);
    assert_says(&result["warnings"].to_string(), &["`Old` is hidden", "`sheet:`"]);
    assert_eq!(desk(&mut book, "sheet: old").json("solve .", 0)["value"], 120.0);
    assert_says(&desk(&mut book, "sheet: Station").refusal("solve ."), &["`Old` (hidden), `Stations`"]);
}

#[test]
fn a_table_on_a_later_sheet_is_pointed_to() {
    let mut book = Workbook::new();
    book.add_worksheet().write(0, 0, "Read me").unwrap();
    stations(&mut book).set_name("Stations").unwrap();
    assert_says(&desk(&mut book, "").refusal("solve ."), &["also has `Stations`", "`sheet:`"]);
}
