"""All that is said of a job as a whole."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import Any

from pvtriage.errors import InputError
from pvtriage.job.claims import Claim
from pvtriage.job.history import Series, series_of
from pvtriage.job.judged import JudgedJob
from pvtriage.job.lot import LotResult
from pvtriage.job.modules import Module, Outcome
from pvtriage.job.sign_off import SignOff
from pvtriage.job.terms import Terms


@dataclass(frozen=True)
class Summary:
    terms: Terms
    judged: JudgedJob
    modules: Sequence[Module]  # and strings
    lot: LotResult | None
    claims: Sequence[Claim]
    comparisons: Mapping[
        str, Mapping[str, Any]
    ]  # the objects of `el compare`, by the claims' names
    unread: Sequence[InputError]
    signed: SignOff | None

    def outcomes(self, of_strings: bool) -> dict[Outcome, int]:
        counts = Counter(each.outcome for each in self.modules if each.is_string == of_strings)
        return {outcome: counts[outcome] for outcome in Outcome}

    @cached_property
    def period(self) -> tuple[datetime, datetime] | None:
        """The first and the last time of those measurements whose time is known."""
        times = [entry.moment for each in self.modules for entry in each.entries if entry.moment]
        return (min(times), max(times)) if times else None

    @cached_property
    def series(self) -> list[tuple[Module, Series]]:
        swept = (each for each in self.modules if len(each.curves) > 1)
        found = ((each, series_of([curve.diagnosis for curve in each.curves])) for each in swept)
        return [(module, series) for module, series in found if series]
