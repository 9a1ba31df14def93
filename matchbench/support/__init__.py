"""What every layer needs and is no part of matching: errors, safe text and the memory at hand."""

from matchbench.support.errors import Fault, InputError, Mend, NotApplicable, Remark
from matchbench.support.text import counted, listed, printable, printable_lines, shown

__all__ = [
    "Fault",
    "InputError",
    "Mend",
    "NotApplicable",
    "Remark",
    "counted",
    "listed",
    "printable",
    "printable_lines",
    "shown",
]
