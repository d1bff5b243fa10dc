"""A hostile project meets a stated limit. Each runs under the system's caps on memory and processor time."""

import resource
import subprocess
import sys

import pytest

from tests.support import write_project

MEMORY = 2 * 2**30
SECONDS = 30  # of processor time: six times what the manual states, so that a slow machine does not trip it


def calc(lines):
    return f"```calc\n{lines}\n```"


def chain(first, step, count):
    return calc("\n".join([first, *(step.format(n=n + 1, before=n) for n in range(count))]))


FAN = {f"sheets/s{n}.md": calc("\n".join(f"use s{n + 1} as t{k}" for k in range(9))) for n in range(6)}
CASES = {
    "power": (calc("x = 9^9^9^9"), {}, "too large"),
    "unit power": (chain("a0 = 2 m", "a{n} = a{before} * a{before}", 40), {}, "power above"),
    "brackets": (calc(f"x = {'(' * 5000}1{')' * 5000}"), {}, "deep"),
    "long sum": (calc(f"x = {'1+' * 5000}1"), {}, "deep"),
    "long line": (calc(f"x = [{'1, ' * 100_000}]"), {}, "characters"),
    "many lines": ("x\n" * 1_000_000, {}, "lines"),
    "large file": ("x" * 6_000_000, {}, "limit"),
    "doubling functions": (
        chain("f0(x) = x", "f{n}(x) = f{before}(x) + f{before}(x)", 40) + "\n" + calc("y = f40(1)"),
        {},
        "operations",
    ),
    "deep functions": (chain("f0(x) = x", "f{n}(x) = f{before}(x)", 900) + "\n" + calc("y = f900(1)"), {}, "deep"),
    "doubling lists": (chain("a0 = [1, 2]", "a{n} = [a{before}, a{before}]", 60), {}, "nested"),
    "doubling vectors": (chain("a0 = [1, 2]", "a{n} = concat(a{before}, a{before})", 60), {}, "a vector may have"),
    "many vectors": (chain("a0 = range(1, 1000000)", "a{n} = a{before} + 1", 900), {}, "handle more than"),
    "search": (calc("a = range(1, 1000000)\nb = a in a"), {}, "too long"),
    "lookup": (calc("a = range(1, 1000000)\nb = lookup(1, a, a)"), {}, "too long"),
    "fan of sheets": ("```calc a use s0\n```", FAN | {"sheets/s6.md": ""}, "times in all"),
    "loops": ("{% for a in range(1, 999) %}" * 4 + "x" + "{% endfor %}" * 4, {}, "steps"),
    "output": ("{% for a in range(1, 9000) %}" + "x" * 100_000 + "{% endfor %}", {}, "grows past"),
    "tags": ("{% raw %}" * 300_000, {}, "tags"),
    "nested inputs": ("", {"inputs/a.toml": f"a = {'[' * 100_000}"}, "nested"),
}


def capped():
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    resource.setrlimit(resource.RLIMIT_CPU, (SECONDS, SECONDS))


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap on memory")
@pytest.mark.parametrize("case", CASES)
def test_it_is_refused_by_name(tmp_path, case):
    text, files, named = CASES[case]
    command = [sys.executable, "-m", "calcpkg", "check", write_project(tmp_path, text, files)]
    done = subprocess.run(command, capture_output=True, text=True, preexec_fn=capped)
    assert (done.returncode, named in done.stderr) == (2, True), done.stderr[-2000:]
    assert len(done.stderr) < 30_000
