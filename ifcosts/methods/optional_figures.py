"""Figures that only some projects have. One that is missing is a finding, never a 0."""

import math

from ifcosts.methods.project_model import ProjectModel
from ifcosts.model import Expr, Unit
from ifcosts.model.absence import NO_VALUE
from ifcosts.model.expressions import Condition
from ifcosts.model.functions import when


def declare_optional(
    m: ProjectModel, name: str, label: str, unit: Unit, *, value: Expr, exists: Condition
) -> float | None:
    """Give the value with the submission's overrides, if there is one.

    The figure is declared only where it has a value as submitted too, since a workbook stores
    both. It shows "n/a" while an override typed into the workbook takes its value away.
    """
    live = when(exists, value, NO_VALUE)
    current: float = m.values_so_far().of(live).item()
    if not math.isfinite(current):
        return None
    if not m.submission.overrides or math.isfinite(m.as_submitted.of(live).item()):
        m.figure(name, label, unit, value=live)
    return current
