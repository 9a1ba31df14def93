"""The errors that a user can cause. The command line shows them without a traceback."""


class InputError(ValueError):
    """A file, graph or option is unusable. The message names the place, the cause and the mend."""


class NotApplicable(Exception):
    """A solver does not handle this instance or objective; its result is `skipped`."""
