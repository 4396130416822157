//! Times the tools in turn on the same inputs, and prints a table for each consumer.

use std::hint::black_box;

use workloads::consumer::Digest;
use workloads::{Entry, Scanner, best_times, read};

/// A shared machine is slow for many seconds at a time, so each figure is sought in several passes.
const PASSES: usize = 5;

/// The consumers, in the order of an [`Entry`]'s scanners.
const CONSUMERS: [&str; 2] = ["light", "branching"];

/// An input, and the tools that are compared on it. It is one row of each table.
pub struct Workload {
    pub title: String,
    /// lexgen is first, and the others are compared with it.
    pub entries: Vec<&'static Entry>,
    /// Two NULs end each input in this text, as flex and re2c need.
    text: String,
}

impl Workload {
    /// Each line of a file called `..-lines` is an input of its own.
    pub fn new(title: &str, file: &str, entries: Vec<&'static Entry>) -> Workload {
        let text = if file.ends_with("-lines") {
            read(file).replace('\n', "\0\0")
        } else {
            read(file) + "\0\0"
        };
        Workload { title: title.into(), entries, text }
    }

    pub fn inputs(&self) -> Vec<&str> {
        self.text.split_terminator("\0\0").collect()
    }

    fn assert_tools_agree(&self) {
        let inputs = self.inputs();
        for consumer in 0..CONSUMERS.len() {
            let expected = digest(self.entries[0].scanners[consumer], &inputs);
            for entry in &self.entries[1..] {
                let found = digest(entry.scanners[consumer], &inputs);
                assert_eq!(found, expected, "{} disagrees on {}", entry.tool, self.title);
            }
        }
    }

    /// Returns the speed of each tool in MB/s.
    fn speeds(&self, consumer: usize) -> Vec<f64> {
        let inputs = self.inputs();
        let bytes: usize = inputs.iter().map(|input| input.len()).sum();
        let times = best_times(&self.entries, |entry| {
            digest(entry.scanners[consumer], &inputs);
        });
        times.iter().map(|time| bytes as f64 / 1e6 / time).collect()
    }
}

pub fn digest(scanner: Scanner, inputs: &[&str]) -> Digest {
    let mut digest = Digest::default();
    for input in inputs {
        scanner(black_box(input), &mut digest);
    }
    black_box(digest)
}

/// Checks that the tools agree on every workload, and then times them and prints the tables.
pub fn compare(workloads: &[Workload]) {
    assert!(!workloads.is_empty(), "no workload has that name");
    workloads.iter().for_each(Workload::assert_tools_agree);

    let tool_count = workloads[0].entries.len();
    let mut tables = CONSUMERS.map(|_| vec![vec![0.0_f64; tool_count]; workloads.len()]);
    for _ in 0..PASSES {
        for (consumer, rows) in tables.iter_mut().enumerate() {
            for (row, workload) in rows.iter_mut().zip(workloads) {
                for (best, speed) in row.iter_mut().zip(workload.speeds(consumer)) {
                    *best = best.max(speed);
                }
            }
        }
    }
    for (consumer, rows) in CONSUMERS.into_iter().zip(tables) {
        print_table(consumer, workloads, &rows);
    }
}

/// `rows` has each tool's speed for each workload.
fn print_table(consumer: &str, workloads: &[Workload], rows: &[Vec<f64>]) {
    let tools = Vec::from_iter(workloads[0].entries.iter().map(|entry| entry.tool));
    println!("\n| {consumer} consumer | {} |", tools.join(" | "));
    println!("|---|{}", "--:|".repeat(tools.len()));
    for (workload, row) in workloads.iter().zip(rows) {
        let cells = row[1..].iter().map(|speed| format!(" {speed:.0} ({:.2}×) |", row[0] / speed));
        println!("| {} | {:.0} |{}", workload.title, row[0], String::from_iter(cells));
    }

    let mut mean_cells = String::new();
    let mut worst_cells = String::new();
    for peer in 1..tools.len() {
        let ratios = Vec::from_iter(rows.iter().map(|row| row[0] / row[peer]));
        let worst = ratios.iter().copied().fold(f64::MAX, f64::min);
        mean_cells += &format!(" **{:.2}×** |", geometric_mean(&ratios));
        worst_cells += &format!(" **{worst:.2}×** |");
    }
    println!("| **geometric mean** | |{mean_cells}");
    println!("| **worst workload** | |{worst_cells}");
}

fn geometric_mean(ratios: &[f64]) -> f64 {
    let logarithms: f64 = ratios.iter().map(|ratio| ratio.ln()).sum();
    (logarithms / ratios.len() as f64).exp()
}
