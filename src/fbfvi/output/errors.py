"""The one error that the workflow reports without a traceback."""


class UserError(Exception):
    """A failure that is reported by its message alone."""
