"""The two plants whose costs are reckoned alike: the project, and Option 2's reference plant."""

from dataclasses import dataclass

from ifcosts.methods.annex_b.fields import costs, output
from ifcosts.methods.annex_b.fields import reference_plant as reference
from ifcosts.schema import Field


@dataclass(frozen=True)
class Plant:
    """A plant's own fields, and the way its figures are named."""

    prefix: str
    title: str
    capex: Field
    contingencies: Field
    ramp_up: Field
    lifecycle: Field
    lifecycle_frequency: Field
    decommissioning: Field
    decommissioning_year: Field

    def name(self, of_project: str) -> str:
        return self.prefix + of_project

    def label(self, of_project: str) -> str:
        if not self.title:
            return of_project
        return f"{self.title} {of_project if of_project.isupper() else of_project.lower()}"


PROJECT = Plant(
    "",
    "",
    costs.CAPEX,
    costs.CONTINGENCIES,
    output.RAMP_UP,
    costs.LIFECYCLE,
    costs.LIFECYCLE_FREQUENCY,
    costs.DECOMMISSIONING,
    costs.DECOMMISSIONING_YEAR,
)
REFERENCE = Plant(
    "reference_",
    "Reference plant",
    reference.REFERENCE_CAPEX,
    reference.REFERENCE_CONTINGENCIES,
    reference.REFERENCE_RAMP_UP,
    reference.REFERENCE_LIFECYCLE,
    reference.REFERENCE_LIFECYCLE_FREQUENCY,
    reference.REFERENCE_DECOMMISSIONING,
    reference.REFERENCE_DECOMMISSIONING_YEAR,
)
PLANTS = (PROJECT, REFERENCE)
_OF_REFERENCE = frozenset(reference.FIELDS)


def plant_of(field: Field) -> Plant:
    return REFERENCE if field in _OF_REFERENCE else PROJECT
