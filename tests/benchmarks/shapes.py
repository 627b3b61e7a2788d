"""Run commands on grammars of hard shapes, each under a 1 GiB cap: `python -m tests.benchmarks.shapes [COMMAND...]`."""

import os
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

from grammar_ls import limits
from tests.benchmarks.grammars import generate


def rules(count, rule, last):
    return "".join(f"r{n} -> {rule(n, f'r{n + 1}')}\n" for n in range(count)) + f"r{count} -> {last}\n"


SHAPES = {
    "chain of 20,000": lambda: rules(20_000, lambda n, after: f"{after} x", "y"),
    "nullable chain of 20,000": lambda: rules(20_000, lambda n, after: f"t{n} | {after}", "ε"),
    "cycle of 5,000": lambda: rules(5_000, lambda n, after: f"{after} x | t{n}", "r0 z"),
    "5,000 clashing alternatives": lambda: "s -> " + " | ".join(f"x t{n}" for n in range(5_000)) + "\n",
    "40 doubling levels": lambda: rules(40, lambda n, after: f"{after} x | {after} y", "r0 z | w"),
    "40 levels that double the sentence": lambda: rules(40, lambda n, after: f"{after} {after}", "x | x y"),
    "100,000 nested groups": lambda: "s = " + '( "," ' * 100_000 + "x" + " )" * 100_000 + " ;\n",
    "a backtracking pattern": lambda: f"%token x /(a+)+b/\n%accept {'a' * 60}\ns -> x\n",
    "25,000 rules": lambda: generate(25_000),
    "densest file allowed": lambda: "s -> " + "a|" * (limits.FILE_WORDS // 2 - 5),
    "most rules allowed": lambda: "".join(f"r{n} -> a\n" for n in range(limits.FILE_STATEMENTS)),
    "200 MB": lambda: "s -> a s | b\n" * 16_000_000,
}


def cap():
    resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))
    resource.setrlimit(resource.RLIMIT_CPU, (60, 60))


def run(command, path):
    """Seconds of CPU time, the exit status and the last line printed."""
    name, *options = command.split()
    with tempfile.TemporaryFile() as output:
        arguments = [sys.executable, "-m", "grammar_ls", name, path.name, *options]
        process = subprocess.Popen(arguments, stdout=output, stderr=output, cwd=path.parent, preexec_fn=cap)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(max(output.tell() - 500, 0))
        last = output.read().decode(errors="replace").strip().rpartition("\n")[2]
    return usage.ru_utime + usage.ru_stime, process.returncode, last


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        for title, make in SHAPES.items():
            for command in sys.argv[1:] or ["check", "fix"]:
                (path := Path(folder, "shape.g")).write_text(make(), encoding="utf-8")
                seconds, status, last = run(command, path)
                print(f"{title:35} {command:10} {seconds:5.1f} s  status {status}  {last[:100]}", flush=True)
