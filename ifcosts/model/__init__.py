"""Quantities declared once, each giving a value, a formula and a trace."""

from ifcosts.model.charts import Chart, FlowChart, Step, Waterfall
from ifcosts.model.evaluation import Evaluation, Overrides
from ifcosts.model.expressions import Axis, Expr
from ifcosts.model.model import Model
from ifcosts.model.quantities import Figure, Input, Quantity, Rank
from ifcosts.model.units import Style, Unit

__all__ = [
    "Axis",
    "Chart",
    "Evaluation",
    "Expr",
    "Figure",
    "FlowChart",
    "Input",
    "Model",
    "Overrides",
    "Quantity",
    "Rank",
    "Step",
    "Style",
    "Unit",
    "Waterfall",
]
