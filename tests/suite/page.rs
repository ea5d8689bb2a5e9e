//! The report in headless Chromium. A script added to the page acts as a reader would, and writes down what it sees.

use std::process::Command;

use serde_json::{Value, json};

use crate::desk::Desk;
use crate::outputs::HOSTILE;
use crate::support::{MODELS, assert_says};
use crate::wording::town;

const LISTENER: &str = "<script>const faults = []; window.onerror = (text) => faults.push(text); console.error = window.alert = (text) => faults.push(String(text));</script>";

const HELPERS: &str = "const one = (selector) => document.querySelector(selector); \
    const all = (selector) => [...document.querySelectorAll(selector)]; \
    const texts = (selector) => all(selector).map((element) => element.textContent); \
    const cells = (selector) => all(`${selector} tbody tr`).map((row) => [...row.cells].map((cell) => cell.textContent).join('|')); \
    const unfold = (details) => { details.open = true; details.dispatchEvent(new Event('toggle')); };";

/// Runs `script` once the page is drawn, and returns its value. Any error on the page fails the test.
pub fn look(desk: &Desk, folder: &str, script: &str) -> Value {
    let report = format!(
        "<script>{HELPERS} let seen = null; try {{ seen = (() => {{ {script} }})(); }} catch (fault) {{ faults.push(String(fault)); }} document.body.textContent = '@@' + encodeURIComponent(JSON.stringify([faults, seen])) + '@@';</script></body>"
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
        "--no-proxy-server",
        "--host-resolver-rules=MAP * ~NOTFOUND",
        "--window-size=1280,900",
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
        let has_trips = ["routing", "collection"].contains(&model);
        let has = "const has = (selector) => !!document.querySelector(selector);";
        let seen = look(
            &desk,
            "result",
            &format!(
                "{has} return [document.querySelector('header').textContent.includes('optimal'), has('.map canvas'), has('.legend li'), has('td .bar'), has('.leaflet-control-scale'), has('.timeline span')];"
            ),
        );
        assert_eq!(seen, json!([true, true, true, true, model != "three-stage", has_trips]), "{model}");
    }
}

#[test]
fn a_click_on_a_point_changes_the_map_and_the_download() {
    let desk = Desk::new();
    desk.run("generate three-stage --size 6,5,4,4 --out here", 0);
    let front = desk.json("front here --tolerance 0.2 --out result", 0);
    let positions = ["cost", "impact"].map(|name| front["highlights"][name].as_u64().unwrap() as usize);
    let click = "document.querySelector(`.point[data-point='${point}']`).dispatchEvent(new MouseEvent('click'));";
    let state = "[document.querySelector('.map').dataset.open.split(' '), document.querySelector('a[download^=plan]').download]";
    let seen = look(
        &desk,
        "result",
        &format!(
            "return [all('.tab').map((tab) => {{ tab.click(); return all('.band').length; }}), {positions:?}.map((point) => {{ {click} return {state}; }})];"
        ),
    );
    assert_eq!(seen[0], json!([1, 1, 1]));
    assert_ne!(seen[1][0][0], seen[1][1][0]);
    for (state, position) in seen[1].as_array().unwrap().iter().zip(positions) {
        assert_eq!(
            (&state[0], state[1].as_str()),
            (&front["points"][position]["open"], Some(&format!("plan-{}.json", position + 1)[..]))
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
        "return [document.querySelectorAll('b, img').length, document.querySelector('.labels .facility').textContent, document.title];",
    );
    assert_eq!(seen, json!([0, "</script><b>x", "</title><script>alert(1)</script>"]));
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
            "return ['.chart', 'section:not(#assumptions *, #assumptions) tbody tr'].map((selector) => document.querySelectorAll(selector).length);"
        ),
        json!([2, 6])
    );
    desk.run("solve here --set capacity=10 --out result", 3);
    assert_eq!(
        look(&desk, "result", "return document.querySelector('header').textContent.includes('t/day short');"),
        true
    );
}

