//! Random files with every kind of column and set, against enumeration, and through both exports.

use wasteopt::{Instance, Status};

use super::{EVERY_KIND, cbc};
use crate::desk::Desk;
use crate::support::{Dice, cases, near, solve};
use crate::tiny::choices;

const COLUMNS: usize = 4;
/// The first rows keep every column within this of 0.
const FARTHEST: i32 = 5;

struct Column {
    cost: i32,
    lower: i32,
    upper: Option<i32>,
    is_semi: bool,
}

struct Row {
    factors: Vec<i32>,
    lower: i32,
    upper: i32,
}

/// A minimisation in whole numbers.
struct Sample {
    columns: Vec<Column>,
    rows: Vec<Row>,
    /// Each with its type and its members.
    sets: Vec<(usize, Vec<usize>)>,
}

fn between(dice: &mut Dice, low: i32, high: i32) -> i32 {
    low + dice.int(0, (high - low) as usize) as i32
}

impl Sample {
    fn draw(dice: &mut Dice) -> Self {
        let mut sample = Self { columns: Vec::new(), rows: Vec::new(), sets: Vec::new() };
        for column in 0..COLUMNS {
            let is_semi = dice.chance(0.5);
            let lower = if is_semi { between(dice, -4, 3) } else { between(dice, -2, 0) };
            let upper = dice.chance(0.5).then(|| (lower + between(dice, 0, 4)).min(FARTHEST));
            sample.columns.push(Column { cost: between(dice, -9, 9), lower, upper, is_semi });
            let factors = (0..COLUMNS).map(|other| i32::from(other == column)).collect();
            sample.rows.push(Row { factors, lower: -FARTHEST, upper: FARTHEST });
        }
        for _ in 0..2 {
            let factors = (0..COLUMNS).map(|_| between(dice, -3, 3)).collect();
            let lower = between(dice, -9, 3);
            sample.rows.push(Row { factors, lower, upper: lower + between(dice, 0, 12) });
        }
        for _ in 0..dice.int(0, 2) {
            let first = dice.int(0, COLUMNS - 1);
            let members = (0..dice.int(2, COLUMNS)).map(|place| (first + 3 * place) % COLUMNS).collect();
            sample.sets.push((dice.int(1, 2), members));
        }
        sample
    }

    fn allows(&self, point: &[i32]) -> bool {
        let in_bounds = |(column, &value): (&Column, &i32)| {
            (column.is_semi && value == 0) || (column.lower..=column.upper.unwrap_or(i32::MAX)).contains(&value)
        };
        let holds =
            |row: &Row| (row.lower..=row.upper).contains(&row.factors.iter().zip(point).map(|(a, b)| a * b).sum());
        let in_order = |(width, members): &(usize, Vec<usize>)| {
            let used = |places: &[usize]| places.iter().filter(|&&column| point[column] != 0).count();
            members.windows(*width).any(|window| used(window) == used(members))
        };
        self.columns.iter().zip(point).all(in_bounds) && self.rows.iter().all(holds) && self.sets.iter().all(in_order)
    }

    fn optimum(&self) -> Option<f64> {
        let all = choices(COLUMNS, 2 * FARTHEST as usize + 1);
        let points = all.iter().map(|choice| choice.iter().map(|&value| value as i32 - FARTHEST).collect::<Vec<_>>());
        let cost =
            |point: Vec<i32>| self.columns.iter().zip(point).map(|(column, value)| column.cost * value).sum::<i32>();
        points.filter(|point| self.allows(point)).map(cost).min().map(f64::from)
    }

    fn mps(&self) -> String {
        let mut sections = ["ROWS\n N cost\n", "COLUMNS\n", "RHS\n", "RANGES\n", "BOUNDS\n", "SOS\n"].map(String::from);
        let [rows, columns, sides, ranges, bounds, sets] = &mut sections;
        for (i, row) in self.rows.iter().enumerate() {
            *rows += &format!(" G r{i}\n");
            *sides += &format!(" R r{i} {}\n", row.lower);
            *ranges += &format!(" R r{i} {}\n", row.upper - row.lower);
        }
        for (j, column) in self.columns.iter().enumerate() {
            *columns += &format!(" x{j} cost {}\n", column.cost);
            columns.extend(self.rows.iter().enumerate().map(|(i, row)| format!(" x{j} r{i} {}\n", row.factors[j])));
            let kind = if column.is_semi { "SI" } else { "UI" };
            *bounds +=
                &format!(" {kind} B x{j} {:e}\n LO B x{j} {}\n", column.upper.map_or(1e30, f64::from), column.lower);
        }
        for (width, members) in &self.sets {
            *sets += &format!(" S{width}\n");
            sets.extend(members.iter().enumerate().rev().map(|(weight, j)| format!("    x{j} {weight}\n")));
        }
        sections.concat() + "ENDATA\n"
    }

