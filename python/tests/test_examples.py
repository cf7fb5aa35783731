"""The examples in the docstrings, the manual and the README."""

import doctest
import shutil
import sys
from pathlib import Path

import rank3


def test_the_docstrings(command):
    shutil.copy("fixtures/genbgl/c6.g6.xz", ".")
    Path("lattices.g6").write_text(command("lattice 2 3 --all"))
    runner, parser = doctest.DocTestRunner(), doctest.DocTestParser()
    for item in [rank3, *(getattr(rank3, name) for name in rank3.__all__)]:
        test = parser.get_doctest(item.__doc__, dict(vars(rank3)), item.__name__, None, 0)
        assert test.examples or isinstance(item, type), item
        runner.run(test, out=sys.stdout.write)
        for name, member in vars(item).items() if isinstance(item, type) else ():
            test = parser.get_doctest(member.__doc__ or "", dict(vars(rank3)), name, None, 0)
            if not name.startswith("_"):
                runner.run(test, out=sys.stdout.write)
    assert runner.failures == 0 and runner.tries > 20


def test_the_manual_and_the_readme(recipes):
    for page in ("docs/python.md", "README.md"):
        test = doctest.DocTestParser().get_doctest("\n".join(recipes(page)), {}, page, None, 0)
        failed, tried = doctest.DocTestRunner().run(test, out=sys.stdout.write)
        assert failed == 0 and tried >= 3
