"""What must hold before any stage starts."""


def check_project() -> None:
    """Name every wrong parameter."""
