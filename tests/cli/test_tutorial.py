"""The commands of the tutorial and the README run, and print what those pages show."""

import doctest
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
BY_THE_CLOCK = re.compile(r"(?<=^No regression found).*|^.*the fastest on.*")


def words(line):
    """A line without its padding, and without what the machine's speed decides."""
    return " ".join(re.sub("─+", "─", BY_THE_CLOCK.sub("(timed)", line)).split())


def run(rig, command):
    """The exit code and both streams. Only a line that needs a shell pays for a new process."""
    program, *arguments = shlex.split(command)
    if program == "matchbench" and not re.search(r"[|&;<>*?$`~#]", command):
        result = rig.call(*arguments)
        return result.exit_code, result.output
    done = rig.shell(f"{command} 2>&1", rig.folder)
    return done.returncode, done.stdout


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
                assert line in ("", "...") or words(line) in printed, f"{line}\n{output}"
