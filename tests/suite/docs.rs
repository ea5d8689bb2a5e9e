//! The manual's commands run, and its links lead somewhere.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::desk::Desk;

fn pages() -> Vec<PathBuf> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let folders = ["", "docs", "models"].into_iter().flat_map(|folder| std::fs::read_dir(root.join(folder)).unwrap());
    folders
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|extension| extension == "md"))
        .collect()
}

/// Runs each `sh` block, and saves each block that follows "`name`:". Returns the number of blocks run.
fn follow(page: &Path) -> usize {
    let (desk, text) = (Desk::new(), std::fs::read_to_string(page).unwrap());
    std::os::unix::fs::symlink(crate::support::example(""), desk.path("instances")).unwrap();
    let path = format!(
        "{}:{}",
        Path::new(env!("CARGO_BIN_EXE_wasteopt")).parent().unwrap().display(),
        std::env::var("PATH").unwrap()
    );
    let (parts, mut count): (Vec<&str>, _) = (text.split("```").collect(), 0);
    for pair in parts.chunks_exact(2) {
        let (language, block) = pair[1].split_once('\n').unwrap();
        if let Some(before) = pair[0].strip_suffix("`:\n") {
            desk.write(before.rsplit('`').next().unwrap(), block);
        } else if language == "sh" {
            let output =
                Command::new("sh").args(["-ec", block]).current_dir(desk.path("")).env("PATH", &path).output().unwrap();
            assert!(output.status.success(), "{}: {block}{}", page.display(), String::from_utf8_lossy(&output.stderr));
            count += 1;
        }
    }
    count
}

#[test]
fn every_command_in_the_manual_runs() {
    assert!(pages().iter().map(|page| follow(page)).sum::<usize>() > 15);
}

#[test]
fn every_link_leads_to_a_file() {
    for page in pages() {
        for rest in std::fs::read_to_string(&page).unwrap().split("](").skip(1) {
            let target = rest.split([')', '#']).next().unwrap();
            assert!(
                page.with_file_name(if target.is_empty() { "." } else { target }).exists(),
                "{}: {target}",
                page.display()
            );
        }
    }
}
