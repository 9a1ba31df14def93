"""Users' text and counts, as every layer's messages show them."""

import re

_LONGEST = 40
_BEFORE_FORMULA = re.compile(r"""^(?=\s*+[=+@-])|(?<=[;\t\r\n])(?=[ "]*+[=+@-])""")
_NEEDS_QUOTES = re.compile(r'[,;"\t\r\n]')


def printable(text: str) -> str:
    """The text on one line, with control characters spelled out so that they cannot act."""
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def printable_lines(text: str) -> str:
    """Like `printable`, but line breaks stay."""
    return "\n".join(map(printable, text.split("\n")))


def shown(value: object) -> str:
    """A piece of the user's input, quoted, short and printable."""
    text = str(value)
    return f"'{printable(text[:_LONGEST])}{'...' if len(text) > _LONGEST else ''}'"


def csv_cell(text: str) -> str:
    """One cell of text that is no formula, whether a spreadsheet splits at `,`, `;` or tabs.

    One that splits at semicolons alone overlooks quotes after a comma. So an apostrophe stands
    wherever a formula could start, and not only in front.
    """
    text = _BEFORE_FORMULA.sub("'", text)
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def counted(count: int, noun: str) -> str:
    """`1 edge`, `2,000 edges`, `3 vertices`."""
    plural = {"vertex": "vertices", "class": "classes"}.get(noun, f"{noun}s")
    return f"{count:,} {noun if count == 1 else plural}"


def listed(items: list[str], most: int = 3) -> str:
    """`a, b, c and 2 more`."""
    rest = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(items[:most]) + rest
