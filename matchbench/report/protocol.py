"""How a run was measured, in words."""

from collections.abc import Mapping
from typing import Any

from matchbench.generate import FAMILIES
from matchbench.report.results import Results
from matchbench.report.words import listed, memory
from matchbench.support import counted, printable

Facts = list[tuple[str, str]]


def limits(results: Results) -> str:
    """The rule by which runs were stopped, or nothing where it is not known."""
    given = results.parameters
    rules = []
    if results.others and given.get("timeout_multiple"):
        multiple = f"{given['timeout_multiple']:g} times the time of {results.reference}"
        rules.append(f"{multiple}, {_floors(results)}")
    elif results.others and given.get("timeout_seconds"):
        rules.append(f"{given['timeout_seconds']:g} s for all but {results.reference}")
    if given.get("max_time"):
        rules.append(f"{given['max_time']:g} s for any solver")
    if given.get("memory_limit"):
        rules.append(f"{memory(given['memory_limit'])} of memory")
    return "; ".join(rules)


def _floors(results: Results) -> str:
    def rule(floor: float | None) -> str:
        return f"but at least {floor:g} s" if floor else "with no floor"

    usual = results.parameters.get("timeout_floor")
    unit = results.parameters.get("unit_timeout_floor", usual)
    kinds = {series.weights for series in results.series}
    if unit == usual or "unit" not in kinds:
        return rule(usual)
    if kinds == {"unit"}:
        return rule(unit)
    return f"{rule(usual)} (unit weights: {rule(unit).removeprefix('but ')})"


def caption(results: Results, *sentences: str) -> str:
    """The sentences, followed by what a reader of one table must know of the protocol."""
    rule, jobs = limits(results), results.parameters.get("jobs") or 1
    protocol = (
        f"Objective {_objective(results)}; wall time, one thread.",
        f"Limits: {rule}." if rule else "",
        f"{jobs} instances ran side by side." if jobs > 1 else "",
        "Records come from several machines or versions." if results.mixed else "",
        "The records were joined from several runs." if results.joined else "",
        "Starred times are self-reported." if results.self_reported else "",
    )
    return " ".join(filter(None, (*sentences, *protocol, _clocks(results))))


def _clocks(results: Results) -> str:
    """What the rivals' own times cover, and beside that what ours do."""
    users: dict[str, dict[str, None]] = {}
    for record in (record for record in results.records if record.clock):
        users.setdefault(record.clock, {})[record.solver] = None
    said = [f"Timed for {listed(list(solvers))}: {clock}." for clock, solvers in users.items()]
    ours = "Timed for matchbench's own: from the edge list to the proof, in a warm process."
    ours += " A program's time limit also covers its reading and printing."
    return " ".join([*said, ours]) if said else ""


def protocol_facts(results: Results) -> Facts:
    """The protocol in full."""
    given = results.parameters
    jobs, repeats = given.get("jobs") or 1, given.get("repeats")
    sampling = (
        f"{counted(repeats, 'round')} an instance, the solvers in shuffled order"
        if repeats
        else "short solves are repeated"
    )
    if given.get("fresh_workers"):
        sampling += ", with new workers for each round"
    seed = f", seed {given.get('seed')}" if any(s.generated for s in results.series) else ""
    families = {s.family: FAMILIES[s.family] for s in results.series if s.family in FAMILIES}
    ranged = any(
        families[series.family].takes_max_weight(series.weights or "random")
        for series in results.series
        if series.family in families
    )
    facts = {
        "Preset": given.get("preset"),
        "Objective": _objective(results),
        "Solvers": ", ".join(results.solvers) + " (the first is the reference)",
        "Rivals": "; ".join(f"{name} {v}" for name, v in (given.get("rivals") or {}).items()),
        "Approximate": ", ".join(results.approximate),
        "Instances": f"{len(results.trials):,} in {counted(len(results.cells), 'cell')}{seed}",
        **{f"Family {name}": family.description for name, family in families.items()},
        "Largest random weight, or side of the square": ranged and given.get("max_weight"),
        "Timed": "wall time from the instance in memory to the matching, on one thread; "
        "reading, compiling, warming up and verifying are off the clock",
        "Samples": f"{sampling}; an instance's time is their median",
        "Self-reported times": ", ".join(sorted(results.self_reported)),
        "Clocks": _clocks(results),
        "Limits": limits(results),
        "Jobs": f"{jobs} instances ran side by side, sharing caches and memory"
        if jobs > 1
        else "one instance at a time on a host",
        "Hosts": ", ".join(sorted({record.host for record in results.records} - {""})),
    }
    return _stated(facts)


def machine_facts(manifest: Mapping[str, Any]) -> Facts:
    """The machine, the start and the library versions, and any others that added records."""
    facts = _setup(manifest) | {"Started": manifest.get("started")}
    facts["Pinned to cores"] = manifest.get("pinned") and "yes"
    facts["Cores that other work took at the start"] = manifest.get("busy_cores")
    facts["Joined from"] = ", ".join(manifest.get("runs") or ())
    facts["Differences from the first run, shown above"] = ". ".join(manifest.get("joined") or ())
    for index, other in enumerate(manifest.get("others") or (), 2):
        details = "; ".join(f"{name} {value}" for name, value in _setup(other).items())
        facts[f"Setup {index}, which also added records"] = details
    return _stated(facts)


def _setup(setup: Mapping[str, Any]) -> dict[str, Any]:
    machine = setup.get("machine") or {}
    facts = {
        key.removesuffix("_bytes").replace("_", " ").capitalize(): (
            memory(value) if key.startswith("memory") and isinstance(value, int) else value
        )
        for key, value in machine.items()
    }
    versions = (setup.get("versions") or {}).items()
    listed = ", ".join(f"{name} {version}" for name, version in versions if version)
    return {**facts, "Versions": listed}


def _objective(results: Results) -> str:
    found = sorted({record.objective for record in results.records})
    return ", ".join(found) or str(results.parameters.get("objective"))


def _stated(facts: Mapping[str, Any]) -> Facts:
    return [(printable(name), printable(str(value))) for name, value in facts.items() if value]
