"""What every layer needs and is no part of matching: errors, safe text and the memory at hand."""

from matchbench.support.errors import InputError, NotApplicable
from matchbench.support.text import counted, inert, listed, printable, printable_lines, shown

__all__ = [
    "InputError",
    "NotApplicable",
    "counted",
    "inert",
    "listed",
    "printable",
    "printable_lines",
    "shown",
]
