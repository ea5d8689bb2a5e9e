//! The library gives what the command gives, takes what only a program can give, and refuses bad arguments.

use serde::Serialize;
use serde_json::{Value, json};
use wasteopt::{
    Candidates, CandidatesOptions, Draft, ErrorKind, FrontOptions, GenerateOptions, ImportFormat, ImportOptions,
    Instance, Models, Points, RankOptions, Result, ScoreOptions, SearchOptions, Searched, SweepOptions, TuneOptions,
};

use crate::desk::Desk;
use crate::support::{assert_near, assert_says, example, options, solve};

/// The flags that match [`options`].
const MEANS: &str = "--threads 1 --time-limit 300";

/// A desk with the template of a model in `here`, and the path by which both the command and the library know it.
fn desk_with(model: &str) -> (Desk, String) {
    let desk = Desk::new();
    desk.run(&format!("new {model} here"), 0);
    let path = desk.path("here").display().to_string();
    (desk, path)
}

/// A result without what depends on the clock.
fn timeless(result: impl Serialize) -> Value {
    fn strip(value: &mut Value) {
        match value {
            Value::Object(fields) => {
                fields.retain(|name, _| name != "seconds" && name != "time_limit");
                fields.values_mut().for_each(strip);
            }
            Value::Array(items) => items.iter_mut().for_each(strip),
            _ => {}
        }
    }
    let mut value = json!(result);
    strip(&mut value);
    value
}

#[track_caller]
fn assert_refused<T>(result: Result<T>, part: &str) {
    let error = result.err().unwrap_or_else(|| panic!("not refused: {part}"));
    assert_eq!(error.kind(), ErrorKind::Input, "{error}");
    assert_says(&error.to_string(), &[part]);
}

fn varying(key: &str, values: &[&str]) -> SweepOptions {
    let mut sweep = SweepOptions::default();
    sweep.vary = vec![(key.into(), values.iter().map(|&value| value.into()).collect())];
    sweep.solve = options(|_| {});
    sweep
}

/// One source with 10 t a day, 5 km from the only station: a year costs `fixed_cost` + 18,250 · `collection_cost`.
fn one_station() -> Draft {
    Draft::new("station-placement")
        .parameter("collection_cost", 1)
        .parameter("fixed_cost", 1000)
        .rows("sources", [json!({"id": "town", "x": 0, "y": 0, "waste": 10})])
        .rows("stations", [json!({"id": "quay", "x": 3, "y": 4})])
}

#[test]
fn a_sweep_is_the_commands_and_shares_its_saved_runs() -> Result<()> {
    let (desk, path) = desk_with("station-placement");
    let line = format!("sweep {path} --set fixed_cost=50% --vary fixed_cost=100%,300% {MEANS} --out study");
    let printed = desk.json(&line, 0);

    let instance = Models::default().load(&path, &[("fixed_cost", "50%")])?;
    let mut options = varying("fixed_cost", &["100%", "300%"]);
    assert_eq!(timeless(instance.sweep(&options)?), timeless(printed));

    options.folder = Some(desk.path("study"));
    let reused = instance.sweep(&options)?;
    assert_eq!(reused.reused, 2);
    reused.save(&instance, desk.path("mine"))?;
    assert_eq!(desk.read("mine/sweep.csv"), desk.read("study/sweep.csv"));
    assert_eq!(reused.report(&instance)?, desk.read("study/report.html"));
    Ok(())
}

#[test]
fn an_instance_from_a_draft_is_swept() -> Result<()> {
    let instance = Instance::build(&one_station())?;
    let mut options = varying("fixed_cost", &["50%", "7"]);
    options.vary.push(("collection_cost".into(), vec!["1".into(), "2".into()]));
    let values = |options: &SweepOptions| -> Vec<f64> {
        instance.sweep(options).unwrap().runs.iter().map(|run| run.solution.value.unwrap()).collect()
    };
    assert_eq!(values(&options), [18_750.0, 37_000.0, 18_257.0, 36_507.0]);
    options.shard = Some((2, 2));
    assert_eq!(values(&options), [37_000.0, 36_507.0]);
    options.shard = Some((5, 5));
    assert!(values(&options).is_empty());
    Ok(())
}

