"""Signals, threads, forks and output. Each test has an interpreter of its own."""

import signal
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
import rank3

# Each takes minutes. Work that held the GIL would keep the signal from being sent.
LONG = [
    "rank3.value(15, 15, cache=False)",
    "rank3.formula(middle=10)",
    "rank3.totals(24)",
    "rank3.counts(9, max_atoms=10**8)",
    "list(rank3.random_lattices(8, 1000))",
    "next(rank3.random_lattices(elements=22))",
    "next(rank3.random_lattices(9, 9, 9))",
    "list(rank3.random_lattices(14, 14))",
    "sum(1 for _ in rank3.lattices(6, 6, 6, 6))",
    "sum(1 for _ in rank3.lattices(elements=21))",
]


@pytest.mark.parametrize(
    ("prelude", "work"),
    [*(("", work) for work in LONG), ("import sage.all__sagemath_graphs", LONG[0])],
)
def test_ctrl_c_ends_the_work_and_its_threads(python, prelude, work):
    script = f"""
import os, signal, threading, time, rank3
signal.signal(signal.SIGINT, signal.default_int_handler)
{prelude}
# Only Linux shows them.
threads = lambda: len(os.listdir("/proc/self/task")) if {sys.platform == "linux"} else 0
def interrupt_the_work(start):
    while time.process_time() < start + 0.25:
        time.sleep(0.01)
    os.kill(os.getpid(), signal.SIGINT)
before = threads()
try:
    threading.Thread(target=interrupt_the_work, args=[time.process_time()]).start()
    {work}
except KeyboardInterrupt:
    print(rank3.value(6, 6))
while threads() > before:
    time.sleep(0.05)
"""
    assert python(script).stdout == "1384\n"


def test_an_interrupted_iterator_goes_on_and_progress_can_interrupt():
    def interrupt(*_):
        raise KeyboardInterrupt

    lattices = rank3.lattices(6, 6, 6, 6)
    next(lattices)
    signal.signal(signal.SIGVTALRM, interrupt)
    with pytest.raises(KeyboardInterrupt):
        # This timer runs only while the process works.
        signal.setitimer(signal.ITIMER_VIRTUAL, 0.1)
        sum(1 for _ in lattices)
    assert next(lattices).sizes == (6, 6, 6, 6)
    with pytest.raises(KeyboardInterrupt):
        rank3.value(15, 15, cache=False, progress=interrupt)


def test_an_iterator_that_failed_never_looks_complete():
    lattices = rank3.lattices(8, 8, cache=False, memory_limit=1000)
    for _ in range(2):
        with pytest.raises(rank3.Error):
            list(lattices)


def test_children_of_a_fork_count_and_list(python):
    script = """
import multiprocessing, rank3
def work(n):
    return rank3.value(12, 12, cache=False), sum(1 for _ in rank3.lattices(3, 4, 3, part=(n, 3)))
def go_on(_):
    try:
        list(begun)
    except rank3.InputError as error:
        return "fork" in str(error)
expected, begun = rank3.value(12, 12), rank3.random_lattices(5, 5)
next(begun)
with multiprocessing.get_context("fork").Pool(2) as pool:
    values, parts = zip(*pool.map(work, range(3)))
    print(values == (expected,) * 3, sum(parts) == rank3.value(3, 4, 3), pool.apply(go_on, [0]))
"""
    assert python(script).stdout == "True True True\n"


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux")
def test_a_reservation_does_not_count_against_ulimit_d(python):
    script = """
import mmap, resource, rank3
reserved = mmap.mmap(-1, 8 << 30, flags=mmap.MAP_PRIVATE, prot=0)
resource.setrlimit(resource.RLIMIT_DATA, (500 << 20, 500 << 20))
print(rank3.counts(12, max_atoms=3, cache=False)[3])
try:
    rank3.value(15, 15)
except rank3.OutOfReachError as error:
    print("memory" in str(error))
"""
    # R(3,12) is in Table 2 of Kohonen, arXiv:1804.03679.
    assert python(script).stdout == "112\nTrue\n"


def test_nothing_is_written_or_imported_unasked(python):
    done = python("""
import sys, rank3
rank3.value(13, 13), rank3.value(3, 5, 3), rank3.index(rank3.lattice(4, 4, index=1))
assert not {"sage", "networkx", "typing_extensions"} & sys.modules.keys()
""")
    assert (done.stdout, done.stderr) == ("", "")
    assert sorted(path.name for path in Path().iterdir()) == ["cache", "fixtures"]


class HeardEnough(Exception):
    """Ends work of minutes, once its progress has been told."""


def test_progress_is_shown_or_handed_over(capsys):
    rank3.value(5, 5, double_check=True, progress=True)
    assert "Double check" in capsys.readouterr().err
    stages = []

    def listen(label, done, total):
        stages.append((label, done, total))
        if done > 0:
            raise HeardEnough

    with pytest.raises(HeardEnough):
        rank3.value(15, 15, cache=False, progress=listen)
    label, done, total = stages[-1]
    assert label == "direct, c = 15" and done < total


def test_in_a_notebook_progress_is_one_output(monkeypatch, capsys):
    outputs = []

    def update(bundle, raw):
        outputs[-1].append(bundle["text/plain"])
        if bundle["text/plain"]:
            raise HeardEnough

    def display(bundle, raw, display_id):
        outputs.append([bundle["text/plain"]])
        return SimpleNamespace(update=update)

    kernel = SimpleNamespace(kernel=None)
    ipython = SimpleNamespace(get_ipython=lambda: kernel, display=SimpleNamespace(display=display))
    monkeypatch.setitem(sys.modules, "IPython", ipython)
    with pytest.raises(HeardEnough):
        rank3.value(15, 15, cache=False, threads=1, progress=True)
    ((first, second, last),) = outputs
    assert first.startswith("direct, c = 15: ") and second != first and last == ""
    out, notes = capsys.readouterr()
    assert out == "" and notes.startswith("Expect about") and notes.splitlines()[1:] == []


def test_a_result_without_its_check_warns():
    with pytest.warns(RuntimeWarning, match="no double check") as caught:
        rank3.value(2, 3, 3, 10**9, double_check=True)
    assert caught[0].filename == __file__
    with pytest.warns(RuntimeWarning, match="no effect"):
        list(rank3.lattices(2, 2, 2, part=(0, 2), double_check=True))


def test_the_package_brings_the_command(command):
    command("run -c 6")
    assert "\n6 1384\n" in Path("runs/c6/counts.txt").read_text()
    assert command("--version") == f"rank3 {rank3.__version__}\n"
    refused = subprocess.run(
        [sys.executable, "-m", "rank3", "value", "17", "17"], capture_output=True
    )
    assert refused.returncode == 1 and refused.stderr.startswith(b"rank3: one of C and A")


def test_jobs_start_the_command_and_not_python(command, monkeypatch):
    sbatch = Path("sbatch")
    sbatch.write_text('#!/bin/sh\nfor script; do :; done; cat "$script" >> queued; echo 7\n')
    sbatch.chmod(0o755)
    monkeypatch.setenv("PATH", f"{Path.cwd()}:/usr/bin:/bin")
    monkeypatch.delenv("RANK3", raising=False)
    command("run -c 6 --parts 2 --submit")
    subprocess.run(
        [sys.executable, "-m", "rank3", "run", "-c5", "--parts=2", "--submit"], check=True
    )
    program = f"command {Path(sys.executable).with_name('rank3')} run"
    assert Path("queued").read_text().replace("'", "").count(program) == 4
