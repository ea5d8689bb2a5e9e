//! LP files in the manner of the tools that write them.

use super::{assert_reads, assert_refuses};

/// The optimum is 17, at a = 3 and b = 2.
const SMALL: &str = "Maximize\n gain: 3 a + 4 b\nSubject To\n cap: 2 a + 3 b <= 12\nBounds\n a <= 3\nEnd\n";

#[test]
fn each_tools_manner_is_read() {
    let highs = "\\ a comment\nmax\n obj: +3 c0 +4 c1 -1 c2  +4\nst\n r0: +2 c0 +3 c1 <= +1.35e+01\n r1: <= +3\n \
                 r2: +1 c2 >= +1\nbounds\n -inf <= c0 <= 3\n 2 <= c2 <= 6\nbin\ngen\n c1\n c0\nsemi\n c2\nend\n";
    assert_reads("m.lp", highs, 20.0, &[]);
    let pulp = "\\* plan *\\\nMaximize\nOBJ: - e1 + 3 x + 2 y(1,2)\n + z\nSubject To\n_C1: x + y(1,2) + z <= 5.5\n\
                Bounds\n 2 <= e1\n 0 <= x\n 0.2 <= y(1,2) <= 4\nGenerals\ne1\nx\nBinaries\nz\nEnd\n";
    assert_reads("m.lp", pulp, 14.0, &[]);
    let cbc = "\\Problem name: \n\nMinimize\nOBJROW: -3 x -2 y\nSubject To\ncap:  x + y <= 2.50000\nempty:  >= -1\n\
               Bounds\n 0 <= x <= 7\ny <= -1\n y Free\nIntegers\nx y \nEnd\n";
    assert_reads("m.lp", cbc, -11.0, &["line 11, column 2", "keeps its upper bound"]);
    let gurobi = "Maximize\n  3 flow[north-east,1] + 4 b + 2 Constant\nSubject To\n cap[0]: 2 flow[north-east,1]\n   \
                  + 3 b <= 12\nLazy Constraints\n few: b <= 1\nBounds\n flow[north-east,1] <= 3\n Constant = 1\nEnd\n";
    assert_reads("m.lp", gurobi, 15.0, &[]);
    let typed = "MAXIMUM 3a+4b\nsuch  that:\n 1<=2a+b+2*b+1<=13 \\ a range\n 0 >= -1\n -3=<-a\nbound b>=-INFINITY\nend";
    assert_reads("m.lp", typed, 17.0, &[]);
}

#[test]
fn a_column_or_a_row_may_have_the_name_of_a_keyword() {
    for name in ["gen", "semi", "sos", "bin", "st", "end", "max"] {
        // Indented, as our own exports have them, and not, as PuLP has them.
        for indent in [" ", ""] {
            let text = format!(
                "Maximize\n obj: + 3 a + 4 {name}\nSubject To\n{indent}{name}: 2 a + 3 {name} <= 12.5\n\
                 Bounds\n a <= 3\n {name} <= 9\nGenerals\n{indent}{name}\nEnd\n"
            );
            assert_reads("m.lp", &text, 17.25, &[]);
        }
    }
    assert_refuses("m.lp", "max\n gen + a\nst\n gen + a <= 1\nbin\ngen\na\nend", &["line 6, column 1", "or a heading"]);
}

#[test]
fn what_is_given_and_not_used_draws_a_warning() {
    assert_reads(
        "m.lp",
        &SMALL.replace("End", " bb <= 1\n cc <= 1\nEnd"),
        17.0,
        &["line 7, column 2", "`bb`", "1 more"],
    );
    assert_reads("m.lp", &format!("{SMALL}Generals\n a\n"), 17.0, &["line 8, column 1", "after End"]);
    assert_reads(
        "m.lp",
        &SMALL.replace("End", "Binaries\n a\nEnd"),
        3.0 + 40.0 / 3.0,
        &["line 8, column 2", "Generals"],
    );
}

#[test]
fn a_fault_has_its_line_and_column() {
    for (before, after, error) in [
        ("4 b\n", "4 b + [ a ^ 2 ] / 2\n", ["line 2, column 20", "quadratic"]),
        ("cap: 2 a", "cap: a = 1 -> 2 a", ["line 4, column 13", "indicator"]),
        ("End", "General Constraints\n g: a = MAX ( b )\nEnd", ["line 7, column 1", "general constraints"]),
        ("<= 12", "<= 12 - a", ["line 4, column 23", "ends with one number"]),
        ("2 a + 3 b", "2 a 3 b", ["line 4, column 11", "expected +"]),
        ("2 a", "1e25 a", ["line 4, column 7", "finite"]),
        ("2 a", "2.0.1 a", ["line 4, column 7", "not a number"]),
        (" a <= 3", " 1 <= a >= 3", ["line 6, column 9", "two relations"]),
        ("+ 4 b\n", "+ 4\n gen\n", ["line 4, column 1", "one objective section"]),
        ("End\n", "", ["line 7, column 1", "without End"]),
        ("Maximize\n gain:", "max:", ["line 1, column 1", "lp_solve"]),
        ("Maximize", "NAME", ["line 1, column 1", "Minimize or Maximize"]),
    ] {
        assert_refuses("m.lp", &SMALL.replace(before, after), &error);
    }
}
