"""Running the two bounds side by side until the bracket is as narrow as was asked."""

import math
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from threading import Event
from typing import Literal

from dlo.kinematic.adaptivity.layout import Layout
from dlo.kinematic.drivers import LoadDriver
from dlo.kinematic.search.adaptive import UpperBoundSearch
from dlo.kinematic.search.proof import UpperBound
from dlo.model.model import FactorOn, Model
from dlo.outcome import Findings, result_of
from dlo.planar.types import Planar
from dlo.results.result import Accuracy, Bounds, Progress, Result, Stop
from dlo.shared_search import SharedSearch
from dlo.static.search.adaptive import LowerBound
from dlo.stopwatch import new_totals, phase


@dataclass(frozen=True, kw_only=True)
class Request:
    accuracy: Accuracy
    bounds: Bounds
    grid: float | None  # scaled
    gap: float | None
    decide: bool
    enough: float | None
    time_limit: float
    allow_negative: bool
    progress: Callable[[Progress], None] | None


class Bracket:
    """Each bound stops by its own rule, so the answer does not depend on which thread is faster."""

    def __init__(self, planar: Planar, lower_planar: Planar, request: Request, start: object) -> None:
        self._planar, self._lower_planar, self._request = planar, lower_planar, request
        self._both = request.bounds == "both"
        self._shared = SharedSearch(lower_planar, request.accuracy)
        self._search = UpperBoundSearch(
            planar,
            request.accuracy,
            self._shared.guides,
            start=start if isinstance(start, Layout) else None,
            grid=request.grid,
        )
        self._upper: UpperBound | None = None
        self._lower: LowerBound | None = None
        self._upper_rounds = 0
        self._upper_seconds, self._lower_seconds = new_totals(), new_totals()
        self._halt = Event()
        self._fails_below: float | None = None
        self._has_eased = False

    def solve(self, model: Model, factor_on: FactorOn) -> Result:
        request = self._request
        is_enough = self._both and request.enough is not None and self._prove(request.enough)
        if is_enough:
            self._advance_upper(roughly=True)
        else:
            self._advance()
        deadline = time.monotonic() + request.time_limit
        stands = self._stands()
        stopped: Stop = "accuracy" if request.gap is None or self._is_unstable() or not self._upper else "gap"
        while self._both and not is_enough and ((request.decide and stands is None) or self._too_wide()):
            if time.monotonic() >= deadline:
                stopped = "time limit"
                break
            if self._search.exhausted and self._shared.search.exhausted:
                stopped = "no progress"
                break
            self._shared.settle()
            self._advance()
            stands, stopped = self._stands(), "decided" if request.gap is None else "gap"
        with phase("other", self._upper_seconds):
            findings = Findings(
                planar=self._planar,
                upper=self._upper,
                upper_statics=self._search.rounds.statics(),
                lower=self._lower,
                lower_planar=self._lower_planar if self._both else None,
            )
            result = result_of(model, factor_on, findings, request.allow_negative)
        warnings = result.warnings
        if self._fails_below is not None:
            warnings += (
                f"The factored loads also hold it up: it fails below a factor of {self._fails_below:.4g}.",
            )
        seconds = {f"upper: {name}": value for name, value in self._upper_seconds.items()}
        return replace(
            result,
            warnings=warnings,
            stands=stands,
            fails_below=self._fails_below,
            stopped="enough" if is_enough else stopped,
            seconds={**seconds, **self._lower_seconds},
            _layout=self._search.layout,
        )

    def _advance(self) -> None:
        """Bring both bounds to their accuracy or, once they are there, give each one more round."""
        if not self._both:
            self._advance_upper()
            return
        pool = ThreadPoolExecutor(1)
        try:
            lower = pool.submit(self._advance_lower, self._upper_rounds > 0)
            self._advance_upper()
            if self._is_unstable():
                self._halt.set()
            lower.result()
        except BaseException:
            self._halt.set()
            raise
        finally:
            pool.shutdown(wait=False)

    def _prove(self, factor: float) -> bool:
        """Refine the lower bound alone, until it reaches this factor or its accuracy."""
        shared = self._shared
        with phase("lower", self._lower_seconds):
            while not shared.is_finished:
                shared.step()
                self._report("lower", shared.rounds, shared.search.size, shared.search.estimate)
                if shared.search.proved >= factor and shared.search.proved > -math.inf:
                    self._lower = shared.search.bound()
                    shared.settle()
                    return True
        return False

    def _advance_upper(self, *, roughly: bool = False) -> None:
        search = self._search
        with phase("other", self._upper_seconds):
            while not search.exhausted:
                search.step()
                self._upper_rounds += 1
                self._report("upper", self._upper_rounds, search.size, search.estimate)
                if roughly and search.estimate < math.inf:
                    break
                if search.finished or (search.estimate < 0 and not self._request.allow_negative):
                    break
            self._upper = search.rounds.bound()

    def _advance_lower(self, is_extra: bool) -> None:
        shared, search = self._shared, self._shared.search
        with phase("lower", self._lower_seconds):
            while not self._halt.is_set():
                shared.step(unless_finished=not is_extra)
                self._report("lower", shared.rounds, search.size, search.estimate)
                if shared.is_finished:
                    self._lower = search.bound()
                    break

    def _report(
        self, bound: Literal["upper", "lower"], rounds: int, size: int, estimate: float | None
    ) -> None:
        if self._request.progress:
            shown = estimate if estimate is not None and math.isfinite(estimate) else None
            self._request.progress(Progress(bound=bound, round=rounds, size=size, estimate=shown))

    def _is_unstable(self) -> bool:
        factor = self._upper.factor if self._upper else math.inf
        return factor == -math.inf or (factor < 0 and not self._request.allow_negative)

    def _too_wide(self) -> bool:
        if self._request.gap is None or self._upper is None or self._is_unstable():
            return False
        if self._lower is None:
            return True
        upper, lower = self._upper.factor, self._lower.factor
        return upper - lower > self._request.gap * min(abs(upper), abs(lower))

    def _stands(self) -> bool | None:
        if self._upper and self._upper.factor < 1:
            return False
        is_carried = bool(self._lower and self._lower.factor >= 1)
        with phase("lower", self._lower_seconds):
            if is_carried and self._shared.search.stands_at_one():
                return True
        is_doubtful = is_carried or self._lower is None
        if (
            is_doubtful
            and self._request.decide
            and self._planar.driver.kind == "load"
            and not self._has_eased
        ):
            self._has_eased = True
            self._fails_below = _least_factor(self._planar)
        return False if self._fails_below is not None and self._fails_below > 1 else None


def _least_factor(planar: Planar) -> float | None:
    """The factor below which a mechanism runs against the factored loads, if it is positive."""
    search = UpperBoundSearch(planar, "draft", None, driver=LoadDriver(planar, sense=-1.0))
    while not search.finished:
        search.step()
        if search.rounds.best and search.estimate >= 0:
            return None
    bound = search.rounds.bound() if search.rounds.best else None
    return -bound.factor if bound and -math.inf < bound.factor < 0 else None
