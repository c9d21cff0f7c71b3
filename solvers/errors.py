"""The errors that are the user's to mend, as opposed to faults of the program."""


class InputError(ValueError):
    """Bad input or usage. The message names the cause and the place, and is shown as it is."""


class Cancelled(Exception):
    """Raised by a progress callback to end the long work that called it."""
