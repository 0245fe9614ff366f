"""The class schemes that masks are merged into."""

import re
from typing import Annotated, Self
from unicodedata import normalize

from pydantic import AfterValidator, Field, model_validator

from pvtriage.settings.base import Settings

BACKGROUND = "background"
_BACKGROUND_SPELLINGS = ("bckgnd", "bg")


def class_name(text: str) -> str:
    """One spelling for all of "Dark zone", "dark-zone" and "dark_zone"."""
    name = re.sub(r"[\s_-]+", "_", normalize("NFKC", text).casefold()).strip("_")
    return BACKGROUND if name in _BACKGROUND_SPELLINGS else name


ClassName = Annotated[str, Field(min_length=1), AfterValidator(class_name)]
Scheme = Annotated[dict[ClassName, list[ClassName]], Field(min_length=1, max_length=254)]


class ClassMaps(Settings):
    # Each scheme's classes in index order from 1, with the other names that count as that class.
    schemes: Annotated[dict[str, Scheme], Field(min_length=1)]
    rename: dict[str, dict[ClassName, ClassName]]  # by folder under data/raw/el
    on_top: list[ClassName]  # where classes overlap, the earlier one shows

    def classes(self, scheme: str) -> tuple[str, ...]:
        return (BACKGROUND, *self.schemes[scheme])

    def targets(self, scheme: str) -> dict[str, str]:
        """The scheme's class for every name that has one."""
        classes = self.schemes[scheme].items()
        return {name: target for target, others in classes for name in (target, *others)}

    def names(self) -> set[str]:
        return {BACKGROUND}.union(*(self.targets(scheme) for scheme in self.schemes))

    def depth(self, name: str) -> int:
        """0 for the top layer. A name lies as high as any class that it counts as."""
        aliases = {name, *(self.targets(scheme).get(name) for scheme in self.schemes)}
        depths = (depth for depth, listed in enumerate(self.on_top) if listed in aliases)
        return next(depths, len(self.on_top))

    @model_validator(mode="after")
    def _names_are_consistent(self) -> Self:
        for scheme, classes in self.schemes.items():
            listed = [BACKGROUND, *classes, *(name for each in classes.values() for name in each)]
            if twice := sorted({name for name in listed if listed.count(name) > 1}):
                raise ValueError(f"schemes.{scheme} gives {', '.join(twice)} more than one class")
        renamed = {name for each in self.rename.values() for name in each.values()}
        if strangers := sorted({*self.on_top, *renamed} - self.names()):
            raise ValueError(f"on_top or rename names {', '.join(strangers)}, which no scheme has")
        return self
