"""Level 2: classing each force on a body as an effect or a resistance, and factoring it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

from geo.ec7.bodies.wrenches import Contact, Wrench, own_actions, wrench
from geo.ec7.modes.mode import Mode, is_at_source
from geo.ec7.situations.cases import Loading
from geo.errors import match_name
from geo.findings.rows import Balance, Role, Row
from geo.inputs.settings import ForceClass

_NOISE = 1e-5  # of the sum of all forces
_UNDRAINED_GRIP = 0.4  # the most that a base on undrained soil resists, over its load (EN 1997-1 6.5.3(12))


@dataclass(frozen=True, kw_only=True, eq=False)
class Classifier:
    loading: Loading  # its factors were applied before the solve, and its γG is still to come
    mode: Mode
    classes: Mapping[str, ForceClass] = field(default_factory=dict)

    def balance(
        self,
        solution: Literal["mechanism", "stress field", "formula"],
        rows: Iterable[Row],
        push: float = 0.0,
    ) -> Balance:
        """These rows with the body's own actions. `push` is the disturbing load at collapse."""
        rows = [*self.own(own_actions(self.mode.body)), *rows]
        scale = sum(abs(row.characteristic) for row in rows)
        rows = [row for row in rows if abs(row.characteristic) > _NOISE * scale and row.factor]
        rows.sort(key=lambda row: row.role != "action")
        return Balance(solution=solution, unit=self._unit, rows=tuple(rows), disturbing_load=push)

    def row(self, name: str, force: Wrench, kind: ForceClass | None = None, before: float = 1.0) -> Row:
        """A force that drives the body enters Ed as it is. Any other enters Rd with its sign turned."""
        combination, share = self.loading.situation.combination, float(force @ self.mode.motion)
        kind = kind or ("action" if share > 0 else "favourable")
        role: Role = "action" if kind == "action" else "favourable" if kind == "favourable" else "resistance"
        value = share if role == "action" else -share
        if role == "resistance":
            k = combination.resistances[kind]
            design = value / k
        else:
            favourable = combination.geotechnical_actions["permanent_favourable"]
            k = before * (self.loading.case.effect_factor if role == "action" else favourable)
            design = value * k
        return Row(quantity=name, role=role, unit=self._unit, characteristic=value, factor=k, design=design)

    def own(self, forces: Mapping[str, Wrench]) -> Iterator[Row]:
        """Actions by name. One source takes one factor, except in checks of equilibrium."""
        situation, case = self.loading.situation, self.loading.case
        combination = situation.combination
        sources = {
            a.name: a.source if a.source and combination.single_source else a.name for a in situation.actions
        }
        net: dict[str, float] = defaultdict(float)
        for name, force in forces.items():
            net[sources[name]] += float(force @ self.mode.motion)
        for name, force in forces.items():
            drives, before = net[sources[name]] > 0, case.factors[name]
            if not drives and is_at_source(self.mode.name, combination):
                before *= case.effect_factor / combination.geotechnical_actions["permanent_favourable"]
            yield self.row(name, force, "action" if drives else "favourable", before)

    def water(self, forces: Iterable[Wrench]) -> Iterator[Row]:
        forces = list(forces)
        nothing = 0 * self.mode.motion
        if self.loading.situation.combination.single_source:
            yield self.row("net water pressure", sum(forces, nothing))
            return
        for name, sign in (("destabilising", 1), ("stabilising", -1)):
            alike = (force for force in forces if sign * force @ self.mode.motion > 0)
            yield self.row(f"{name} water pressure", sum(alike, nothing))

    def members(self, forces: Mapping[str, Wrench]) -> Iterator[Row]:
        project = self.loading.situation.project
        factors = {
            p.name: p.material_factor for parts in (project.props, project.reinforcements) for p in parts
        }
        for name, force in forces.items():
            row, k = self.row(name, force), factors[name]
            yield (
                row
                if row.role == "action"
                else replace(row, role="resistance", factor=k, design=row.characteristic / k)
            )

    def contacts(self, pieces: list[Contact], free_water: Iterable[Wrench]) -> Iterator[Row]:
        """The forces on one face are one source, and are classed together by which way they push."""
        zones: dict[tuple[str, str], dict[str, Wrench]] = defaultdict(dict)
        for piece in pieces:
            for part, force in self._parts(piece):
                zone = zones[self._face(piece), part]
                zone[piece.label] = zone.get(piece.label, 0) + force
        names = {name: piece.label for piece in pieces for name in (piece.interface, piece.label)}
        chosen = {
            names[match_name(n, names, "classes", "contact of this body")]: k for n, k in self.classes.items()
        }
        for (face, part), forces in zones.items():
            drives = sum(force @ self.mode.motion for force in forces.values()) > 0
            if drives and face == "base" and self.mode.spin:
                continue  # Ground that heaves after a lifting base is no action.
            kind = "action" if drives and face != "base" else self.resistance(face, part)
            rows = []
            for name, force in forces.items():
                faces = {each for (each, _), others in zones.items() if name in others}
                where = face.partition(", ")[2] if self.mode.body.is_sheet else face * (len(faces) > 1)
                detail = ", ".join(filter(None, (where, part)))
                rows.append(self.row(f"{name} ({detail})" if detail else name, force, chosen.get(name, kind)))
            base = [piece for piece in pieces if piece.face == "base"]
            if face == "base" and any(piece.undrained for piece in base):
                rows = self.gripping(rows, sum(float(piece.total[1]) for piece in base))
            yield from rows
        yield from self.water([*(piece.water for piece in pieces if self._takes_water(piece)), *free_water])

    def gripping(self, rows: list[Row], load: float) -> list[Row]:
        """The resistance of a base on undrained soil, within what its vertical load allows."""
        limit = _UNDRAINED_GRIP * max(load, 0.0)
        is_sealed = self.loading.situation.project.design.sealed_base
        if self.mode.name != "sliding" or is_sealed or sum(row.design for row in rows) <= limit:
            return rows
        name = f"{rows[0].quantity} (0.4 V, unless design.sealed_base)"
        return [replace(rows[0], quantity=name, characteristic=limit, factor=1.0, design=limit)]

    def resistance(self, face: str, part: str) -> ForceClass:
        if self.mode.name == "bearing":
            return "bearing"
        if self.mode.name == "uplift" or part == "vertical":
            return "favourable"
        if not self.loading.situation.combination.single_source and self.mode.spin:
            return "favourable"
        return "sliding" if face == "base" else "passive"

    @property
    def _unit(self) -> str:
        return "kNm/m" if self.mode.spin else "kN/m"

    def _parts(self, piece: Contact) -> Iterator[tuple[str, Wrench]]:
        effective = piece.total - piece.water if self._takes_water(piece) else piece.total
        if not self.mode.spin or self.mode.body.is_sheet or piece.face == "base":
            yield "vertical" * (piece.face == "base" and bool(self.mode.spin)), effective
            return
        # In overturning, the weight of soil on a heel and the thrust behind it take different factors.
        force = (0.0, effective[1]) if piece.is_steep else (effective[0], 0.0)
        shear = wrench(self.mode.body, piece.middle, force)
        yield "horizontal", effective - shear if piece.is_steep else shear
        yield "vertical", shear if piece.is_steep else effective - shear

    def _face(self, piece: Contact) -> str:
        pivot, body = self.mode.pivot, self.mode.body
        if piece.face == "base":
            return "base"
        face = f"{piece.face} face"
        if body.pushed_towards:
            face = (
                "excavated face" if (piece.face == "left") == (body.pushed_towards < 0) else "retained face"
            )
        if pivot is None or not body.bottom + body.tolerance < pivot[1] < body.top[1]:
            return face
        return f"{face}, {'above' if piece.middle[1] > pivot[1] else 'below'} the pivot"

    def _takes_water(self, piece: Contact) -> bool:
        """Undrained soil is in total stress, but water lifts a base whatever soil it stands on."""
        return not piece.undrained or (piece.face == "base" and bool(self.mode.spin))
