"""A study: one recipe trained with several values of one key, each with several seeds."""

from typing import Annotated, Any

from pydantic import Field

from pvtriage.settings.base import Seed, Settings, validate
from pvtriage.settings.segmentation import Recipe


class Study(Settings):
    network: str
    recipe: str  # where in params.yaml the recipe stands
    key: str  # dotted, within the recipe
    values: Annotated[list[Any], Field(min_length=2)]  # the others are compared with the last
    seeds: Annotated[list[Seed], Field(min_length=2)]
    fixed: dict[str, Any] = {}  # dotted keys that all runs change, such as a shorter schedule

    def recipes(self, base: Recipe) -> list[Recipe]:
        return [_changed(base, self.fixed | {self.key: value}) for value in self.values]


def _changed(recipe: Recipe, changes: dict[str, Any]) -> Recipe:
    fields = recipe.model_dump()
    for key, value in changes.items():
        *sections, last = key.split(".")
        holder = fields
        for section in sections:
            holder = holder.setdefault(section, {})
        holder[last] = value
    return validate(Recipe, fields, "params.yaml", "a study's recipe")
