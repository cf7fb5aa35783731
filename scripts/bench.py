"""Times rank3 beside nauty in one run, and prints the ratios as a Markdown table.

Usage: bench.py RANK3 [GROUPS [BEFORE]]. GROUPS is some of c8, c9, direct, c15, rank4, ends, graded,
classes, lattices. BEFORE is another build of rank3, which then is the peer in place of nauty.
Every command starts with an empty cache and an empty folder. A run without GROUPS and BEFORE also
replaces docs/bench.csv, from which plot.py draws.
"""

import csv
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

FIGURES = Path(__file__).resolve().parent.parent / "docs" / "bench.csv"
GROUPS = ("c8", "c9", "direct", "c15", "rank4", "ends", "graded", "classes", "lattices")
# What is timed on one thread and on two: its group, its arguments, and its number of turns.
WORKS = [
    ("c8", "run -c 7", 5),
    ("c8", "run -c 7 --fused", 5),
    ("c8", "run -c 8", 3),
    ("c8", "run -c 8 --fused", 5),
    ("c9", "run -c 9", 1),
    ("c9", "run -c 9 --compression zstd", 1),
    ("c9", "run -c 9 --fused", 7),
    ("direct", "count -c 9", 9),
    ("direct", "count -c 10", 9),
    ("direct", "count -c 11", 9),
    ("direct", "count -c 12", 9),
    ("direct", "count -c 13", 15),
    ("direct", "count -c 14", 9),
    ("direct", "table --linear-spaces 14", 5),
    ("c15", "count -c 15", 1),
    ("rank4", "run -m 8", 9),
    ("rank4", "run -m 9", 1),
    ("ends", "count -c 6 --atoms 6", 9),
    ("ends", "count -c 7 --atoms 7", 1),
    ("graded", "totals 20", 5),
    ("graded", "value 2 10 13", 5),
    ("graded", "value 2 8 8 2", 3),
    ("classes", "totals 24 --class semimodular", 3),
    ("classes", "totals 30 --class modular", 5),
    ("classes", "totals 60 --class distributive", 3),
    ("classes", "totals 36 --class geometric", 3),
    ("lattices", "lattice --elements 20 --random 10000 --seed 1", 1),
    ("lattices", "lattice 6 7 6 --random 10000 --seed 1", 5),
    ("lattices", "lattice 12 12 --random 10000 --seed 1", 5),
]
# genbgL lists c = 8 with one command for each number of connectors.
CONNECTORS = range(29)
LISTINGS = [
    ("graded", "lattice 4 5 5 4 --all"),
    ("classes", "lattice 3 9 9 3 --all --class semimodular"),
    ("classes", "lattice 3 7 9 9 7 3 --all --class modular"),
    ("lattices", "lattice --elements 16 --all"),
]


@dataclass(frozen=True)
class Usage:
    cpu: float
    wall: float
    megabytes: float


class Row(NamedTuple):
    work: str
    cpu: float
    ratio: str = ""
    memory: str = ""
    speed_up: str = ""

    def cells(self) -> list[str]:
        return [self.work, f"{self.cpu:.3g}", self.ratio, self.memory, self.speed_up]


HEADER = ["work", "CPU s, 1 thread", "ratio", "peak MB", "2 threads, wall"]


def nauty(name: str) -> str:
    program = shutil.which(name) or shutil.which(f"nauty-{name}")
    if program is None:
        sys.exit(f"The peer is nauty, and its {name} is not on PATH: apt install nauty")
    return program


