use super::map::{Map, STEP_KM, both_ends, bypass, place, steps};
use crate::{By, Options, Truck};

const OPEN: [f64; 2] = [4.0, 4.0];
const SHUT: [f64; 2] = [6.0, 6.0];
const EAST_ONLY: [f64; 2] = [4.0, 6.0];
const WEST_ONLY: [f64; 2] = [6.0, 4.0];

fn shortest() -> Options {
    let truck = Truck { weight: Some(26.0), height: Some(3.6), width: Some(2.55) };
    Options { by: By::Distance, truck, ..Options::default() }
}

#[test]
fn a_ways_tags_say_whether_and_which_way_a_truck_drives() {
    #[rustfmt::skip]
    let cases = [
        ("", OPEN), ("highway=service", OPEN), ("highway=tertiary_link", OPEN), ("highway=track", SHUT),
        ("highway=construction", SHUT), ("access=private", SHUT), ("access=customers", OPEN),
        ("access=no vehicle=destination", OPEN), ("motorcar=yes hgv=no", SHUT), ("motor_vehicle=forestry;delivery", OPEN),
        ("oneway=yes", EAST_ONLY), ("oneway=1", EAST_ONLY), ("oneway=true", EAST_ONLY), ("oneway=-1", WEST_ONLY),
        ("oneway=reversible", SHUT), ("junction=roundabout", EAST_ONLY), ("highway=motorway", EAST_ONLY),
        ("highway=motorway oneway=no", OPEN), ("maxweight=26", OPEN), ("maxweight=7.5~t", SHUT), ("maxweight=7,5", SHUT),
        ("maxweight=3500~kg", SHUT), ("maxweight=30000~kg", OPEN), ("maxweight=28~st", SHUT),
        ("maxweight=40,000~lbs", SHUT), ("maxweight=40 maxweight:hgv=12", SHUT), ("maxheight=11'9\"", SHUT),
        ("maxheight=11'10\"", OPEN), ("maxheight=11~ft", SHUT), ("maxheight=default", OPEN), ("maxheight:hgv=3.5m", SHUT),
        ("maxwidth=2.5", SHUT), ("maxwidth=255~cm", OPEN),
    ];
    for (tags, expected) in cases {
        assert_eq!(steps(&bypass(tags, ""), &shortest()), expected, "{tags}");
    }
}

#[test]
fn a_limit_applies_only_to_what_is_given() {
    let options = Options { truck: Truck { height: Some(3.0), ..Truck::default() }, ..shortest() };
    assert_eq!(steps(&bypass("maxweight=1 maxwidth=1", ""), &options), OPEN);
}

#[test]
fn a_barrier_stops_a_truck_by_its_kind_and_its_access() {
    #[rustfmt::skip]
    let cases = [
        ("barrier=bollard", SHUT), ("barrier=block", SHUT), ("barrier=bollard hgv=delivery", OPEN), ("barrier=gate", OPEN),
        ("barrier=kerb", OPEN), ("barrier=toll_booth", OPEN), ("barrier=lift_gate access=private", SHUT),
        ("barrier=height_restrictor maxheight=2", SHUT),
    ];
    for (tags, expected) in cases {
        assert_eq!(steps(&bypass("", tags), &shortest()), expected, "{tags}");
    }
}

#[test]
fn turns_are_restricted_through_a_node_or_through_ways() {
    let straight = "from:w1 via:n2 to:w2";
    let cases = [
        (straight, "restriction=no_straight_on", WEST_ONLY),
        (straight, "restriction=only_straight_on", OPEN),
        ("from:w1 via:n2 to:w6", "restriction=only_left_turn", WEST_ONLY),
        (straight, "restriction:hgv=no_straight_on", WEST_ONLY),
        (straight, "type=restriction:hgv restriction=no_straight_on", WEST_ONLY),
        (straight, "restriction:bus=no_straight_on", OPEN),
        (straight, "restriction=no_straight_on except=bus;hgv", OPEN),
        (straight, "restriction=no_straight_on except=bicycle", WEST_ONLY),
        ("from:w1 via:w2 to:w3", "restriction=no_straight_on", WEST_ONLY),
        ("from:w5 via:w2 via:w4 via:w3 to:w1", "restriction=no_straight_on", EAST_ONLY),
        ("from:w1 via:w6 to:w5", "restriction=only_straight_on", WEST_ONLY),
        ("from:w1 via:n2 to:w99", "restriction=only_left_turn", OPEN),
        ("from:w1 via:w4 to:w5", "restriction=no_straight_on", OPEN),
    ];
    for (members, tags, expected) in cases {
        let mut map = bypass("", "");
        map.relation(members, tags);
        assert_eq!(steps(&map, &shortest()), expected, "{members} {tags}");
    }
}

