"""A study together with what its folder holds beyond it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from matchbench.bench.results.record import Record
from matchbench.bench.sources import File
from matchbench.bench.study.settings import INSTANCES, RULES, names_in
from matchbench.bench.study.study import Competitor, Part, Study


def under(study: Study, old: Study, part: Part) -> Part:
    """A stored part under the study's rules: those of its class, or else of the top level."""
    rules = study.settings.changed(part.settings.beyond(old.settings, RULES))
    if part.name and part.name in study.classes:
        rules = study.classes[part.name][0].settings
    values = {name: getattr(rules, name) for name in names_in(RULES)}
    return replace(part, settings=part.settings.changed(values))


def joined(study: Study, old: Study, kept: Sequence[Record]) -> Study:
    """The study, with the stored parts and solvers that it lacks and that have records."""
    if not kept:
        return study
    others = {record.instance for record in kept} - study.instances.keys()
    classes = {name: list(parts) for name, parts in study.classes.items()}
    for part in old.parts if others else ():
        own = [source for source in part.sources() if source.name in others]
        names = {source.file_name for source in own if isinstance(source, File)}
        files = tuple(file for file in part.files if file.file_name in names)
        if own:
            _add(classes.setdefault(part.name, []), replace(under(study, old, part), files=files))
    lasting = ("preset",) if study.report else ("preset", "tables", "note")
    top = study.settings
    top = top.changed({key: getattr(top, key) or getattr(old.settings, key) for key in lasting})
    parts = tuple(part for each in classes.values() for part in each)
    solvers, report = _joined_solvers(study, old, kept), study.report or old.report
    return replace(study, settings=top, parts=parts, solvers=solvers, report=report)


def _add(parts: list[Part], stored: Part) -> None:
    """Add a stored part to its class. Its files join a part that differs in nothing else."""
    for index, part in enumerate(parts):
        is_alike = (
            part.settings.beyond(stored.settings, INSTANCES, RULES) == stored.settings.reading
        )
        if part.files and stored.files and is_alike:
            parts[index] = replace(part, files=(*stored.files, *part.files))
            return
    parts.append(stored)


def _joined_solvers(study: Study, old: Study, kept: Sequence[Record]) -> tuple[Competitor, ...]:
    """The reference stays first. The study's order holds if it names all that have records."""
    before = {solver.label: solver for solver in old.solvers}
    solvers = before | {solver.label: _as_stored(solver, before) for solver in study.solvers}
    measured = {record.solver for record in kept}
    earlier = [] if measured <= set(study.labels) else [s for s in old.labels if s in measured]
    return tuple(solvers[s] for s in dict.fromkeys([old.labels[0], *earlier, *study.labels]))


def _as_stored(solver: Competitor, before: Mapping[str, Competitor]) -> Competitor:
    """An unchanged solver keeps its identity, which has learnt which files the program writes."""
    old = before.get(solver.label)
    is_same = old is not None and not solver.identity.change_since(old.identity)
    return replace(solver, identity=old.identity) if old and is_same else solver
