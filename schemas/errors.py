"""Failures that a user can act on. The command line shows them without a traceback."""

NEEDS_A_PERSON = 3  # the exit status of a job that finished, but left something for a person


class ExdateError(Exception):
    """The job could not be done. The message names the file, the place and the cause."""


class UsageError(ExdateError):
    """The request itself is wrong: an unknown name, or a value of the wrong form."""


class Refused(ExdateError):
    """One file cannot be read. The message is the cause alone; the caller adds the file's name and carries on."""