#[test]
fn a_search_and_a_tuning_are_the_commands() -> Result<()> {
    let (desk, path) = desk_with("station-sizing");
    let instance = Instance::load(&path)?;

    let mut search = SearchOptions::default();
    search.parameters = vec![("population".into(), 12.0), ("generations".into(), 3.0)];
    search.solve = options(|options| options.seed = 4);
    let line = format!("search {path} --algorithm improved-nsga2 --param population=12,generations=3 --seed 4 {MEANS}");
    let searched = instance.search("improved-nsga2", &search)?;
    assert!(matches!(&searched, Searched::Front(front) if !front.points.is_empty()));
    assert_eq!(timeless(searched), timeless(desk.json(&line, 0)));

    let mut tune = TuneOptions::default();
    tune.levels = vec![("population".into(), [6.0, 8.0, 10.0]), ("generations".into(), [1.0, 2.0, 3.0])];
    tune.solve = options(|_| {});
    let levels = "--levels population=6,8,10 --levels generations=1,2,3";
    let printed = desk.json(&format!("tune {path} --algorithm improved-nsga2 {levels} {MEANS}"), 0);
    assert_eq!(json!(instance.tune("improved-nsga2", &tune)?), printed);
    Ok(())
}

#[test]
fn a_study_that_is_stopped_at_once_is_empty_and_says_so() -> Result<()> {
    let instance = Instance::load(example("station-sizing"))?;
    let mut sweep = varying("min_load", &["0.6", "0.7"]);
    sweep.solve.interrupt.raise();
    let swept = instance.sweep(&sweep)?;
    assert!(swept.runs.is_empty());
    assert_says(&swept.warnings.join("\n"), &["2 runs did not start"]);

    let mut tune = TuneOptions::default();
    tune.solve = std::mem::take(&mut sweep.solve);
    let tuning = instance.tune("nsga2", &tune)?;
    assert!(tuning.experiments.is_empty() && tuning.best.is_empty());
    assert_says(&tuning.warnings.join("\n"), &["27 of the 27 runs"]);
    Ok(())
}

#[test]
fn bad_options_of_a_study_are_refused() -> Result<()> {
    let instance = Instance::load(example("station-sizing"))?;
    let sweep = |change: fn(&mut SweepOptions)| {
        let mut options = varying("min_load", &["0.6"]);
        change(&mut options);
        instance.sweep(&options)
    };
    assert_refused(sweep(|options| options.vary.clear()), "needs --vary");
    assert_refused(sweep(|options| options.vary[0].1.clear()), "no values");
    assert_refused(sweep(|options| options.vary[0].1.push("NaN".into())), "min_load=NaN");
    assert_refused(sweep(|options| options.vary.push(options.vary[0].clone())), "twice");
    assert_refused(sweep(|options| options.shard = Some((0, 0))), "--shard");
    assert_refused(sweep(|options| options.shard = Some((3, 2))), "--shard");
    assert_refused(sweep(|options| options.run_time_limit = Some(f64::NAN)), "--run-time-limit");
    assert_refused(sweep(|options| options.solve.time_limit = Some(f64::NAN)), "--time-limit");
    assert_refused(sweep(|options| options.solve.threads = Some(0)), "--threads");
    assert_refused(sweep(|options| options.folder = Some(example("routing/bins.csv"))), "this is a file");

    let tune = |change: fn(&mut TuneOptions)| {
        let mut options = TuneOptions::default();
        change(&mut options);
        instance.tune("nsga2", &options)
    };
    assert_refused(tune(|options| options.repeats = Some(0)), "--repeats");
    assert_refused(tune(|options| options.repeats = Some(usize::MAX)), "--repeats");
    assert_refused(tune(|options| options.levels = vec![("mutation".into(), [0.1, 0.2, f64::NAN])]), "mutation");
    assert_refused(tune(|options| options.solve.close = vec!["ts1".into()]), "`close`");

    let mut search = SearchOptions::default();
    assert_refused(instance.search("", &search), "improved-nsga2");
    search.parameters = vec![("population".into(), f64::NAN)];
    assert_refused(instance.search("nsga2", &search), "--param population");
    search.solve.at_most = vec![("cost".into(), 1.0)];
    assert_refused(instance.search("nsga2", &search), "`at_most`");
    Ok(())
}