    fn lp(&self) -> String {
        let sum = |factors: &[i32]| factors.iter().enumerate().map(|(j, a)| format!(" {a:+} x{j}")).collect::<String>();
        let costs: Vec<i32> = self.columns.iter().map(|column| column.cost).collect();
        let mut sections = ["st\n", "bounds\n", "gen\n", "semi\n", "sos\n"].map(String::from);
        let [rows, bounds, integers, semis, sets] = &mut sections;
        rows.extend(self.rows.iter().map(|row| format!(" {} <={} <= {}\n", row.lower, sum(&row.factors), row.upper)));
        for (j, column) in self.columns.iter().enumerate() {
            *bounds += &format!(" {} >= x{j} >= {}\n", column.upper.map_or(f64::INFINITY, f64::from), column.lower);
            *integers += &format!(" x{j}\n");
            semis.extend(column.is_semi.then(|| format!(" x{j}\n")));
        }
        for (width, members) in &self.sets {
            *sets += &format!(" S{width}::");
            sets.extend(members.iter().enumerate().map(|(weight, j)| format!(" x{j}:{weight}\n")));
        }
        format!("min\n{}\n{}end\n", sum(&costs), sections.concat())
    }
}

fn optimum_of(desk: &Desk, file: &str) -> Option<f64> {
    let solution = solve(&Instance::load(desk.path(file)).unwrap(), |_| {});
    assert!(matches!(solution.status, Status::Optimal | Status::Infeasible), "{}", desk.read(file));
    solution.value
}

fn agree(a: Option<f64>, b: Option<f64>) -> bool {
    a == b || a.zip(b).is_some_and(|(a, b)| near(a, b))
}

#[test]
fn both_formats_and_both_exports_have_the_enumerated_optimum() {
    let desk = Desk::new();
    let mut feasible = 0;
    for seed in cases(60) {
        let sample = Sample::draw(&mut Dice::new(seed));
        let expected = sample.optimum();
        feasible += usize::from(expected.is_some());
        desk.write("in.mps", sample.mps());
        desk.write("in.lp", sample.lp());
        desk.run("export in.mps --to out.lp", 0);
        desk.run("export in.lp --to out.mps", 0);
        for file in ["in.mps", "in.lp", "out.mps", "out.lp"] {
            let found = optimum_of(&desk, file);
            assert!(agree(found, expected), "seed {seed}: {found:?} for {expected:?} on\n{}", desk.read(file));
        }
    }
    assert!(feasible > 20);
}

/// Sources that give nothing or at least their minimum, where no row limits any of them.
#[test]
fn unlimited_semi_continuous_columns_have_the_optimum_of_the_best_subset() {
    let desk = Desk::new();
    for seed in cases(25) {
        let mut dice = Dice::new(seed);
        let sources: Vec<(f64, f64)> =
            (0..5).map(|_| (dice.real(1.0, 9.0), dice.real(1.0, 9.0) * dice.pick(&[0.01, 1.0, 1e3]))).collect();
        let need = dice.real(1.0, 9.0) * dice.pick(&[0.01, 1.0, 1e3, 1e6]);
        let cost = |choice: &Vec<usize>| {
            let used = || sources.iter().zip(choice).filter(|pair| *pair.1 == 1).map(|pair| *pair.0);
            let missing = (need - used().map(|(_, least)| least).sum::<f64>()).max(0.0);
            let cheapest = used().map(|(price, _)| price).reduce(f64::min)?;
            Some(used().map(|(price, least)| price * least).sum::<f64>() + missing * cheapest)
        };
        let expected = choices(5, 2).iter().filter_map(cost).reduce(f64::min);
        let each = |line: fn(usize, (f64, f64)) -> String| {
            sources.iter().enumerate().map(|(j, &source)| line(j, source)).collect::<String>()
        };
        let costs = each(|j, (price, _)| format!(" + {price} x{j}"));
        let amounts = each(|j, _| format!(" + x{j}"));
        let bounds = each(|j, (_, least)| format!(" x{j} >= {least}\n"));
        let names = each(|j, _| format!(" x{j}"));
        desk.write("in.lp", format!("min\n{costs}\nst\n{amounts} >= {need}\nbounds\n{bounds}semi\n{names}\nend\n"));
        desk.run("export in.lp --to out.mps", 0);
        for found in [optimum_of(&desk, "in.lp"), cbc(&desk, "out.mps")] {
            assert!(agree(found, expected), "seed {seed}: {found:?} for {expected:?} on\n{}", desk.read("in.lp"));
        }
    }
}

#[test]
fn a_damaged_file_is_read_or_refused_with_its_place() {
    let desk = Desk::new();
    let pieces = [
        "", " ", "\n", "é", "$", "'MARKER'", "S1", ":", "-", "1e400", "nan", "[", "(", "\\", "<=", "\nSOS\n", "\nend\n",
    ];
    for seed in cases(600) {
        let mut dice = Dice::new(seed);
        let sample = Sample::draw(&mut dice);
        let (file, text) = dice.pick(&[("m.mps", sample.mps()), ("m.lp", sample.lp()), ("m.mps", EVERY_KIND.into())]);
        let mut characters: Vec<char> = text.chars().collect();
        for _ in 0..dice.int(1, 3) {
            let start = dice.int(0, characters.len() - 1);
            let end = (start + dice.int(0, 6)).min(characters.len());
            characters.splice(start..end, dice.pick(&pieces).chars());
        }
        if let Err(error) = Instance::load(desk.write(file, String::from_iter(characters))) {
            assert!(error.to_string().contains(&format!("{file}, line ")), "seed {seed}: {error}");
        }
    }
}
