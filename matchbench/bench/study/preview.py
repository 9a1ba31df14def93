"""What `--dry-run` says."""

from collections import Counter
from collections.abc import Iterator

from matchbench.bench.study.reconcile import Reconciled
from matchbench.bench.study.study import Study
from matchbench.solvers.outside.lineup import command_of
from matchbench.support import counted


def preview(study: Study, plan: Reconciled) -> Iterator[str]:
    """A line for each class and for each solver, with its command, and then the totals."""
    instances = Counter(planned.instance_class for planned in study.instances.values())
    class_runs: Counter[str | None] = Counter()
    for job in plan.jobs:
        class_runs[job.facts["instance_class"]] += len(job.protocol.specs)
    for name, count in instances.items():
        what = f"class {name}" if name else "no class"
        yield f"{what}: {counted(count, 'instance')}, {counted(class_runs[name], 'run')} to do"
    runs = Counter(label for job in plan.jobs for label in job.protocol.labels)
    kept = Counter(record.solver for record in plan.kept)
    for spec in study.specs:
        yield f"solver {spec.label}: {kept[spec.label]:,} kept, {runs[spec.label]:,} to do"
        if command := command_of(spec):
            yield f"    {command}"
    moved = f", {len(plan.superseded):,} superseded" if plan.superseded else ""
    yield f"In all: {counted(len(plan.kept), 'record')} kept{moved}, {runs.total():,} to do."
