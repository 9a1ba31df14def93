"""The commands of the tutorial and the README run, and print what those pages show."""

import doctest
import json
import os
import re
import shlex
import shutil
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
SECTIONS = {
    f"{page}: {section.splitlines()[0]}": section
    for page in ("README.md", "docs/tutorial.md")
    for section in re.split(r"^#+ ", (ROOT / page).read_text("utf-8"), flags=re.M)[1:]
    if "```console" in section or "```pycon" in section
}
SECONDS = {"edmonds": 0.001, "cutting-plane-highs": 0.0137, "old": 0.02, "new": 0.02}
"""These replace the measured times, so that the machine's speed decides no verdict."""

PATIENCE = {
    "run": "--timeout=1h",
    "check": "--timeout=1h --time=1h --shrink-time=1h",
}


def words(line):
    """A line without its padding."""
    return " ".join(re.sub("─+", "─", line).split())


def is_among(shown, printed):
    """Whether the line is still to come. One that ends in `...` stands for any that starts so."""
    if shown.endswith("..."):
        return any(line.startswith(words(shown.removesuffix("..."))) for line in printed)
    return words(shown) in printed


def set_times(folder):
    """The tests' bounds checks distort the measured times, but not these."""
    manifest = json.loads((folder / "run.json").read_text("utf-8"))
    (folder / "run.json").write_text(json.dumps(manifest | {"distortions": []}), "utf-8")
    path = folder / "records.jsonl"
    records = [json.loads(line) for line in path.read_text("utf-8").splitlines()]
    for record in records:
        record["seconds"] = SECONDS[record["solver"]]
        record["samples"] = [record["seconds"]] * len(record["samples"])
    path.write_text("".join(f"{json.dumps(record)}\n" for record in records), "utf-8")


def run(rig, command):
    """The exit code and both streams. Only another program pays for a new process."""
    program, *arguments = shlex.split(command)
    if program != "matchbench":
        done = rig.shell(f"{command} 2>&1", rig.folder)
        return done.returncode, done.stdout
    assert not re.search(r"[|&;<>*?$`~#]", command), "a shell would read this line otherwise"
    result = rig.call(*arguments, *PATIENCE.get(arguments[0], "").split())
    if arguments[0] != "run" or result.exit_code:
        return result.exit_code, result.output
    folder = arguments[arguments.index("--out") + 1]
    set_times(rig.folder / folder)
    return 0, result.output + rig.call("report", folder).output  # it names the winner again


@pytest.mark.slow
@pytest.mark.parametrize("name", SECTIONS)
def test_a_section_does_what_it_shows(name, rig, monkeypatch):
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setenv("COLUMNS", "80")
    for folder in ("instances", "examples"):
        shutil.copytree(ROOT / folder, rig.folder / folder)
    for kind, block in re.findall(r"```(console|pycon)\n(.*?)```", SECTIONS[name], re.S):
        if kind == "pycon":
            examples = doctest.DocTestParser().get_doctest(block, {}, name, name, 0)
            failed, tried = doctest.DocTestRunner().run(examples)
            assert tried and not failed
            continue
        for step in re.split(r"^\$ ", block.replace("\\\n", ""), flags=re.M)[1:]:
            command, *shown = step.splitlines()
            code, output = run(rig, command)
            assert code == ("--greedy" in command), output
            printed = map(words, output.splitlines())
            for line in shown:
                assert line in ("", "...") or is_among(line, printed), f"{line}\n{output}"
