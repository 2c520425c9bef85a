"""From a project's geometry tables to the solver's model."""

import dlo
from geo.errors import ProjectError, match_name
from geo.inputs.actions import Load
from geo.inputs.fields import Drainage
from geo.inputs.materials import Material
from geo.inputs.settings import FACTOR_KEYWORDS
from geo.project.project import Project

FactorOn = str | tuple[str, ...]


def to_model(project: Project, drainage: Drainage | None = None) -> dlo.Model:
    """The model at characteristic values. A structure must have been drawn first."""
    materials = {name: _material(name, each, drainage) for name, each in project.materials.items()}
    soils = {name: each for name, each in materials.items() if isinstance(each, dlo.Soil)}
    return dlo.Model(
        solids=tuple(
            dlo.Solid(s.name, materials[s.material], s.polygon, holes=s.holes, restrain=s.restrain)
            for s in project.solids
        ),
        supports=tuple(dlo.Support(support.kind, support.path) for support in project.supports),
        interfaces=tuple(
            dlo.Interface(
                i.name,
                i.path,
                roughness=i.roughness,
                material=soils[i.material] if i.material else None,
                tension=i.tension,
            )
            for i in project.interfaces
        ),
        beams=tuple(
            dlo.Beam(b.name, b.path, plastic_moment=b.plastic_moment, roughness=b.roughness, weight=b.weight)
            for b in project.beams
        ),
        props=tuple(
            dlo.Prop(p.name, p.at, p.direction, compression=p.compression, tension=p.tension)
            for p in project.props
        ),
        reinforcements=tuple(
            dlo.Reinforcement(
                r.name,
                r.head,
                r.tail,
                rupture=r.rupture,
                pullout=r.pullout,
                free_length=getattr(r, "free_length", 0.0),
                roughness=r.roughness,
            )
            for r in project.reinforcements
        ),
        loads=tuple(map(_load, project.loads)),
        water=tuple(
            dlo.Water(table=w.table, ru=w.ru, unit_weight=w.unit_weight, within=w.within)
            for w in project.water
        ),
        seismic=dlo.Seismic(kh=project.seismic.kh, kv=project.seismic.kv),
    )


def factor_on(project: Project) -> FactorOn | None:
    """A keyword, or a tuple of load names; None if the project does not say."""
    given = project.analysis.factor_on
    if given is None:
        return None
    words = (given,) if isinstance(given, str) else given
    names = [load.name for load in project.loads]
    place = "analysis.factor_on"
    # In a list, a load's own name comes before a keyword that is spelt the same.
    keywords = [
        w for w in words if w.casefold() in FACTOR_KEYWORDS and (isinstance(given, str) or w not in names)
    ]
    if not keywords:
        known = [*names, *(word for word in FACTOR_KEYWORDS if word not in names)]
        return tuple(dict.fromkeys(match_name(word, known, place, "load") for word in words))
    if len(words) > 1:
        raise ProjectError(
            place, f"{keywords[0]!r} cannot share the factor", "Give it alone, or only load names"
        )
    keyword = keywords[0].casefold()
    if keyword == "loads" and not names:
        raise ProjectError(place, "the project has no loads", 'Add one, or use "strength" or "weight"')
    if keyword == "seismic" and not project.seismic.acts:
        raise ProjectError(place, "kh and kv are 0", "Give [seismic] a kh, whose sign sets the direction")
    return keyword


def _material(name: str, material: Material, drainage: Drainage | None) -> dlo.Soil | dlo.Rigid:
    weight = material.unit_weight or 0.0
    if material.rigid:
        return dlo.Rigid(name=name, unit_weight=weight)
    undrained = material.is_undrained(drainage)
    return dlo.Soil(
        name=name,
        unit_weight=weight,
        saturated_unit_weight=material.saturated_unit_weight,
        c=(material.cu or 0.0) if undrained else material.c,
        phi=0.0 if undrained else (material.phi or 0.0),
        c_gradient=material.cu_gradient if undrained else 0.0,
        c_datum=material.cu_datum,
        dilation=None if undrained else material.dilation,
        tension_cutoff=material.tension_cutoff,
        water_filled_cracks=material.water_filled_cracks,
    )


def _load(load: Load) -> dlo.PointLoad | dlo.SurfaceLoad:
    if load.at is not None:
        return dlo.PointLoad(load.name, load.at, force=load.force or (0.0, 0.0), moment=load.moment or 0.0)
    return dlo.SurfaceLoad(
        load.name, load.path or (), pressure=load.pressure or 0.0, traction=load.traction or (0.0, 0.0)
    )
