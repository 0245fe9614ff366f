"""Keeping a user's text from running as a formula in a spreadsheet."""


def inert(value: object) -> object:
    """Text that starts like a formula gets an apostrophe before it. Numbers stay as they are."""
    if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")):
        return f"'{value}"
    return value
