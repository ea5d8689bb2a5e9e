//! Running the command.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::process::{Child, Command, Output};

use serde_json::Value;

/// Sends a signal, such as `INT`.
pub fn signal(running: &Child, name: &str) {
    assert!(Command::new("sh").args(["-c", &format!("kill -{name} {}", running.id())]).status().unwrap().success());
}

/// A scratch folder in which the command runs.
pub struct Desk(tempfile::TempDir);

impl Desk {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
        self.path(name)
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// The files of a folder with their contents, without the folders in it.
    pub fn files(&self, folder: &str) -> BTreeMap<String, String> {
        let paths = std::fs::read_dir(self.path(folder)).unwrap().map(|entry| entry.unwrap().path());
        paths
            .filter(|path| path.is_file())
            .map(|path| (path.file_name().unwrap().display().to_string(), std::fs::read_to_string(path).unwrap()))
            .collect()
    }

    /// Waits until a running command has written `part` into a file.
    pub fn wait_for(&self, name: &str, part: &str) {
        while !std::fs::read_to_string(self.path(name)).unwrap_or_default().contains(part) {
            std::thread::sleep(std::time::Duration::from_millis(10));
        }
    }

    /// The command in a process that a shell has prepared with `setup`.
    pub fn after(&self, setup: &str, line: &str) -> Command {
        let mut command = Command::new("sh");
        command.args(["-c", &format!("{setup}; exec '{}' {line}", env!("CARGO_BIN_EXE_wasteopt"))]);
        command.current_dir(self.0.path());
        command
    }

    /// The words of `line` are the arguments.
    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_wasteopt"));
        command.args(line.split_whitespace()).current_dir(self.0.path());
        command
    }

    #[track_caller]
    pub fn run(&self, line: &str, code: i32) -> Output {
        let output = self.command(line).output().unwrap();
        assert_eq!(output.status.code(), Some(code), "{line}: {}", String::from_utf8_lossy(&output.stderr));
        output
    }

    #[track_caller]
    pub fn json(&self, line: &str, code: i32) -> Value {
        serde_json::from_slice(&self.run(&format!("{line} --json"), code).stdout).unwrap()
    }

    /// The message of a command that must be refused, with nothing on standard output.
    #[track_caller]
    pub fn refusal(&self, line: &str) -> String {
        let output = self.run(line, 2);
        assert!(output.stdout.is_empty());
        String::from_utf8(output.stderr).unwrap()
    }
}
