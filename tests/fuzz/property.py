"""What must hold for any bytes: they give a sound instance, or an input error."""

import numpy as np

from matchbench.inputs.registry import FORMATS
from matchbench.model import limits
from matchbench.model.instance import Graph
from matchbench.support.errors import InputError
from tests.inputs.samples import load

CHOICES = (None, None, None, *FORMATS)


def check_reading(data, format):
    """Return whether the bytes were accepted."""
    try:
        loaded = load(data, format=format)
    except InputError as error:
        assert str(error).startswith("f") and str(error).isprintable(), str(error)
        return False
    assert all(remark.isprintable() for remark in [*loaded.warnings, *loaded.notes, loaded.summary])
    instance = loaded.instance
    assert isinstance(instance.labels, range) or len(set(instance.labels)) == instance.n
    if isinstance(instance, Graph) or instance.n < 200:
        graph = instance.as_graph()
        assert ((graph.u >= 0) & (graph.u < graph.v) & (graph.v < graph.n)).all()
        assert len(set(zip(graph.u.tolist(), graph.v.tolist(), strict=True))) == graph.m
        assert (np.abs(graph.weight) <= limits.max_weight(graph.n)).all()
        assert graph.left is None or (graph.left[graph.u] != graph.left[graph.v]).all()
    return True
