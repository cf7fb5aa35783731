"""Listeners, to which the native module gives its notes and the stage that it is in."""

import sys
import time
from collections.abc import Callable
from typing import Any

Stage = tuple[str, int, int | None]
Listener = Callable[[list[str], Stage | None], None]
Callback = Callable[[str, int, int | None], object]

# The seconds before a line is shown, and between its changes.
_PAUSE = 0.25


class _OnStandardError:
    """One line that is written over."""

    def __init__(self) -> None:
        self.width = 0

    def show(self, line: str) -> None:
        # An empty line leaves the cursor where other text may begin.
        end = "" if line else "\r"
        print(f"\r{line:{self.width}}", end=end, file=sys.stderr, flush=True)
        self.width = len(line)

    def note(self, text: str) -> None:
        if self.width:
            self.show("")
        print(text, file=sys.stderr, flush=True)


class _InNotebook:
    """One output that is replaced. A notebook would keep each line that was written over."""

    def __init__(self, ipython: Any) -> None:
        self.ipython = ipython
        self.output: Any = None

    def show(self, line: str) -> None:
        if self.output is None:
            self.output = self.ipython.display.display(
                {"text/plain": line}, raw=True, display_id=True
            )
        else:
            self.output.update({"text/plain": line}, raw=True)

    def note(self, text: str) -> None:
        print(text, file=sys.stderr, flush=True)


class _Printer:
    def __init__(self) -> None:
        # It is in a notebook only if a kernel has imported IPython already.
        ipython = sys.modules.get("IPython")
        in_notebook = ipython is not None and hasattr(ipython.get_ipython(), "kernel")
        self.place = _InNotebook(ipython) if in_notebook else _OnStandardError()
        self.start = self.changed = time.monotonic()
        self.line = ""

    def __call__(self, notes: list[str], stage: Stage | None) -> None:
        for note in notes:
            self.place.note(note)
        now, line = time.monotonic(), ""
        if stage is not None:
            if now < self.changed + _PAUSE:
                return
            label, done, total = stage
            share = f"{min(1, done / total):.1%}, " if total else f"{done:,}, " if done else ""
            line = f"{label}: {share}{now - self.start:.0f} s"
        if line != self.line or (notes and line):
            self.place.show(line)
            self.line, self.changed = line, now


def listener(progress: bool | Callback) -> Listener | None:
    if not callable(progress):
        return _Printer() if progress else None

    def tell(_notes: list[str], stage: Stage | None) -> None:
        if stage is not None:
            progress(*stage)

    return tell
