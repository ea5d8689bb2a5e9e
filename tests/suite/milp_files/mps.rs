//! MPS as other tools write it.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;

use super::{assert_reads, assert_refuses, value};
use crate::desk::Desk;
use crate::support::assert_says;

/// The optimum is −17, at a = 3 and b = 2.
const SMALL: &str = "\
NAME small
ROWS
 N cost
 L cap
COLUMNS
 a cost -3 cap 2
 b cost -4 cap 3
RHS
 rhs cap 12
BOUNDS
 UP bnd a 3
ENDATA
";

/// The same in fixed columns, which its names need.
const FIXED: &str = "\
NAME          small
ROWS
 N  my cost
 L  cap
COLUMNS
    a         my cost             -3   cap                  2
    b         my cost             -4   cap                  3
RHS
    rhs       cap                 12
BOUNDS
 UP bnd       a                    3
ENDATA
";

#[test]
fn a_marked_integer_without_any_bound_is_binary() {
    let marked = SMALL.replace(" b cost -4 cap 3\n", " m 'MARKER' 'INTORG'\n b cost -4 cap 3\n m 'MARKER' 'INTEND'\n");
    assert_reads("m.mps", &marked, -13.0, &["m.mps, line 8, column 2", "`b`", "binary", "PL"]);
    // As our own exports, PuLP, HiGHS and CBC state that there is no upper bound.
    for bound in [" PL bnd b", " LO bnd b 0", " LI bnd b 0", " UI bnd b 1e+30"] {
        assert_reads("m.mps", &marked.replace("ENDATA", &format!("{bound}\nENDATA")), -17.0, &[]);
    }
}

#[test]
fn a_dollar_starts_a_comment_unless_it_starts_a_name() {
    let commented = |text: &str| text.replace('\n', " $ in tonnes, 5 a day\n").replacen("ROWS", "$ alone\nROWS", 1);
    assert_reads("m.mps", &commented(SMALL), -17.0, &[]);
    assert_reads("m.mps", &commented(FIXED), -17.0, &[]);
    let named = SMALL.replace(" a ", " $a ").replace("cap", "$cap").replace("rhs", "$r").replace("bnd", "$b");
    assert_reads("m.mps", &named, -17.0, &[]);
    assert_reads("m.mps", &commented(&named), -17.0, &[]);
}

#[test]
fn no_text_outside_the_fixed_fields_is_lost() {
    assert_reads("m.mps", FIXED, -17.0, &[]);
    let ending = |ending: &str| FIXED.replace("                  3\nRHS", &format!("{ending}\nRHS"));
    assert_reads("m.mps", &ending("        30.00000000e-1"), -17.0, &[]);
    assert_reads("m.mps", &FIXED.replace("my cost             -4", "my cost -4.00000000000"), -17.0, &[]);
    assert_reads("m.mps", &ending("                  3  a remark"), -17.0, &["line 7, column 64", "`a remark`"]);
    assert_reads("m.mps", &ending("                  3           00000070"), -17.0, &["line 7, column 73"]);
    let third = ending("                  3   few                  1");
    assert_refuses("m.mps", &third, &["line 7, column 65", "`few`"]);
    assert_reads("m.mps", &third.replace(" L  cap\n", " L  cap\n L  few\n"), -9.0, &[]);
    assert_refuses("m.mps", &FIXED.replace("    b         ", "    b34567890 "), &["line 7, column 13", "fixed MPS"]);
}

#[test]
fn what_is_given_and_not_used_draws_a_warning() {
    for (before, after, warning) in [
        ("ENDATA\n", "ENDATA\n* fine\n UP bnd b 1\n", ["line 14, column 2", "after ENDATA"]),
        (" rhs cap 12", " rhs cap 9\n rhs cap 12", ["line 10, column 6", "replaces the 9"]),
        (" UP bnd a 3", " UP bnd a 1\n UP bnd a 3", ["line 12, column 11", "upper bound of 1"]),
        ("BOUNDS", "RANGES\n r cost 4\nBOUNDS", ["line 11, column 4", "--at-most"]),
        ("ENDATA", " PL bnd b 7\nENDATA", ["line 12, column 11", "takes no value"]),
        ("ROWS", "REFROW\n cap\nROWS", ["line 3, column 2", "REFROW"]),
    ] {
        assert_reads("m.mps", &SMALL.replace(before, after), -17.0, &warning);
    }
    let negative = SMALL.replace("ENDATA", " UP bnd b -1\nENDATA");
    assert_reads("m.mps", &negative, -5.0, &["line 7, column 2", "no limit below"]);
}

#[test]
fn what_cannot_be_solved_is_refused_by_name() {
    for (before, after, error) in [
        ("ENDATA", "QUADOBJ\n a a 2\nENDATA", ["line 12, column 1", "quadratic"]),
        ("ENDATA", "QCMATRIX cap\n a a 2\nENDATA", ["line 12, column 1", "quadratic"]),
        ("ENDATA", "INDICATORS\n IF cap a 1\nENDATA", ["line 12, column 1", "indicator"]),
        ("ENDATA", "CSECTION k 0.0 QUAD\n a\nENDATA", ["line 12, column 1", "cones"]),
        ("ENDATA", "BRANCH\nENDATA", ["line 12, column 1", "unknown section"]),
        ("ENDATA", " XX bnd b 1\nENDATA", ["line 12, column 2", "kind of bound"]),
        ("ENDATA", " UP other b 1\nENDATA", ["line 12, column 5", "second vector"]),
        ("BOUNDS", " other cap 1\nBOUNDS", ["line 10, column 2", "second vector"]),
        ("RHS", " m 'MARKER' 'BINORG'\nRHS", ["line 8, column 13", "unknown marker"]),
        (" N cost", " N cost 2 1", ["line 3, column 9", "four numbers"]),
        ("ENDATA\n", "", ["line 11, column 1", "without ENDATA"]),
    ] {
        assert_refuses("m.mps", &SMALL.replace(before, after), &error);
    }
}

#[test]
fn lazy_rows_are_rows() {
    assert_reads("m.mps", &SMALL.replace(" L cap", "LAZYCONS\n L cap"), -17.0, &[]);
}

#[test]
fn a_packed_file_is_the_same_instance() {
    let desk = Desk::new();
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(SMALL.as_bytes()).unwrap();
    let packed = encoder.finish().unwrap();
    desk.write("m.mps", SMALL);
    let hash = |file: &str| desk.json(&format!("solve {file}"), 0)["run"]["input_hash"].clone();
    for (file, bytes) in [("m.MPS.gz", &packed[..]), ("packed.mps", &packed), ("plain.mps.gz", SMALL.as_bytes())] {
        desk.write(file, bytes);
        assert_eq!(value(&desk, file), -17.0);
        assert_eq!(hash(file), hash("m.mps"));
    }
    desk.write("short.mps.gz", &packed[..packed.len() - 6]);
    assert_says(&desk.refusal("solve short.mps.gz"), &["short.mps.gz", "cut short"]);
}