def measure(command: list[str]) -> Usage:
    """What the command and its children use."""
    with tempfile.TemporaryDirectory() as folder:
        environment = {**os.environ, "XDG_CACHE_HOME": folder}
        start = time.monotonic()
        child = subprocess.Popen(command, cwd=folder, env=environment, stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
        wall = time.monotonic() - start
        child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode != 0:
        sys.exit(f"failed: {' '.join(command)}")
    return Usage(usage.ru_utime + usage.ru_stime, wall, usage.ru_maxrss * 1024 / 1e6)


def median(usages: tuple[Usage, ...]) -> Usage:
    return Usage(
        statistics.median(usage.cpu for usage in usages),
        statistics.median(usage.wall for usage in usages),
        max(usage.megabytes for usage in usages),
    )


def side_by_side(commands: list[list[str]], rounds: int) -> list[Usage]:
    """Medians. The commands take turns, so that a busy spell of the machine hits all alike."""
    turns = [[measure(command) for command in commands] for _ in range(rounds)]
    return [median(usages) for usages in zip(*turns)]


def spread_out(turns: list[list[list[list[str]]]]) -> list[list[list[Usage]]]:
    """Measures the commands of each turn of each work, with the turns spread over the whole time."""
    usages: list[list[list[Usage]]] = [[] for _ in turns]
    moments = [
        ((turn + (work + 1) / (len(turns) + 1)) / len(ours), work, commands)
        for work, ours in enumerate(turns)
        for turn, commands in enumerate(ours)
    ]
    for _, work, commands in sorted(moments):
        usages[work].append([measure(command) for command in commands])
    return usages


def shell(script: str, *arguments: str) -> list[str]:
    return ["bash", "-e", "-o", "pipefail", "-c", script, "bench", *arguments]


def against_nauty(rank3: list[str], archive: str, genbgl: Usage) -> Iterator[Row]:
    alone = [*rank3, "--threads", "1"]
    generate, count, countg, xz = side_by_side(
        [
            [*alone, "generate", "-c", "8"],
            [*alone, "count", archive],
            shell('xz -dc "$1" | "$2" -q --a', archive, nauty("countg")),
            ["xz", "-dc", archive],
        ],
        rounds=15,
    )
    yield Row(
        "`generate -c 8`", generate.cpu, f"{genbgl.cpu / generate.cpu:.0f}x as fast as genbgL"
    )
    yield Row("`xz -dc` of genbgL's archive", xz.cpu)
    yield Row("the same into `countg -q --a`", countg.cpu)
    ratios = f"{countg.cpu / count.cpu:.1f}x as fast as countg; {count.cpu / xz.cpu:.2f}x xz"
    yield Row("`count` of that archive", count.cpu, ratios)


def listing_beside_genposetg(rank3: list[str], works: list[str]) -> Iterator[Row]:
    """genposetg lists all posets, as Hasse diagrams. Ten points are what it does in seconds."""
    commands = {
        **{f"`{work}`": [*rank3, *work.split()] for work in works},
        "`genposetg 10 o`": shell('"$1" 10 o 2> /dev/null', nauty("genposetg")),
    }
    for (work, command), usage in zip(commands.items(), side_by_side([*commands.values()], 3)):
        lines = int(subprocess.check_output(shell('"$@" | wc -l', *command)))
        yield Row(work, usage.cpu, f"{lines / usage.cpu / 1e6:.2g} million a second, of {lines}")


def on_one_and_two_threads(work: str, turns: list[list[Usage]], genbgl: Usage) -> Row:
    one, two = map(median, zip(*turns))
    # A child starts as a copy of this process, so a smaller peak cannot be seen.
    floor, peak = measure(["true"]).megabytes, max(one.megabytes, two.megabytes)
    memory = f"{peak:.0f}" if peak > floor + 1 else f"under {floor + 1:.0f}"
    speed_up = f"{one.wall / two.wall:.2f}x ({two.wall:.3g} s)"
    return Row(f"`{work}`", one.cpu, f"{one.cpu / genbgl.cpu:.2g} G", memory, speed_up)


def beside_nauty(rank3: list[str], groups: list[str]) -> Iterator[Row]:
    works = [(work, turns) for group, work, turns in WORKS if group in groups]
    ours = [
        [[[*rank3, "--threads", threads, *work.split()] for threads in "12"]] * turns
        for work, turns in works
    ]
    with tempfile.TemporaryDirectory() as folder:
        listing, append = f"{folder}/c8.g6", '"$1" -q -d0:2 -Z1 8 "$2" >> "$3"'
        peer = [[shell(append, nauty("genbgL"), str(r), listing)] for r in CONNECTORS]
        by_connectors, *usages = spread_out([peer, *ours])
        genbgl = Usage(sum(usage.cpu for (usage,) in by_connectors), 0, 0)
        yield Row("genbgL lists c = 8", genbgl.cpu, "G")
        if "c8" in groups:
            subprocess.run(["xz", listing], check=True)
            yield from against_nauty(rank3, f"{listing}.xz", genbgl)
    if listings := [work for group, work in LISTINGS if group in groups]:
        yield from listing_beside_genposetg(rank3, listings)
    for (work, _), turns in zip(works, usages):
        yield on_one_and_two_threads(work, turns, genbgl)


def before_and_after(before: list[str], after: list[str], groups: list[str]) -> None:
    """The two builds run at once on one core, so that every slow spell hits both alike."""
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    print("| work | CPU s before | after | after / before | its range |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(2) as pool:
        archive = f"{folder}/c8.g6.xz"
        subprocess.run([*after, "generate", "-c", "8", "-o", archive], check=True)
        others = [("c8", "generate -c 8", 15), ("c8", "count ARCHIVE", 15)]
        # Two processes of one build can differ by a seventh on a list, so a few turns would mislead.
        others += [(group, work, 15) for group, work in LISTINGS]
        for group, work, turns in others + WORKS:
            if group not in groups:
                continue
            words = [archive if word == "ARCHIVE" else word for word in work.split()]
            commands = [[*one, "--threads", "1", *words] for one in (before, after)]
            pairs = [tuple(pool.map(measure, commands)) for _ in range(turns)]
            ratios = [new.cpu / old.cpu for old, new in pairs]
            seconds = " | ".join(f"{median(usages).cpu:.3g}" for usages in zip(*pairs))
            spread = f"{min(ratios):.2f} to {max(ratios):.2f}" if turns > 1 else ""
            ratio = statistics.median(ratios)
            print(f"| `{work}` | {seconds} | {ratio:.3f} | {spread} |", flush=True)


def build(path: str) -> list[str]:
    if not (os.path.isfile(path) and os.access(path, os.X_OK)):
        sys.exit(f"{path} is no program")
    return [str(Path(path).resolve()), "--quiet"]


def main() -> None:
    program, chosen, before = [*sys.argv[1:], "", ""][:3]
    rank3 = build(program)
    groups = [group for group in chosen.split(",") if group] or list(GROUPS)
    if not set(groups) <= set(GROUPS):
        sys.exit(f"the groups are: {', '.join(GROUPS)}")
    if before:
        options = subprocess.check_output([*build(before), "lattice", "--help"])
        needs = {"classes": b"--class", "lattices": b"--elements"}
        groups = [group for group in groups if needs.get(group, b"") in options]
        before_and_after(build(before), rank3, groups)
        return
    print(f"| {' | '.join(HEADER)} |\n|---|---|---|---|---|")
    table = [HEADER]
    for row in beside_nauty(rank3, groups):
        print(f"| {' | '.join(row.cells())} |", flush=True)
        table.append([cell.replace("`", "") for cell in row.cells()])
    if not chosen:
        with FIGURES.open("w") as file:
            csv.writer(file, lineterminator="\n").writerows(table)


if __name__ == "__main__":
    main()
