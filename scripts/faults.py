"""Plants faults in a copy of the search for the classes, and prints what becomes of them in a plain count.

The copy is built once, under `target/faults`, and a variable of the environment turns one fault on.
"""

import os
import shutil
import subprocess
from pathlib import Path

COPY = Path("target/faults")
QUESTIONS = [
    "totals 21 --class semimodular",
    "value 5 8 7 4 --class semimodular",
    "totals 35 --class geometric",
]

# About one set of connectors in 1000, and always the same ones.
RARE = (
    "self.chosen.connectors.iter().fold(self.above.points as u64, "
    "|hash, c| (hash ^ c.points).wrapping_mul(0x9e3779b97f4a7c15) >> 7) % 1000 == 7"
)
# Each has a name, a file, some text in it, and what is to stand there. ON is true if it is turned on.
FAULTS = [
    ("one set in 1000 is lost", "class/orderly.rs", "if goes_on && is_whole {",
     f"if goes_on && is_whole && !(ON && {RARE}) {{"),
    ("one set in 1000 is repeated", "class/orderly.rs", "self.visit(guide, visit)?;",
     f"self.visit(guide, visit)?; if ON && {RARE} {{ self.visit(guide, visit)?; }}"),
    ("the test for least sets knows only twins", "class/orderly.rs", "&self.above.cosets, most",
     "if ON { &[] } else { &self.above.cosets }, most"),
    ("a stabiliser lacks a generator", "class/orderly.rs", "&self.least.generators)",
     "&self.least.generators[usize::from(ON && self.least.generators.len() > 1)..])"),
    ("a bound on broods is too tight", "class/lines.rs", "size(brood) > room",
     "size(brood) + usize::from(ON) > room"),
    ("a bound on lines is too tight", "class/lines.rs", "incidences <= room",
     "incidences + usize::from(ON) <= room"),
    ("placements of loners are repeated", "class/placing.rs", "if !is_greatest(",
     "if !ON && !is_greatest("),
    ("placements of loners are lost", "class/placing.rs", "hosts & !first_points(v)",
     "hosts & !first_points(v + usize::from(ON && self.level.loners[v] > 2))"),
    ("a new frontier lacks symmetries", "class/level.rs", "&set.stabiliser.cosets).map",
     "if ON { &[] } else { &set.stabiliser.cosets }).map"),
    ("a last level ignores its group", "class/placements.rs", "most == 0 ||", "ON || most == 0 ||"),
    ("the rule forgets a shadow", "class/level.rs", "let twins = self.twins_and_generators();",
     "if ON && self.size > 6 { self.below.frontier.shadows.truncate(4); } "
     "let twins = self.twins_and_generators();"),
    ("the memory answers beyond its room", "memory.rs", "lowers.room >= room",
     "lowers.room + usize::from(ON) >= room"),
]  # fmt: skip


def build() -> None:
    shutil.copytree("crates", COPY / "crates", dirs_exist_ok=True, copy_function=shutil.copy2)
    for name in ["Cargo.toml", "Cargo.lock", "README.md"]:
        shutil.copy2(name, COPY)
    for number, (name, file, text, planted) in enumerate(FAULTS):
        path = COPY / "crates/graded/src" / file
        source = path.read_text()
        assert source.count(text) == 1, f"{file} has no single place for this fault: {name}"
        path.write_text(source.replace(text, planted.replace("ON", f"crate::FAULT.eq(&{number})")))
    with (COPY / "crates/graded/src/lib.rs").open("a") as library:
        library.write(
            "static FAULT: std::sync::LazyLock<i32> = "
            'std::sync::LazyLock::new(|| std::env::var("FAULT").unwrap().parse().unwrap());'
        )
    command = "cargo build --quiet --release --package rank3 --target-dir target"
    subprocess.run(command.split(), cwd=COPY, check=True)


def ask(question: str, fault: int) -> subprocess.CompletedProcess[str]:
    command = [str(COPY / "target/release/rank3"), "--no-cache", *question.split()]
    environment = os.environ | {"FAULT": str(fault)}
    return subprocess.run(command, env=environment, capture_output=True, text=True, check=False)


def outcome(result: subprocess.CompletedProcess[str], truth: str) -> str:
    if result.returncode == 0:
        return "no effect" if result.stdout == truth else "**missed**"
    checks = {"its connectors": "orbits", "its loners": "orbits", "moves": "flow"}
    return next((check for words, check in checks.items() if words in result.stderr), "other error")


if __name__ == "__main__":
    build()
    truths = {question: ask(question, -1).stdout for question in QUESTIONS}
    print("| fault |", " | ".join(f"`{question}`" for question in QUESTIONS), "|")
    print("|---" * (len(QUESTIONS) + 1) + "|")
    for number, (name, *_) in enumerate(FAULTS):
        cells = (outcome(ask(question, number), truth) for question, truth in truths.items())
        print(f"| {name} |", " | ".join(cells), "|", flush=True)
