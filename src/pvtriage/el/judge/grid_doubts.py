"""A row of cells that is wholly dark leaves a clean grid that is too small. Other facts tell."""

from collections import Counter
from collections.abc import Iterable

from pvtriage.el.grid.geometry import Doubt
from pvtriage.el.measure.measures import ModuleMeasures

Layout = tuple[int, int, int]  # the fewer and the more of rows and columns; pieces to a wafer
_COMMON = 0.2  # of the longer modules: so many are a type of their own
_FEWEST_OF_A_TYPE = 3


def layouts_of(modules: Iterable[ModuleMeasures]) -> Counter[Layout]:
    return Counter(_layout(each) for each in modules if each.cells and not each.doubts)


def grid_doubts(
    measures: ModuleMeasures, rated_cells: int | None, others: Counter[Layout]
) -> list[Doubt]:
    """Doubts from the datasheet's number of cells, or else from the job's other modules."""
    if len(measures.cells) < 2 or measures.grid_is_stated:
        return []
    fewer, more, pieces = own = _layout(measures)
    if rated_cells:  # datasheets count either wafers or their pieces
        fits = len(measures.cells) in (
            rated_cells,
            rated_cells * pieces,
            rated_cells * 2 * (pieces > 1),
        )
        return [] if fits else [Doubt.UNLIKE_DATASHEET]
    with_one_more = {
        (fewer, more + 1),
        (fewer, more + pieces),
        (min(fewer + 1, more), max(fewer + 1, more)),
    }
    longer = sum(others[rows, columns, pieces] for rows, columns in with_one_more)
    is_a_type = others[own] > longer or others[own] >= max(_FEWEST_OF_A_TYPE, _COMMON * longer)
    return [Doubt.UNLIKE_OTHERS] if longer and not is_a_type else []


def _layout(measures: ModuleMeasures) -> Layout:
    size = measures.cell_size
    return min(measures.shape), max(measures.shape), round(max(size) / min(size) + 0.05)
