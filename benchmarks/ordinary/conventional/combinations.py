"""The recommended partial factors of EN 1997-1:2004, and the combinations that a job needs."""

from dataclasses import dataclass, replace
from typing import Any

Table = dict[str, Any]


@dataclass(frozen=True)
class Combination:
    name: str
    # On the structure's weight and the loads that it carries.
    unfavourable: float = 1.0
    favourable: float = 1.0
    variable: float = 1.0
    # On earth pressure and net water pressure. A surcharge takes its own factor first, then this one.
    thrust: float = 1.0
    surcharge: float = 1.0
    # Divisors of strength: tan φ′ and c′, then cu.
    drained: float = 1.0
    undrained: float = 1.0
    # Divisors of resistance.
    bearing: float = 1.0
    sliding: float = 1.0
    passive: float = 1.0
    # kh is a magnitude, which each check points the worse way. kv is upward.
    kh: float = 0.0
    kv: float = 0.0

    @property
    def factors_strength(self) -> bool:
        return self.name in ("DA1/2", "DA3", "seismic")

    def weakened(self, factor: float) -> "Combination":
        return replace(self, drained=self.drained * factor, undrained=self.undrained * factor)


_A1 = {"unfavourable": 1.35, "variable": 1.5, "thrust": 1.35, "surcharge": 1.5 / 1.35}
_M2 = {"drained": 1.25, "undrained": 1.4}
_R2 = {"bearing": 1.4, "sliding": 1.1, "passive": 1.4}

DA1_1 = Combination("DA1/1", **_A1)
DA1_2 = Combination("DA1/2", variable=1.3, surcharge=1.3, **_M2)
DA2 = Combination("DA2", **_A1, **_R2)
DA2_STAR = replace(DA2, name="DA2*")
DA3 = Combination("DA3", unfavourable=1.35, variable=1.5, surcharge=1.3, **_M2)
EQU = Combination("EQU", 1.1, 0.9, 1.5, thrust=1.1, surcharge=1.5 / 1.1, **_M2)
UPL = Combination("UPL", 1.0, 0.9, 1.5, surcharge=1.5, **_M2)

_APPROACHES = {"DA1": [DA1_1, DA1_2], "DA2": [DA2, DA3], "DA2*": [DA2_STAR, DA3], "DA3": [DA3]}


def approach(job: Table) -> str:
    return job.get("design", {}).get("approach", "DA1")


def combinations(job: Table) -> list[Combination]:
    found = [*_APPROACHES[approach(job)], EQU, UPL]
    if quake := job.get("seismic"):
        kh, kv = abs(quake.get("kh", 0.0)), quake.get("kv", 0.0)
        found += [Combination("seismic", kh=kh, kv=signed, **_M2) for signed in sorted({kv, -kv})]
    return found