#[test]
fn points_in_memory_are_scored_and_ranked_as_their_files_are() -> Result<()> {
    let desk = Desk::new();
    desk.write("reference", "cost,gain\n0,0\n4,6\n10,10\n");
    desk.write("one", "gain,cost\n2,7\n1,8\n10,10\n");
    desk.write("two", "5 5\n");
    let printed = desk.json("score one two --reference reference --maximize gain --normalize", 0);

    let reference = Points::rows(&["cost", "gain"], [[0.0, 0.0], [4.0, 6.0], [10.0, 10.0]]);
    let one = Points::rows(&["Gain", "cost"], [[2.0, 7.0], [1.0, 8.0], [10.0, 10.0]]).name("one");
    let two = Points::rows(&[], [vec![5.0, 5.0]]).name("two");
    let mut options = ScoreOptions::default();
    options.maximize = vec!["gain".into()];
    options.normalize = true;
    let scores = wasteopt::score(&[one, two], &reference, &options)?;
    assert_eq!(json!(scores), printed);

    desk.write("scores.json", printed.to_string());
    assert_eq!(json!(wasteopt::rank(&scores, &RankOptions::default())?), desk.json("rank scores.json", 0));
    Ok(())
}

#[test]
fn a_front_in_memory_is_scored_and_saved_as_the_command_does() -> Result<()> {
    let (desk, path) = desk_with("routing");
    let instance = Instance::load(&path)?;
    let mut asked = FrontOptions::default();
    asked.solve = options(|options| options.objectives = vec!["vehicles".into(), "profit".into()]);
    asked.tolerance = Some(0.2);
    let front = instance.front(&asked)?;
    front.save(&instance, desk.path("mine"))?;
    assert_eq!(front.report(&instance)?, desk.read("mine/report.html"));
    desk.run(&format!("front {path} --objective vehicles,profit --tolerance 0.2 {MEANS} --out theirs"), 0);
    for file in ["front.csv", "views.json"] {
        assert_eq!(desk.read(&format!("mine/{file}")), desk.read(&format!("theirs/{file}")));
    }

    desk.write("bold", "1 1e6\n");
    let fronts = [Points::rows(&[], [[1.0, 1e6]]).name("bold"), Points::from(&front).name("mine/result.json")];
    let scores = wasteopt::score(&fronts, &Points::from(&front), &ScoreOptions::default())?;
    assert_eq!(scores.fronts[0].get("impossible"), Some(1.0));
    assert_eq!(json!(scores), desk.json("score bold mine --reference mine", 0));
    Ok(())
}

