//! The command: arguments in, one library call, one printer.

mod arguments;
mod check;
mod clock;
mod compare;
mod console;
mod create;
mod distances;
mod export;
mod front;
mod logging;
mod report;
mod score;
mod search;
mod signals;
mod solve;
mod source;
mod sweep;
mod trace;

use std::time::Instant;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};
use wasteopt_base::Result;

use self::console::{Console, Exit};
use crate::solve::Models;

const EXIT_CODES: &str = "\
Example:
  wasteopt new station-sizing demo && wasteopt front demo --out result

Exit codes:
  0  a result, a partial one too
  1  an internal fault, or a file could not be written
  2  bad input or usage
  3  proved infeasible, or a plan that breaks a rule
  4  no plan within the limit";

/// Plans municipal waste networks, and says how far from the best each answer can be.
#[derive(Parser)]
#[command(name = "wasteopt", version, after_help = EXIT_CODES, max_term_width = 110)]
struct Cli {
    /// Print the result as one JSON document, and nothing else on standard output
    #[arg(long, global = true)]
    json: bool,
    /// Log each phase with its time, plan and bound on standard error; -vv adds the details
    #[arg(short, long, global = true, action = clap::ArgAction::Count)]
    verbose: u8,
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Solve(solve::Solve),
    Front(front::TradeOffs),
    Check(check::Check),
    Compare(compare::Compare),
    Sweep(sweep::WhatIf),
    Report(report::Report),
    New(create::New),
    Generate(create::Generate),
    Import(create::Import),
    Candidates(create::Candidates),
    Export(export::Export),
    Distances(distances::Distances),
    Score(score::Score),
    Rank(score::Rank),
    Search(search::Search),
    Tune(search::Tune),
    /// Print the JSON Schema of instance files, for editors
    #[command(after_help = "Example:\n  wasteopt schema > instance.schema.json")]
    Schema,
    /// Print a shell's completion script
    #[command(after_help = "Example:\n  wasteopt completions bash > wasteopt.bash")]
    Completions {
        shell: clap_complete::Shell,
    },
}

/// The command line, with help that names these models.
fn definition(models: &Models) -> clap::Command {
    let sizes: String = models.0.iter().map(|entry| format!("  {}: {}\n", entry.name, entry.sizes)).collect();
    let with_models = |command: clap::Command| {
        command.mut_arg("model", |argument| {
            argument.value_parser(models.0.iter().map(|entry| entry.name).collect::<Vec<_>>())
        })
    };
    Cli::command().mut_subcommand("new", with_models).mut_subcommand("generate", |generate| {
        let example = generate.get_after_help().map(ToString::to_string).unwrap_or_default();
        with_models(generate).after_help(format!("Sizes:\n{sizes}\n{example}"))
    })
}

fn dispatch(command: Command, models: &Models, console: &Console) -> Result<Exit> {
    match command {
        Command::Solve(command) => command.run(models, console),
        Command::Front(command) => command.run(models, console),
        Command::Check(command) => command.run(models, console),
        Command::Compare(command) => command.run(console),
        Command::Sweep(command) => command.run(models, console),
        Command::Report(command) => command.run(console),
        Command::New(command) => command.run(models, console),
        Command::Generate(command) => command.run(models, console),
        Command::Import(command) => command.run(models, console),
        Command::Candidates(command) => command.run(models, console),
        Command::Export(command) => command.run(models, console),
        Command::Distances(command) => command.run(models, console),
        Command::Score(command) => command.run(console),
        Command::Rank(command) => command.run(console),
        Command::Search(command) => command.run(models, console),
        Command::Tune(command) => command.run(models, console),
        Command::Schema => console.write(format!("{:#}\n", models.json_schema()).as_bytes()).map(|()| Exit::Result),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut definition(models), "wasteopt", &mut script);
            console.write(&script).map(|()| Exit::Result)
        }
    }
}

/// Runs the `wasteopt` command on the process's arguments with these models, and ends the process.
pub fn run_command(models: &Models) -> ! {
    let started = Instant::now();
    signals::survive_oversized_files();
    let cli = Cli::from_arg_matches(&definition(models).get_matches()).unwrap_or_else(|refusal| refusal.exit());
    logging::start(cli.verbose, started);
    // The log would tear the live line.
    let console = Console::new(cli.json, cli.verbose == 0, started);
    let exit = match std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| dispatch(cli.command, models, &console)))
    {
        Ok(outcome) => outcome.unwrap_or_else(|error| console.fail(&error)),
        Err(_) => Exit::Fault,
    };
    wasteopt_solver::program::highs::exit_now(exit as u8)
}
