"""`run --instructions`, on shell scripts whose work is a loop of a chosen length."""

import json
import shutil

import pytest

pytestmark = pytest.mark.skipif(not shutil.which("sh"), reason="needs a shell")
needs_valgrind = pytest.mark.skipif(not shutil.which("valgrind"), reason="needs Valgrind")

LOOP = 'i=0; while [ $i -lt "$1" ]; do i=$((i + 1)); done; echo "s 10"; echo "m 2 3"'
RUN = ("run", "path.edge", "--solver=edmonds", "--instructions", "--out=out")


def script(rig, name, source, argument=0):
    rig.write(f"{name}.sh", source)
    return f"--external={name}=sh '{rig.folder / name}.sh' {argument} {{file}}"


@needs_valgrind
@pytest.mark.slow
def test_counts_repeat_include_children_and_show_a_little_more_work(rig):
    programs = {"base": 3000, "twin": 3000, "more": 3100}
    options = [script(rig, name, LOOP, steps) for name, steps in programs.items()]
    options.append(script(rig, "wrapper", f"sh '{rig.folder}/base.sh' 3000; true"))
    result = rig.call(*RUN, *options)
    assert result.exit_code == 0
    counts = {r["solver"]: r["counters"].get("instructions") for r in rig.records()}
    assert counts["edmonds"] is None
    assert counts["twin"] == pytest.approx(counts["base"], rel=1e-4)
    assert counts["base"] < counts["wrapper"] < 1.1 * counts["base"]
    assert "Instructions" in (rig.out / "report.md").read_text()
    for new, code in [("twin", 0), ("more", 1)]:
        gate = ("--base=base", f"--new={new}", "--counters", "--threshold=2%", "--json")
        result = rig.call("compare", "out", *gate)
        assert result.exit_code == code
        assert json.loads(result.stdout)["overall"][0]["measure"] == "instructions"
    assert rig.is_clean()


@needs_valgrind
@pytest.mark.slow
def test_what_goes_wrong_only_under_valgrind_is_not_passed_over(rig):
    only_there = 'case "$LD_PRELOAD" in *vgpreload*) {};; esac; ' + LOOP
    crash = script(rig, "crash", only_there.replace("{}", "exit 3"))
    liar = script(rig, "liar", only_there.replace("{}", "echo s 0; exit"))
    assert rig.call(*RUN, crash, liar, "--repeats=2").exit_code == 1
    records = {r["solver"]: r for r in rig.records()}
    assert (records["crash"]["status"], records["liar"]["status"]) == ("error", "wrong")
    assert "under Valgrind, the program exited with code 3" in records["crash"]["message"]


def test_without_valgrind_or_a_program_nothing_starts(rig, monkeypatch):
    assert "add --external" in rig.call(*RUN).stderr
    program = f"--external=mine={shutil.which('sh')} {{file}}"
    monkeypatch.setenv("PATH", str(rig.temp))
    result = rig.call(*RUN, program)
    assert result.exit_code == 2
    assert "apt-get install valgrind" in result.stderr
    assert not rig.out.exists()