#[test]
fn bad_points_and_comparisons_are_refused() -> Result<()> {
    let rows = |names: &[&str], rows: &[&[f64]]| Points::rows(names, rows);
    let good = rows(&["a", "b"], &[&[1.0, 3.0], &[2.0, 1.0]]);
    let usual = ScoreOptions::default();
    let score = |front: Points| wasteopt::score(&[front], &good, &usual);
    assert_refused(wasteopt::score(&[], &good, &usual), "no front");
    assert_refused(score(rows(&[], &[&[1.0, 2.0], &[1.0, f64::NAN]])), "front 1, row 2, column 2");
    assert_refused(score(rows(&[], &[&[f64::INFINITY, 2.0]])), "row 1, column 1");
    assert_refused(score(rows(&[], &[&[1.0, 2.0], &[1.0]])), "row 2: it has 1 value");
    assert_refused(score(rows(&[], &[&[1.0, 2.0, 3.0]])), "`a` and `b`");
    assert_refused(score(rows(&["a", "c"], &[&[1.0, 2.0]])), "no `b`");
    assert_refused(score(rows(&["a", "a"], &[])), "two objectives");
    let fronts = [good.clone()];
    for empty in [rows(&[], &[]), rows(&[], &[&[]]), rows(&["a", "b"], &[])] {
        assert_refused(wasteopt::score(&fronts, &empty, &usual), "no points");
    }
    let mut cornered = ScoreOptions::default();
    cornered.point = vec![("a".into(), f64::NAN)];
    assert_refused(wasteopt::score(&fronts, &good, &cornered), "--point");

    let nothing = score(rows(&[], &[]))?;
    assert_eq!((nothing.fronts[0].get("hypervolume"), nothing.fronts[0].get("igd")), (Some(0.0), None));
    let mut comparisons = RankOptions::default();
    assert_refused(wasteopt::rank(&nothing, &comparisons), "it has no `mid`");
    comparisons.best_to_others = vec![("points".into(), 1.0), ("ms".into(), f64::NAN)];
    assert_refused(wasteopt::rank(&nothing, &comparisons), "the same indicators");
    comparisons.others_to_worst = vec![("points".into(), 2.0), ("ms".into(), 1.0)];
    assert_refused(wasteopt::rank(&nothing, &comparisons), "from 1 to 9");
    Ok(())
}

#[test]
fn a_solution_is_saved_exported_and_checked_as_by_the_command() -> Result<()> {
    let (desk, path) = desk_with("station-placement");
    let instance = Instance::load(&path)?;
    let printed = desk.json(&format!("solve {path} {MEANS} --out theirs"), 0);
    let solution: wasteopt::Solution = serde_json::from_value(printed).unwrap();
    assert_eq!(solution.save(&instance, desk.path("mine"))?.file, desk.path("mine/result.json"));
    assert_eq!(desk.files("mine"), desk.files("theirs"));
    assert_eq!(solution.report(&instance)?, desk.read("theirs/report.html"));
    let mine = desk.path("mine");
    assert_eq!(json!(wasteopt::write_report(&mine)?), desk.json(&format!("report {}", mine.display()), 0));

    let verdict = instance.check(&instance.load_plan(&mine)?.plan, &Default::default())?;
    assert_eq!(json!(verdict), desk.json(&format!("check {path} mine"), 0));
    assert_eq!(json!(instance.check_input(&Default::default())?), desk.json(&format!("check {path}"), 0));

    desk.run(&format!("export {path} --at-most cost=1e9 --to theirs.lp"), 0);
    instance.export(desk.path("mine.lp"), &options(|options| options.at_most = vec![("cost".into(), 1e9)]))?;
    assert_eq!(desk.read("mine.lp"), desk.read("theirs.lp"));
    assert_refused(instance.export(desk.path("mine.txt"), &Default::default()), ".mps, .lp or .mop");
    let compromise = options(|options| options.weights = vec![("cost".into(), 1.0)]);
    assert_refused(instance.export(desk.path("mine.lp"), &compromise), "--weights");
    Ok(())
}

#[test]
fn saving_loses_no_file_and_takes_no_result_of_another_instance() -> Result<()> {
    let desk = Desk::new();
    let instance = Instance::build(&one_station())?;
    let mut solution = solve(&instance, |_| {});
    desk.write("taken/assignments.csv", "mine");
    assert_refused(solution.save(&instance, desk.path("taken")), "would be lost");
    assert_eq!(desk.files("taken").into_values().collect::<Vec<_>>(), ["mine"]);

    let dearer = Instance::build(&one_station().parameter("fixed_cost", 2000))?;
    assert_refused(solution.save(&dearer, desk.path("new")), "another instance");
    assert_refused(solution.report(&Instance::load(example("routing"))?), "the instance is of routing");
    solution.plan.as_mut().unwrap()["assignments"][0]["station"] = json!("nowhere");
    assert_refused(solution.save(&instance, desk.path("new")), "not valid");
    assert_refused(Models::default().save(&one_station().rows("source", [json!("a")]), desk.path("new")), "`sources`");
    assert!(!desk.path("new").exists());
    Ok(())
}

