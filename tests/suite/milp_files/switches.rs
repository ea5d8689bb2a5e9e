//! Semi-continuous columns and special ordered sets.

use super::{assert_reads, assert_refuses};
use crate::desk::Desk;
use crate::support::assert_says;

/// Three columns up to 4 that gain 3, 1 and 2. The markers go around them, and the section at the end.
fn three(start: &str, end: &str, section: &str) -> String {
    format!(
        "OBJSENSE MAX\nROWS\n N gain\n L order\nCOLUMNS\n{start} a gain 3 order 1\n b gain 1 order 3\n c gain 2 order 2\n{end}\
         RHS\n r order 99\nBOUNDS\n UP B a 4\n UP B b 4\n UP B c 4\n{section}ENDATA\n"
    )
}

#[test]
fn a_set_is_read_in_each_of_its_forms() {
    let end = " set 'MARKER' 'SOSEND'\n";
    assert_reads("m.mps", &three(" set 'MARKER' 'SOSORG'\n", end, ""), 12.0, &[]);
    let marked = three(" S2 set 'MARKER' 'SOSORG'\n", end, "");
    assert_reads("m.mps", &marked, 16.0, &[]);
    assert_reads("m.mps", &format!("REFROW\n order\n{marked}"), 20.0, &[]);
    for (section, optimum) in [
        ("SOS\n S1 set\n    a 1\n    b 2\n    c 3\n", 12.0),
        ("SOS\n S2 set\n    a 1\n    b 30\n    c 2\n", 20.0),
        ("SOS\n S2\n   a\n   b\n   c\n S1\n   a\n   b\n", 12.0),
        ("SOS\n S2 SOS s1\n    s1 a 1\n    s1 b 2\n    s1 c 3\n", 16.0),
        ("SOS\n S2 SOS\n    a:1\n    b:2\n    c:3\n", 16.0),
        ("SETS\n S1 one\n S1 two\n    one a 1\n    one b 2\n    two b 1\n    two c 2\n", 20.0),
    ] {
        assert_reads("m.mps", &three("", "", section), optimum, &[]);
    }
    assert_reads("m.mps", &three("", "", "SOS\n S1 SOS s 5\n a 1\n c 2\n"), 16.0, &["line 16, column 11", "priority"]);
    let like_a_type = three("", "", "SOS\n S1\n    a\n    S1 \n    c\n").replace(" b ", " S1 ");
    assert_reads("m.mps", &like_a_type, 12.0, &[]);
    let lp = |sets: &str| format!("max\n 3 a + b + 2 c\nbounds\n a <= 4\n b <= 4\n c <= 4\nSOS\n{sets}End\n");
    assert_reads("m.lp", &lp(" set: S2 :: a:1 b:3 c:2\n"), 20.0, &[]);
    assert_reads("m.lp", &lp("S2:: \n a: -1\n b: 2\n c: 3\nS1:: \n a: 1\n b: 2\nlast:S1:: a:1 c:2\n"), 12.0, &[]);
}

#[test]
fn a_faulty_set_is_refused() {
    for (section, error) in [
        ("SOS\n S3 set\n a 1\n", ["line 16, column 2", "S1 or S2"]),
        ("SOS\n a 1\n", ["line 16, column 2", "has started"]),
        ("SOS\n S1\n a 1\n d 2\n", ["line 18, column 2", "no column `d`"]),
        ("SOS\n S1\n a 1\n a 2\n", ["line 18, column 2", "twice"]),
        ("SOS\n S2\n a 1\n b\n", ["line 18, column 2", "needs a weight"]),
    ] {
        assert_refuses("m.mps", &three("", "", section), &error);
    }
    assert_refuses("m.mps", &three(" set 'MARKER' 'SOSORG'\n", "", ""), &["line 6, column 15", "'SOSEND'"]);
}

#[test]
fn the_checker_holds_a_plan_to_its_sets() {
    let desk = Desk::new();
    desk.write("m.mps", three("", "", "SOS\n S2 curve\n a 1\n b 2\n c 3\n"));
    desk.write("near.json", r#"{"values": {"b": 1, "c": 1}}"#);
    desk.write("apart.json", r#"{"values": {"a": 1, "c": 0.001}}"#);
    desk.run("check m.mps near.json", 0);
    assert_says(&desk.json("check m.mps apart.json", 3).to_string(), &[r#""rule":"sos","at":"curve""#, "`a` and `c`"]);
}

#[test]
fn a_members_bound_comes_from_the_rows_or_the_set_is_refused() {
    let file = |rows: &str| {
        format!("max\n plus + 2 minus\nst\n{rows}bounds\n -3 <= x <= 5\nsos\n sign: S1:: plus:1 minus:2\nend\n")
    };
    assert_reads("m.lp", &file(" plus + minus - y <= 0\n y - 1000 x <= 0\n"), 10_000.0, &[]);
    assert_reads("m.lp", &file(" plus - minus - x = 0\n"), 6.0, &[]);
    let desk = Desk::new();
    desk.write("m.lp", file(" plus - x <= 0\n"));
    for command in ["solve m.lp", "front m.lp", "export m.lp --to m.mps"] {
        assert_says(&desk.refusal(command), &["m.lp, line 8, column 2", "SOS `sign`", "upper bound", "`minus`"]);
    }
    desk.write("plan.json", r#"{"values": {"minus": 7}}"#);
    desk.run("check m.lp plan.json", 0);
}

#[test]
fn a_semi_continuous_column_needs_no_upper_bound() {
    let file = |need: f64, bound: &str| {
        format!(
            "ROWS\n N cost\n G need\nCOLUMNS\n x cost 1 need 1\nRHS\n r need {need}\nBOUNDS\n LO B x 2.5\n {bound}\nENDATA\n"
        )
    };
    for bound in ["SC B x 1e+30", "SC B x", "SC B x 1e15"] {
        for (need, optimum) in [(0.0, 0.0), (0.001, 2.5), (250.5, 250.5), (3e10, 3e10)] {
            assert_reads("m.mps", &file(need, bound), optimum, &[]);
        }
    }
    assert_reads("m.mps", &file(1.0, "SI B x 1e30"), 3.0, &[]);
    assert_reads("m.mps", &file(1000.5, "SI B x 1e30"), 1001.0, &[]);
    assert_reads("m.lp", "max\n x\nst\n x <= -1\nbounds\n -inf <= x <= -4\nsemi-continuous\n x\nend\n", -4.0, &[]);
}

/// Without its semi-continuous column the second file would be unbounded too.
#[test]
fn an_unbounded_relaxation_is_not_taken_for_an_unbounded_file() {
    let desk = Desk::new();
    let file = |most: f64| format!("max\n y\nst\n 1 <= x <= {most}\n y - x >= 0\nbounds\n x >= 3\nsemi\n x\nend\n");
    desk.write("endless.lp", file(4.0));
    assert_eq!(desk.json("solve endless.lp", 2)["status"], "unbounded");
    desk.write("none.lp", file(2.0));
    assert_eq!(desk.json("solve none.lp", 3)["status"], "infeasible");
}
