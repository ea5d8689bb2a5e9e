//! Every path that a release has promised. This file fails to compile if one is gone, so only ever add to it.
#![allow(unused_imports)]

use wasteopt::extend::{
    Audit, Builder, Drawing, Draws, Effort, Encoding, Facility, Field, Geography, Id, Kind, Matrix, Measure, Minimum,
    Model, Node, Objective, Phase, Row, Run, Schema, Summary, Table, TableSpec, Tables, Task, Values, good_lp,
};
use wasteopt::plans::{collection, mop, placement, routing, sizing, three_stage, underground};
use wasteopt::{
    Candidate, Candidates, CandidatesOptions, CheckOptions, Comparison, Difference, Draft, Error, ErrorKind,
    Formulation, Front, FrontMethod, FrontOptions, FrontPoint, FrontStatus, GenerateOptions, ImportFormat,
    ImportOptions, Instance, Interrupt, Method, Models, Move, Options, PlanFile, Points, Progress, RankOptions,
    RankedFront, Ranking, Result, Rounding, Score, ScoreOptions, Scores, SearchOptions, Searched, Sense, Solution,
    Status, Stopped, Sweep, SweepOptions, SweepRun, TuneOptions, Tuning, TuningEffect, TuningExperiment, Verdict,
    Violation, Written, compare, import, rank, run_command, score, write_report,
};

/// A host may share these between its threads.
const _: () = {
    const fn is_shared<T: Send + Sync>() {}
    is_shared::<(Instance, Models, Draft, Options, Solution, Front, Verdict, Sweep, Comparison, Scores, Error)>();
};