#[test]
fn a_truck_turns_round_only_at_a_dead_end() {
    let mut map = bypass("", "");
    map.relation("from:w1 via:w2 to:w3", "restriction=no_straight_on");
    map.node(9, 3.0, -0.25, "");
    map.node(10, 3.0, -0.75, "");
    map.way(7, &[3, 9], "");
    map.way(8, &[9, 10], "");
    assert_eq!(steps(&map, &shortest()), [5.5, 4.0]);
}

#[test]
fn the_quickest_way_keeps_to_the_speeds_and_to_maxspeed() {
    let minutes =
        |tags: &str, options: &Options| bypass(tags, "").drives(&both_ends(), options).at(0, 1).unwrap().minutes;
    let at = |speed: f64| 60.0 * STEP_KM / speed;
    let usual = Options::default();
    let cases = [("", 25.0), ("maxspeed=100", 25.0), ("maxspeed=10", 10.0), ("maxspeed=10~mph", 16.093_44)];
    let more = [("highway=primary maxspeed=DE:zone30", 30.0), ("maxspeed:hgv=20", 20.0), ("maxspeed:backward=9", 25.0)];
    for (tags, speed) in cases.into_iter().chain(more) {
        assert!((minutes(tags, &usual) - 3.0 * at(25.0) - at(speed)).abs() < 1e-3, "{tags}");
    }
    assert!((minutes("", &Options { speeds: [12.0; 15], ..usual.clone() }) - 4.0 * at(12.0)).abs() < 1e-3);
    assert_eq!(steps(&bypass("maxspeed=5", ""), &usual), SHUT);
    assert_eq!(steps(&bypass("maxspeed=5", ""), &shortest()), OPEN);
}

#[test]
fn a_place_goes_to_the_nearest_connected_road_that_is_no_motorway_or_tunnel() {
    let off = |map: &Map| (map.drives(&[place(3.5, -0.1)], &shortest()).km_off_start(0) / STEP_KM * 100.0).round();
    assert_eq!(off(&bypass("", "")), 10.0);
    for tags in ["highway=motorway oneway=no", "tunnel=yes"] {
        assert_eq!(off(&bypass(tags, "")), 51.0, "{tags}");
    }
    let mut map = bypass("", "");
    map.node(9, 3.4, -0.11, "");
    map.node(10, 3.6, -0.11, "");
    map.way(7, &[9, 10], "");
    assert_eq!(off(&map), 10.0, "an island");
    map.way(8, &[3, 9], "oneway=yes");
    assert_eq!(off(&map), 10.0, "a trap");
    map.way(9, &[10, 4], "");
    assert_eq!(off(&map), 1.0);
}

#[test]
fn two_stops_on_one_street_are_a_round_apart_only_against_its_direction() {
    let places = [place(3.25, 0.0), place(3.75, 0.0), place(3.0, 0.0), place(2.5, 0.0)];
    let drives = bypass("oneway=yes", "").drives(&places, &shortest());
    let steps = |from: usize, to: usize| (drives.at(from, to).unwrap().km / STEP_KM * 100.0).round() / 100.0;
    assert_eq!([steps(0, 0), steps(0, 1), steps(1, 0)], [0.0, 0.5, 7.5]);
    assert_eq!([steps(2, 3), steps(3, 2), steps(2, 0)], [0.5, 0.5, 0.25], "a junction is on all of its roads");
}
