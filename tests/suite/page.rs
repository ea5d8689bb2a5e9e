//! The report in headless Chromium. A script added to the page acts as a reader would, and writes down what it sees.

use std::process::Command;

use serde_json::Value;

use crate::desk::Desk;
use crate::outputs::HOSTILE;
use crate::support::MODELS;

const LISTENER: &str = "<script>const faults = []; window.onerror = (text) => faults.push(text); console.error = window.alert = (text) => faults.push(String(text));</script>";

/// Runs `script` once the page is drawn, and returns its value. Any error on the page fails the test.
pub fn look(desk: &Desk, folder: &str, script: &str) -> Value {
    let report = format!(
        "<script>const seen = (() => {{ {script} }})(); document.body.textContent = '@@' + encodeURIComponent(JSON.stringify([faults, seen])) + '@@';</script></body>"
    );
    let page = desk.write(
        "probe.html",
        desk.read(&format!("{folder}/report.html"))
            .replacen("<head>", &format!("<head>{LISTENER}"), 1)
            .replace("</body>", &report),
    );
    let mut browser = Command::new(std::env::var("CHROMIUM").unwrap_or("chromium".into()));
    browser.args([
        "--headless",
        "--disable-gpu",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--disable-quic",
        "--dump-dom",
    ]);
    // Chromium refuses to start its sandbox as root.
    if Command::new("id").arg("-u").output().unwrap().stdout == b"0\n" {
        browser.arg("--no-sandbox");
    }
    let output = browser
        .arg(format!("--user-data-dir={}", desk.path("profile").display()))
        .arg(&page)
        .output()
        .expect("scripts/test installs Chromium");
    let dom = String::from_utf8_lossy(&output.stdout);
    let mut parts =
        dom.split("@@").nth(1).unwrap_or_else(|| panic!("{}", String::from_utf8_lossy(&output.stderr))).split('%');
    let bytes: Vec<u8> = parts
        .next()
        .unwrap()
        .bytes()
        .chain(
            parts.flat_map(|part| [u8::from_str_radix(&part[..2], 16).unwrap()].into_iter().chain(part[2..].bytes())),
        )
        .collect();
    let (faults, seen): (Vec<String>, Value) = serde_json::from_slice(&bytes).unwrap();
    assert!(faults.is_empty(), "{folder}: {faults:?}");
    seen
}

#[test]
fn every_model_gets_its_answer_a_map_and_tables() {
    let desk = Desk::new();
    for model in MODELS {
        desk.run(&format!("new {model} {model}"), 0);
        desk.run(&format!("solve {model} --out result"), 0);
        let has = "const has = (selector) => !!document.querySelector(selector);";
        let seen = look(
            &desk,
            "result",
            &format!(
                "{has} return [document.querySelector('header').textContent.includes('optimal'), has('#map canvas'), has('.legend li'), has('td .bar'), has('.leaflet-control-scale'), has('.timeline span')];"
            ),
        );
        assert_eq!(
            seen,
            serde_json::json!([true, true, true, true, model != "three-stage", model == "routing"]),
            "{model}"
        );
    }
}

#[test]
fn a_click_on_a_point_changes_the_map_and_the_download() {
    let desk = Desk::new();
    desk.run("generate three-stage --size 6,5,4,4 --out here", 0);
    let front = desk.json("front here --tolerance 0.2 --out result", 0);
    let positions = ["cost", "impact"].map(|name| front["highlights"][name].as_u64().unwrap() as usize);
    let click = "document.querySelector(`.point[data-point='${point}']`).dispatchEvent(new MouseEvent('click'));";
    let state =
        "[document.querySelector('#map').dataset.open.split(' '), document.querySelector('#chosen a').download]";
    let seen = look(
        &desk,
        "result",
        &format!(
            "return [document.querySelectorAll('.band').length, {positions:?}.map((point) => {{ {click} return {state}; }})];"
        ),
    );
    assert_eq!(seen[0], 3);
    assert_ne!(seen[1][0][0], seen[1][1][0]);
    for (state, position) in seen[1].as_array().unwrap().iter().zip(positions) {
        assert_eq!(
            (&state[0], state[1].as_str()),
            (&front["points"][position]["open"], Some(&format!("plan-{position}.json")[..]))
        );
    }
}

#[test]
fn ids_stay_text() {
    let desk = Desk::new();
    desk.write("odd.yaml", HOSTILE);
    desk.run("solve odd.yaml --out result", 0);
    let seen = look(
        &desk,
        "result",
        "return [document.querySelectorAll('b, img').length, document.querySelector('.leaflet-tooltip').textContent, document.title];",
    );
    assert_eq!(seen, serde_json::json!([0, "</script><b>x", "</title><script>alert(1)</script>"]));
}

#[test]
fn a_sweep_gets_a_plot_for_each_key_and_no_plan_its_reason() {
    let desk = Desk::new();
    desk.run("new station-placement here", 0);
    desk.run("sweep here --vary fixed_cost=80%,120% --vary capacity=10,150,300 --out study", 0);
    assert_eq!(
        look(
            &desk,
            "study",
            "return ['.chart', 'tbody tr'].map((selector) => document.querySelectorAll(selector).length);"
        ),
        serde_json::json!([2, 6])
    );
    desk.run("solve here --set capacity=10 --out result", 3);
    assert_eq!(
        look(&desk, "result", "return document.querySelector('header').textContent.includes('t/day short');"),
        true
    );
}
