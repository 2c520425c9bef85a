"""From a structure to geometry tables, in a domain that grows until it holds the mechanism."""

from collections.abc import Callable
from typing import Protocol, TypeVar

import dlo
from geo.errors import ProjectError
from geo.project.project import Project
from geo.project.references import STRUCTURES
from geo.project.structures import EmbeddedWall, Slope, StandingWall, StripFooting
from geo.structures import embedded_wall, footing, site, slope, standing_wall

# Multiples of the first domain. In uniform clay a slope's mechanism grows without end, so the list stops.
_REACHES = (1.0, 1.8, 3.2)


class _Solved(Protocol):
    @property
    def result(self) -> dlo.Result | None: ...


Outcome = TypeVar("Outcome", bound=_Solved)


class Drawing:
    """A project as geometry tables. One that has them already stands as it is."""

    def __init__(
        self, project: Project, *, overdig: bool = False, stage: embedded_wall.Stage | None = None
    ) -> None:
        self._given, self._overdig, self._stage = project, overdig, stage
        self._reaches = iter(_REACHES)
        self._domain: site.Domain | None = None
        self.project = project
        if project.structure is not None:
            self._draw(next(self._reaches))

    def analyse(self, analysis: Callable[[Project], Outcome]) -> Outcome:
        """Run an analysis, and again in a larger domain while its mechanism reaches the edge."""
        while True:
            outcome = analysis(self.project)
            reached = outcome.result.boundary_reached if outcome.result else ()
            if self._domain is None or not any(map(self._domain.cuts_off, reached)):
                return outcome
            if (reach := next(self._reaches, None)) is None:
                return outcome
            self._draw(reach)

    def _draw(self, reach: float) -> None:
        given, sketch = self._given, self._sketch(reach)
        if sketch.tables["water"] and any(water.within is None for water in given.water):
            raise ProjectError("water", "the structure has a water_depth too", "Keep one of them")
        changes = {key: (*drawn, *getattr(given, key)) for key, drawn in sketch.tables.items()}
        if (stage := self._stage) is not None:
            props, anchors = changes["props"], changes["anchors"]
            changes["props"] = tuple(prop for prop in props if stage.has(prop.at))
            changes["anchors"] = tuple(anchor for anchor in anchors if stage.has(anchor.head))
        forces = tuple(load.name for load in sketch.tables["loads"] if load.at is not None)
        analysis = given.analysis
        if isinstance(given.structure, StripFooting) and analysis.factor_on is None and forces:
            analysis = analysis.replace(factor_on=forces)
        elif (named := analysis.factor_on) is not None:
            names = (named,) if isinstance(named, str) else named
            whole = {name.casefold() + site.CONTINUED for name in names}
            if rest := [load.name for load in sketch.tables["loads"] if load.name.casefold() in whole]:
                analysis = analysis.replace(factor_on=(*names, *rest))
        self._domain = sketch.domain
        keys = {key: value for key, value in given if key != "layers" and key not in STRUCTURES}
        self.project = Project.from_dict(
            keys | changes | {"materials": given.materials | sketch.materials, "analysis": analysis}
        )

    def _sketch(self, reach: float) -> site.Sketch:
        project, structure = self._given, self._given.structure
        if isinstance(structure, StripFooting):
            return footing.sketch(project, structure, reach)
        if isinstance(structure, StandingWall):
            return standing_wall.sketch(project, structure, reach)
        if self._stage is not None:
            return embedded_wall.sketch(project, self._stage.wall, reach, self._stage.overdig)
        if isinstance(structure, EmbeddedWall):
            overdig = structure.design_overdig if self._overdig else 0.0
            return embedded_wall.sketch(project, structure, reach, overdig)
        assert isinstance(structure, Slope)
        return slope.sketch(project, structure, reach)
