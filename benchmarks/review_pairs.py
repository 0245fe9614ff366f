"""How often the review fails for luck alone, and how often for a true fall.

    pvtriage spread --seeds 6
    python -m benchmarks.review_pairs

Each seed in metrics/spread.json is reviewed against each other one. The reviewed seed is taken out
of the spread, so it is judged as a new run would be. A true fall lowers one score of that run.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import permutations
from pathlib import Path

from pvtriage.evaluation.gate import Score, Seeds, judge
from pvtriage.evaluation.markdown import table
from pvtriage.evaluation.snapshot import Snapshot

MARGIN = 0.02
FALLS = (0.05, 0.1)
RECIPE = "base"


def fails(
    spread: Mapping[str, Seeds], base: int, new: int, retrained: str, falls: Mapping[str, float]
) -> set[str]:
    """The scores that fail when those whose names start with `retrained` take another seed."""
    before, after, others = {}, {}, {}
    for name, seeds in spread.items():
        after[name] = before[name] = Score(seeds.values[base], RECIPE, RECIPE, seeds.origin)
        if name.startswith(retrained):
            after[name] = Score(seeds.values[new] - falls.get(name, 0), "new", "new", seeds.origin)
        # The base stands for the committed run, which is no part of a spread either.
        rest = [value for index, value in enumerate(seeds.values) if index not in (base, new)]
        others[name] = replace(seeds, values=rest, recipe_but_seed=RECIPE)
    return {each.name for each in judge(before, after, others, MARGIN) if each.regresses(MARGIN)}


def rows(spread: Mapping[str, Seeds], pairs: list[tuple[int, int]]) -> Iterator[list[str]]:
    kinds = defaultdict(list)
    for name in spread:
        branch, model, score = name.split(".", 2)
        kinds[f"{branch}: {score}"].append((name, f"{branch}.{model}."))
    for kind, scores in kinds.items():
        counts = [
            sum(
                name in fails(spread, *pair, model if alone else "", {name: fall})
                for name, model in scores
                for pair in pairs
            )
            for alone in (True, False)
            for fall in FALLS
        ]
        yield [kind, *(f"{count} of {len(scores) * len(pairs)}" for count in counts)]


def main() -> None:
    spread = Snapshot.of_workspace(Path()).spread()
    runs = max(len(seeds.values) for seeds in spread.values())
    spread = {name: seeds for name, seeds in spread.items() if len(seeds.values) == runs}
    pairs = list(permutations(range(runs), 2))
    alarms = [failed for pair in pairs if (failed := fails(spread, *pair, "", {}))]
    print(f"Another seed for every model fails {len(alarms)} of {len(pairs)} reviews.", *alarms)
    cases = [f"{fall}, {which} retrained" for which in ("one model", "all") for fall in FALLS]
    print("\n" + table(["a true fall fails", *cases], rows(spread, pairs)))


if __name__ == "__main__":
    main()
