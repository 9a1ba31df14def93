"""How a run was measured, in words."""

from collections.abc import Mapping
from typing import Any

from matchbench.generate import FAMILIES
from matchbench.report.limits import limits
from matchbench.report.results import Results
from matchbench.report.words import listed, memory
from matchbench.support import counted, printable

Facts = list[tuple[str, str]]


def clocks(results: Results) -> str:
    """What the rivals' own times cover, and beside that what ours do."""
    said = [f"Timed for {listed(users)}: {clock}." for clock, users in results.clocks.items()]
    ours = "Timed for matchbench's own: from the edge list to the proof, in a warm process."
    ours += " A program's time limit also covers its reading and printing."
    return " ".join([*said, ours]) if said else ""


def protocol_facts(results: Results) -> Facts:
    """The protocol in full."""
    given = results.parameters
    jobs = given.get("jobs") or 1
    generated = [series.place for series in results.series if series.generated]
    seed = f", seed {given.get('seed')}" if generated else ""
    kinds = [(FAMILIES[p.family], p.weights or "random") for p in generated if p.family in FAMILIES]
    families = {place.family: FAMILIES.get(place.family) for place in generated}
    ranged = any(family.takes_max_weight(weights) for family, weights in kinds)
    solvers = [
        name if name == label else f"{name} = {label}" for name, label in results.labels.items()
    ]
    facts = {
        "Note": " ".join(str(results.manifest.get("note") or "").split()),
        "Preset": given.get("preset"),
        "Objective": ", ".join(sorted({record.objective for record in results.records})),
        "Solvers": f"{', '.join(solvers)} ({results.reference} is the reference)",
        "Rivals": "; ".join(f"{name} {v}" for name, v in (given.get("rivals") or {}).items()),
        "Approximate": ", ".join(results.approximate),
        "Instances": f"{len(results.trials):,} in {counted(len(results.cells), 'cell')}{seed}",
        **{f"Family {name}": family.description for name, family in families.items() if family},
        "Largest random weight, or side of the square": ranged and given.get("max_weight"),
        "Timed": "wall time from the instance in memory to the matching, on one thread; "
        "reading, compiling, warming up and verifying are off the clock",
        "Samples": f"{_sampling(results)}; an instance's time is their median",
        "Self-reported times": ", ".join(sorted(results.self_reported)),
        "Clocks": clocks(results),
        "Limits": limits(results, results.cells),
        "Jobs": f"{jobs} instances ran side by side, sharing caches and memory"
        if jobs > 1
        else "one instance at a time on a host",
        "Hosts": ", ".join(sorted({record.host for record in results.records} - {""})),
    }
    return _stated(facts)


def _sampling(results: Results) -> str:
    users: dict[str, list[str]] = {}
    for group in results.classes:
        rules, way = results.rules(group.name), "short solves are repeated"
        if repeats := rules.get("repeats"):
            way = f"{counted(repeats, 'repeat')} an instance, the solvers in shuffled order"
        if rules.get("fresh_workers"):
            way += ", with new workers for each repeat"
        users.setdefault(way, []).append(group.name)
    said = [
        f"for {listed(groups)}, {way}" if len(users) > 1 else way for way, groups in users.items()
    ]
    if any(len({record.batch for record in trial.values()}) > 1 for trial in results.trials):
        said.append("solvers that were added or redone were timed apart from the others")
    return "; ".join(said)


def all_facts(results: Results) -> dict[str, Facts]:
    """The sections that say how a run can be repeated, by title."""
    shown = {cell.place.file for cell in results.cells}
    files = (results.parameters.get("files") or {}).items()
    digests = {name: digest for name, digest in files if results.name(name) in shown}
    sections = {
        "Protocol": protocol_facts(results),
        "Machine": machine_facts(results.manifest),
        "SHA-256 of the files": _stated(digests),
    }
    return {title: facts for title, facts in sections.items() if facts}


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


def _stated(facts: Mapping[str, Any]) -> Facts:
    return [(printable(name), printable(str(value))) for name, value in facts.items() if value]