#[test]
fn new_instances_are_the_commands() -> Result<()> {
    let desk = Desk::new();
    let models = Models::default();
    let assert_makes = |name: &str, line: &str, draft: &Draft| {
        let printed = desk.json(&format!("{line} {name}"), 0);
        let mine = format!("my-{name}");
        models.save(draft, desk.path(&mine)).unwrap();
        assert_eq!(desk.files(&mine), desk.files(name), "{line}");
        printed
    };
    assert_makes("pipes", "new underground", &models.template("underground")?);

    let mut generate = GenerateOptions::default();
    generate.seed = 3;
    generate.drawn_times = true;
    assert_makes(
        "drawn",
        "generate routing --seed 3 --drawn-times --out",
        &models.generate_with("routing", &generate)?,
    );
    assert_says(&desk.refusal("generate three-stage --drawn-times --out none"), &["--drawn-times is for `routing`"]);

    let mut import = ImportOptions::default();
    import.capacity = Some(5.0);
    let file = desk.write("cap.txt", "1 1\ncapacity 5\n4 8\n\u{1a}\r\n");
    let imported = wasteopt::import(ImportFormat::OrlibCap, &file, &import)?;
    assert_makes("cap", "import orlib-cap cap.txt --capacity 5 --out", &imported);
    import.capacity = Some(f64::NAN);
    assert_refused(wasteopt::import(ImportFormat::OrlibCap, &file, &import), "--capacity");

    let mut choice = CandidatesOptions::default();
    assert_refused(Candidates::from_path(desk.path("pipes"), &choice), "--stations");
    choice.stations = 2;
    choice.set = vec![("hub_radius".into(), "50%".into())];
    let chosen = Candidates::from_draft(&models.template("underground")?, &choice)?;
    let printed =
        assert_makes("ranked", "candidates pipes --stations 2 --hubs 0 --set hub_radius=50% --out", &chosen.draft);
    assert_eq!(json!(chosen), printed);
    assert_refused(Candidates::from_draft(&one_station(), &choice), "hub_radius");

    assert_eq!(models.json_schema(), desk.json("schema", 0));
    Ok(())
}

#[test]
fn drawn_times_cover_every_way_and_change_nothing_else() {
    let desk = Desk::new();
    desk.run("generate routing --size P3 --seed 5 --out placed", 0);
    desk.run("generate routing --size P3 --seed 5 --drawn-times --out drawn", 0);
    let cells = |file: &str| -> Vec<Vec<String>> {
        desk.read(file).lines().skip(1).map(|line| line.split(',').map(str::to_owned).collect()).collect()
    };
    let mut bins = cells("placed/bins.csv");
    for bin in &mut bins {
        bin.drain(1..3);
    }
    assert_eq!(cells("drawn/bins.csv"), bins);
    for file in ["vehicles.csv", "waste_types.csv", "plant_capacities.csv"] {
        assert_eq!(desk.read(&format!("drawn/{file}")), desk.read(&format!("placed/{file}")));
    }

    // 15 bins and 2 plants, each among themselves and both ways with 3 centres.
    let links = cells("drawn/links.csv");
    let pairs: std::collections::BTreeSet<&[String]> = links.iter().map(|link| &link[..2]).collect();
    assert_eq!((links.len(), pairs.len()), (15 * 14 + 2 + 2 * 3 * 17, links.len()));
    let minutes: std::collections::BTreeSet<u32> = links.iter().map(|link| link[2].parse().unwrap()).collect();
    assert_eq!(minutes, (30..=40).collect());
    assert!(Instance::load(desk.path("drawn")).unwrap().warnings().is_empty());

    // A lone bin is reached and left by the only two links.
    desk.run("generate routing --size 1,1,0,0,1,0 --drawn-times --out lone", 0);
    let there_and_back = cells("lone/links.csv").iter().map(|link| link[2].parse::<f64>().unwrap()).sum();
    assert_near(desk.json("solve lone --set threshold=0", 0)["value"].as_f64().unwrap(), there_and_back);
    assert_says(&desk.refusal("generate routing --size 1000 --drawn-times --out huge"), &["1,000,000 pairs"]);
}
