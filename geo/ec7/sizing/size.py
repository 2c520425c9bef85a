"""`geo.size`: the least width, embedment or bending strength that passes every check."""

from dataclasses import replace
from functools import partial

from geo.analysis.runner import TIME_LIMIT, Accuracy, Bounds, ProgressCallback, Runner
from geo.ec7.checking import assess, conclude, with_design
from geo.ec7.design_forces.design_set import design_forces
from geo.ec7.procedure.assessor import Assessor, Task
from geo.ec7.procedure.refining import every_check, likely_severity, rough_checks
from geo.ec7.sizing.dimensions import Variable, variable
from geo.ec7.sizing.least_passing import Least, least_passing
from geo.errors import NoSizeError, as_project_error
from geo.findings.check import Check
from geo.findings.rows import BENDING, design_set
from geo.outcomes import Assessment, Sizing
from geo.project.project import Project, as_project, is_pad
from geo.structures.common.kind import Dimension
from geo.structures.common.table import Structure

_ROUGHLY = 0.02  # Draft mechanisms are no closer than this.
_LEAST_POWER = 0.3  # of the size, with which a margin is taken to grow


def size(
    subject: Project | Structure,
    *,
    dimension: Dimension | None = None,
    member: str | None = None,
    approach: str | None = None,
    code: str | None = None,
    accuracy: Accuracy = "standard",
    bounds: Bounds = "both",
    time_limit: float = TIME_LIMIT,
    progress: ProgressCallback | None = None,
) -> Sizing:
    """Find the least size at which `check` passes, to 0.01 m or 0.5%, starting from the size given.

    The `dimension` is by default a footing's or wall's width, an embedded wall's embedment, or else the
    bending strength of the beam `member`. With both bounds, the size returned is proved to pass.

    Raises NoSizeError if no size passes, and otherwise what `check` raises.
    """
    project = with_design(as_project(subject), approach, code)
    runner = Runner(
        accuracy=accuracy,
        bounds=bounds,
        time_limit=time_limit,
        analysis=project.analysis,
        progress=progress,
    )
    free = variable(project, dimension, member)
    try:
        with as_project_error():
            if is_pad(project):
                value = least_passing(
                    lambda each: assess(free.at(each), runner).governing, Least(free.start), free.scale
                ).value
                assessment = assess(free.at(value), runner)
                governs = assessment.governing.name
            else:
                value, governs, assessment = _by_analysis(free, runner)
    except NoSizeError as error:
        raise NoSizeError(f"No {free.dimension} passes: {error}. Change something else.") from None
    moment, strength_case = _greatest_moment(assessment, free.member)
    return Sizing(
        dimension=free.dimension,
        value=value,
        unit=free.scale.unit,
        governs_size=governs,
        governs_strength=strength_case,
        design_moment=moment,
        assessment=assessment,
    )


def _by_analysis(free: Variable, runner: Runner) -> tuple[float, str, Assessment]:
    if free.dimension == "strength":
        value, governs = _strength_needed(free, runner)
        assessment = assess(free.at(value), runner)
        if assessment.verdict == "pass":
            return value, governs, assessment
        free, start, task = replace(free, scale=replace(free.scale, lowest=value)), Least(value), None
    else:
        start, task = _roughly(free, runner)
    value, task, assessor, checks = _settle(free, runner, start, task)
    governs = next((c for t, c in zip(assessor.tasks, checks, strict=True) if t == task), checks[0]).name
    return value, governs, conclude(free.at(value), assessor, checks, runner)


def _roughly(free: Variable, runner: Runner) -> tuple[Least, Task]:
    """A size from draft mechanisms alone, and the check that seems to govern there."""
    value = free.start
    sized: dict[str, Least] = {}
    while True:
        assessor = Assessor(free.at(value))
        checks = rough_checks(assessor, runner)
        worst = min(checks, key=likely_severity)
        task = assessor.tasks[checks.index(worst)]
        if task.key in sized:
            # A stress field will need a little more than the mechanisms did.
            margin, power = min(max(likely_severity(worst)[1], 1 - _ROUGHLY), 1.0), sized[task.key].power
            return Least(value * margin ** (-1 / max(power, _LEAST_POWER)), power), task
        scale = replace(free.scale, lowest=value) if sized else free.scale
        trial = partial(_trial, free, task, replace(runner.screening, bounds="upper"))
        sized[task.key] = least_passing(trial, Least(value), scale, _ROUGHLY)
        value = sized[task.key].value


def _settle(
    free: Variable, runner: Runner, least: Least, task: Task | None
) -> tuple[float, Task, Assessor, list[Check]]:
    """Size for one check alone, then run them all, and go on with any that still does not pass."""
    scale = free.scale
    while True:
        if task is not None:
            least = least_passing(partial(_trial, free, task, runner), least, scale)
            scale = replace(scale, lowest=least.value)
        assessor = Assessor(free.at(least.value))
        checks = every_check(assessor, runner)
        worst, its_task = min(zip(checks, assessor.tasks, strict=True), key=lambda pair: pair[0].severity)
        if task is not None and worst.verdict == "pass":
            return least.value, task, assessor, checks
        if task is not None:
            scale = replace(scale, lowest=least.value + scale.step)
        least, task = Least(least.value), its_task


def _trial(free: Variable, task: Task, runner: Runner, value: float) -> Check:
    """A size that is not proved at once counts as too small: the next one up is cheaper than refining."""
    quick = replace(runner, decides=False)
    if (progress := runner.progress) is not None:
        quick = replace(
            quick, progress=lambda label, step: progress(f"{value:g} {free.scale.unit}, {label}", step)
        )
    return Assessor(free.at(value)).run(task, quick)


def _strength_needed(free: Variable, runner: Runner) -> tuple[float, str]:
    """The design moment of the beam, times its own γM."""
    assessor = Assessor(free.at(free.start))
    demands = design_set(design_forces(assessor.member_situations(), runner))
    demand = next((each for each in demands if each.member == free.member), None)
    if demand is None:
        return free.scale.lowest, "no check"
    if demand.design is None:
        raise NoSizeError(f"{demand.case} is not shown to pass even if {free.member!r} is rigid")
    own_factor = next(each.material_factor for each in assessor.drawn.beams if each.name == free.member)
    return free.scale.above(demand.design * own_factor), demand.case


def _greatest_moment(assessment: Assessment, member: str) -> tuple[float | None, str | None]:
    moments = [
        (demand.design, demand.combination)
        for demand in assessment.demands
        if demand.quantity == "moment" and demand.design is not None and member in ("", demand.member)
    ]
    by_hand = [(each.value, each.combination) for each in assessment.hand_checks if each.quantity == BENDING]
    return max(moments or by_hand, default=(None, None))
