"""No edit to a user's code gives a stale run, even one that no sample of runs would notice."""

import importlib
import sys

import pytest

from dvrp._base.messages import say_once
from dvrp.experiment.keys import hash_of

HEADER = """
import collections, contextlib, dataclasses, functools, math, os, pathlib
import numba
import numpy as np
import dvrp
"""
OWN = """
class Own(dvrp.ModularMIACO):
    def rate(self, environment):
        return {used}
"""
# What a module defines, and how the algorithm uses it. The edit turns 111 into 222.
STORED = [
    ("def outer():\n    return inner()\ndef inner():\n    return 111", "outer()"),
    ("import helper", "helper.rate()"),
    ("import helper", "helper.RATE"),
    ("import helper", "[helper.Box().rate for _ in np.r_[1]]"),
    ("from helper import rate as other", "other()"),
    ("TABLE = np.array([[1, 111]])", "TABLE[0, 1]"),
    ("def rate(given=111):\n    return given", "rate()"),
    ("def make(x):\n    def g():\n        return x\n    return g\nrate = make(111)", "rate()"),
    ("def f(x):\n    def g():\n        return x\n    return g\nA, B = f(1), f(2)\n"
     "C = A if 111 < 200 else B", "A, B, C"),
    ("from math import log as a\nfrom numpy import log2 as b\nf = a if 111 < 200 else b", "f"),
    ("import statistics\nmean = statistics.mean if 111 < 200 else np.mean", "mean"),
    ("@functools.wraps(math.sqrt)\ndef root(x):\n    return 111", "root(1)"),
    ("class Box:\n    @functools.cached_property\n    def rate(self):\n        return 111", "Box"),
    ("class Box:\n    def _set(self, x):\n        self.x = 111\n    rate = property(None, _set)\n"
     "    del _set", "Box"),
    ("def first():\n    return 111\n@dataclasses.dataclass\nclass Box:\n"
     "    rate: int = dataclasses.field(default_factory=first)", "Box()"),
    ("class Meta(type):\n    rate = 111\nclass Box(metaclass=Meta):\n    pass", "Box.rate"),
    ("class Box:\n    def __new__(cls):\n        return 111", "Box()"),
    ("Box = collections.namedtuple('Box', 'rate', defaults=[111])", "Box().rate"),
    ("rate = functools.partial(round, 0.5, ndigits=111)", "rate()"),
    ("import logging\nlog = logging.getLogger(__name__)", "log.debug('') or 111"),
    ("import helper", "getattr(helper, 'RATE')"),
    ("rate = lambda: 111", "rate()"),
    ("@numba.njit\ndef rate():\n    return 111", "rate()"),
    ("@functools.cache\ndef rate():\n    return 111", "rate()"),
    ("def first():\n    return 111\nRATES = collections.defaultdict(first)", "RATES[0]"),
    ("RATES = np.array([[111], None], object)", "RATES[0]"),
    ("a, b = (lambda: 1), (lambda: 2)\nrate = a if 111 < 200 else b", "rate()"),
    ("exec('def rate(): return 111')", "rate()"),
    ("import helper\ndef rate(module):\n    return module.RATE", "rate(helper)"),
    ("def rate():\n    import helper\n    return helper.RATE", "rate()"),
    ("def rate():\n    from helper import Box\n    return Box.rate", "rate()"),
    ("RATE = 111\n@numba.njit\ndef inner():\n    return RATE\n"
     "@numba.njit\ndef rate():\n    return inner()", "rate()"),
    ("rate = numba.njit(fastmath=111 < 200)(lambda: 1)", "rate()"),
    ("@numba.vectorize\ndef rate(x):\n    return 111", "rate(1)"),
    ("rate = np.vectorize(abs, otypes=[int if 111 < 200 else float])", "rate(1)"),
    ("@contextlib.contextmanager\ndef rate():\n    yield 111", "rate()"),
    ("import enum\nclass Rule(enum.Enum):\n    A = 111", "Rule.A.value"),
    ("import enum\nRULE = enum.Enum('Rule', {'A': [111]}).A", "RULE.value"),
    ("import argparse\nARGS = argparse.Namespace(rate=111, out=pathlib.Path())", "ARGS.rate"),
    ("RATES = {'a': 1, 'b': 2} if 111 < 200 else {'b': 2, 'a': 1}", "list(RATES)"),
    ("A = []\nB = A if 111 < 200 else []", "A is B"),
    ("RING = [111]\nRING.append(RING)", "RING[0]"),
    ("class Box:\n    def __getstate__(self):\n        return {}\nBOX = Box()\nBOX.rate = 111",
     "BOX.rate"),
    ("class Box:\n    __slots__ = ['rate']\nBOX = Box()\nBOX.rate = 111", "BOX.rate"),
    ("import re\nFORM = re.compile('111')", "FORM"),
    ("import pandas as pd\nTABLE = pd.DataFrame({'rate': [111]})", "TABLE.rate[0]"),
    ("from random import random\nfrom time import perf_counter", "random, perf_counter, 111"),
    ("class Route:\n    load = 111", "np.sqrt(Route.load)"),
]  # fmt: skip
COMPUTED = [
    ("", "float(open('rate.txt').read())"),
    ("", "np.loadtxt('rate.txt')"),
    ("from numpy import load", "load('rate.npy')"),
    ("", "pathlib.Path('rate.txt').read_text()"),
    ("import pandas as pd", "pd.read_csv('rate.csv')"),
    ("RATE = 111", "globals()['RATE']"),
    ("RATE = 111", "eval('RATE')"),
    ("", "os.environ['RATE']"),
    ("from os import environ", "environ['RATE']"),
    ("import sys", "sys.argv[1]"),
    ("import subprocess", "subprocess.check_output('rate')"),
    ("def rate():\n    from numpy import loadtxt\n    return loadtxt('rate.txt')", "rate()"),
    ("FILE = pathlib.Path('rate.txt')", "FILE.open().readline()"),
    ("import threading\nLOCK = threading.Lock()", "LOCK"),
]
HELPER = "RATE = 111\ndef rate():\n    return RATE\nclass Box:\n    rate = 111\n"


