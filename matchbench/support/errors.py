"""The errors that a user can cause, and what to say of them. None is shown with a traceback."""

import contextlib
import shlex
from collections.abc import Callable, Iterator, Mapping
from typing import Any, Self, TypeAlias

Spelling: TypeAlias = Callable[[Mapping[str, Any]], str]
"""Some options as their user types them; empty if that user has no such options."""


class InputError(ValueError):
    """A file, graph or option is unusable. The message names the place, the cause and the mend."""


class NotApplicable(Exception):
    """A solver does not handle this instance or objective; its result is `skipped`."""


class Mend:
    """Advice in which the first `{}` stands for the options. The value `...` is any value."""

    def __init__(self, advice: str = "pass {}", /, **options: Any) -> None:
        self.advice, self.options = advice, options

    def spelled(self, spelling: Spelling) -> str:
        """The advice; empty if it cannot be followed."""
        if not self.options:
            return self.advice
        typed = spelling(self.options)
        return self.advice.replace("{}", typed, 1) if typed else ""


def in_flags(options: Mapping[str, Any]) -> str:
    """The command's spelling: `--format costs --no-header`."""
    words = []
    for name, value in options.items():
        words.append(f"--no-{name}" if value is False else f"--{name}")
        if value is not ... and not isinstance(value, bool):
            words.append(shlex.quote(str(value)))
    return " ".join(words)


def in_keywords(options: Mapping[str, Any]) -> str:
    """The library's spelling: `format='costs', header=False`."""
    return ", ".join(f"{name}={'' if x is ... else repr(x)}" for name, x in options.items())


class Remark(str):
    """A message that keeps its parts. As a string it has its mends in flags."""

    place: str
    cause: str
    mends: tuple[Mend, ...]

    def __new__(cls, place: str, cause: str, *mends: Mend) -> Self:
        """`place` is a file with its line or cell, or empty."""
        remark = super().__new__(cls, _message(place, cause, mends, in_flags))
        remark.place, remark.cause, remark.mends = place, cause, mends
        return remark

    def __getnewargs__(self) -> tuple[Any, ...]:
        return self.place, self.cause, *self.mends


def spelled(remark: str, spelling: Spelling) -> str:
    """A message in this spelling. A plain string has no mends, and stays as it is."""
    if isinstance(remark, Remark):
        return _message(remark.place, remark.cause, remark.mends, spelling)
    return remark


def _message(place: str, cause: str, mends: tuple[Mend, ...], spelling: Spelling) -> str:
    advice = "; ".join(filter(None, (mend.spelled(spelling) for mend in mends)))
    return ": ".join(filter(None, (place, cause, advice)))


class Fault(InputError):
    """An `InputError` that keeps its parts. Its message is in flags until it is respelled."""

    def __init__(self, place: str, cause: str, *mends: Mend) -> None:
        super().__init__(_message(place, cause, mends, in_flags))
        self.place, self.cause, self.mends = place, cause, mends

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.place, self.cause, *self.mends), {"args": self.args}

    @staticmethod
    def of(error: InputError) -> "Fault":
        """Any error as a fault. A plain one is all cause."""
        return error if isinstance(error, Fault) else Fault("", str(error))

    def advising(self, *mends: Mend) -> Self:
        """The same fault with more mends."""
        return type(self)(self.place, self.cause, *self.mends, *mends)

    def respell(self, spelling: Spelling) -> None:
        """Put the message in another spelling."""
        self.args = (_message(self.place, self.cause, self.mends, spelling),)


class MachineFault(InputError):
    """This machine failed us, as with a full disk. No solver is to blame, so the run stops."""


@contextlib.contextmanager
def temporary_files() -> Iterator[None]:
    """A block that writes our own temporary files. If it cannot, that is a `MachineFault`."""
    try:
        yield
    except (OSError, InputError) as error:
        mend = "make room, or set TMPDIR to another folder"
        raise MachineFault(f"a temporary file cannot be written ({error}): {mend}") from None
