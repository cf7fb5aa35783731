"""Each test has an empty folder and an empty cache."""

import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


@pytest.fixture(autouse=True)
def place(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    (tmp_path / "fixtures").symlink_to(ROOT / "fixtures")


@pytest.fixture
def command():
    """What the `rank3` command of the package prints."""
    program = Path(sys.executable).with_name("rank3")
    return lambda line: subprocess.check_output([program, "-q", *line.split()], text=True)


@pytest.fixture
def python():
    """Runs a script in a new interpreter. The deadline only turns a hang into a failure."""
    return lambda script: subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, timeout=1800, check=True
    )


@pytest.fixture
def recipes():
    """The Python in one page of the manual."""

    def of(page):
        blocks = (ROOT / page).read_text().split("```python\n")[1:]
        return [block.split("```")[0] for block in blocks]

    return of