@pytest.fixture(params=["project", "site-packages"])
def hashed(request, tmp_path, monkeypatch):
    """Hash the algorithm as it is imported from a new folder, with a number put in for 111."""

    def load(defined, used, number):
        folder = tmp_path / str(len(list(tmp_path.iterdir()))) / request.param
        folder.mkdir(parents=True)
        texts = {"own": HEADER + defined + OWN.format(used=used), "helper": HELPER}
        for name, text in texts.items():
            (folder / f"{name}.py").write_text(text.replace("111", str(number)))
        with monkeypatch.context() as patch:
            patch.syspath_prepend(folder)
            try:
                return hash_of(importlib.import_module("own").Own())
            finally:
                for name in texts:
                    sys.modules.pop(name, None)

    return load


@pytest.mark.parametrize(("defined", "used"), STORED)
def test_the_hash_repeats_until_an_edit(hashed, defined, used):
    first, again, edited = (hashed(defined, used, number) for number in (111, 111, 222))
    assert first and edited and first == again != edited


@pytest.mark.parametrize(("defined", "used"), COMPUTED)
def test_in_doubt_there_is_no_hash(hashed, defined, used):
    assert hashed(defined, used, 111) is None


def test_the_note_names_the_users_variable(hashed, monkeypatch, capsys):
    monkeypatch.delenv("DVRP_PROGRESS")
    say_once.cache_clear()
    hashed("import threading\nLOCK = threading.Lock()", "LOCK", 111)
    note = capsys.readouterr().err
    assert "(LOCK: " in note and "cache_key" in note


@pytest.mark.parametrize(("defined", "used"), COMPUTED)
def test_a_cache_key_vouches_for_it_and_all_else_still_counts(hashed, defined, used):
    def with_key(key, number):
        return hashed(defined, f"{used}, 111\n    cache_key = {key!r}", number)

    first, again, other, edited = map(with_key, "1121", (111, 111, 111, 222))
    assert first and first == again and len({first, other, edited}) == 3
