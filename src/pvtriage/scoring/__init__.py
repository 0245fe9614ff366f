"""Scores on plain arrays. What is undefined is NaN, never 0 or 1."""

from typing import Any

__all__ = ["aupro"]


def __getattr__(name: str) -> Any:
    # On demand, so that importing one score does not import the others.
    if name in __all__:
        from importlib import import_module

        return getattr(import_module("pvtriage.scoring.regions"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