#[test]
fn who_goes_where_is_sorted_searched_and_saved_with_its_ids() {
    let desk = town();
    desk.write("wards.csv", "id,name,x,y,waste\nw1,=Old Town,0,0,10\nw2,Harbour,10,0,20\nw10,,11,0,5\n");
    desk.run("solve . --out out", 0);
    let script = "const who = '[data-part=who]'; const seen = [cells(who)]; \
        all(`${who} th button`)[2].click(); seen.push(cells(who)); \
        one(`${who} input`).value = 'W1'; one(`${who} input`).dispatchEvent(new Event('input')); seen.push(cells(who)); \
        window.Blob = class { constructor([text]) { seen.push(text); } }; URL.createObjectURL = () => '#'; \
        one(`${who} a`).dispatchEvent(new Event('click')); return seen;";
    let [old_town, harbour, unnamed] = ["=Old Town|Gasworks|10|1", "Harbour|Quarry|20|1", "w10|Quarry|5|2"];
    let csv = "\u{feff}\"Source\",\"Source name\",\"Goes to\",\"Goes to name\",\"Waste (t a day)\",\"Distance (km)\"\n\
        \"w10\",,\"q\",\"Quarry\",5,2\n\"w1\",\"'=Old Town\",\"g\",\"Gasworks\",10,1\n";
    let expected = json!([[old_town, harbour, unnamed], [unnamed, old_town, harbour], [unnamed, old_town], csv]);
    assert_eq!(look(&desk, "out", script), expected);
}

#[test]
fn the_assumptions_name_the_parameters_the_totals_and_the_warnings() {
    let desk = town();
    desk.run("solve . --set haul_cost=3 --set detour=1.25 --out out", 0);
    let seen = look(&desk, "out", "return [one('#assumptions').textContent, cells('#assumptions').join('\\n')];");
    assert_says(seen[0].as_str().unwrap(), &["straight lines, times 1.25", "haul_cost has no effect"]);
    assert_says(
        seen[1].as_str().unwrap(),
        &["Collection cost|1|€ per t·km", "Sources|2|waste of 30 t a day|wards.csv"],
    );
}

#[test]
fn the_map_shows_a_distant_landfill_and_fetches_tiles_only_when_asked() {
    let desk = Desk::new();
    desk.write(
        "instance.yaml",
        "model: station-placement\nparameters: {collection_cost: 1, haul_cost: 1}\n\
         sources: [{id: west, lon: 9, lat: 50, waste: 1}, {id: east, lon: 9.02, lat: 50, waste: 1}]\n\
         stations: [{id: yard, lon: 9.01, lat: 50.01}]\nlandfills: [{id: far, lon: 10, lat: 51}]\n",
    );
    desk.run("solve . --out out", 0);
    let script = "const before = all('img').length; one('.link').click(); \
        return [texts('.map:first-child .labels .facility').sort(), texts('.map:last-child .labels span').sort(), before, all('img').length > 0];";
    assert_eq!(look(&desk, "out", script), json!([["far", "yard"], ["east", "west", "yard"], 0, true]));
}

#[test]
fn each_trip_has_a_number_and_a_sheet_for_its_driver() {
    let desk = Desk::new();
    desk.write(
        "instance.yaml",
        "model: routing\nunits: {weight: kg}\nparameters: {speed: 60, service: 5}\n\
         bins: [{id: b1, name: Market, x: 3, y: 0, weight: 40, earliest: '07:30', latest: '07:30'}, {id: b2, x: 3, y: 4, weight: 25, earliest: '08:00'}]\n\
         centres: [{id: yard, x: 0, y: 0}]\nvehicles: [{id: v, name: Betsy, centre: yard, role: collect}]\n",
    );
    assert_eq!(desk.json("solve . --out out", 0)["summary"]["trips"][0]["trip"], 1);
    let script = "unfold(one('.trip')); window.print = () => {}; one('#print-sheets').click(); \
        return [texts('.trip h3'), cells('.trip'), all('#sheets .sheet').length];";
    let stops =
        ["Start|yard|–|07:27|–|0", "1|Market|07:30|07:35|3|40", "2|b2|07:39|08:05|7|65", "End|yard|08:10|–|12|0"];
    assert_eq!(look(&desk, "out", script), json!([["Collecting trip 1, with truck Betsy"], stops, 1]));
}

#[test]
fn a_sweeps_percentages_stand_to_scale() {
    let desk = town();
    desk.run("sweep . --vary fixed_cost=400%,100%,200% --out out", 0);
    let script = "const [a, b, c] = all('.chart circle').map((dot) => dot.cx.baseVal.value); \
        return [Math.round((100 * (c - b)) / (b - a)), texts('.across')];";
    assert_eq!(look(&desk, "out", script), json!([200, ["100%", "200%", "400%"]]));
}

#[test]
fn no_table_is_clipped_on_a_phone() {
    let desk = Desk::new();
    desk.run("new station-sizing here", 0);
    desk.run("solve here --out out", 0);
    let script = "one('main').style.width = '340px'; for (const grid of all('.beside, .sections')) grid.style.display = 'block'; \
        const clipped = () => all('table').filter((table) => table.offsetWidth > 341).length; \
        const before = clipped(); window.dispatchEvent(new Event('resize')); return [before > 0, clipped()];";
    assert_eq!(look(&desk, "out", script), json!([true, 0]));
}
