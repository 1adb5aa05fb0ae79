"""Many submissions side by side: a plain record of each, their ranking, and what stands out."""

from ifcosts.review.portfolio.groups import Group
from ifcosts.review.portfolio.rows import Measure, Row, Status

__all__ = ["Group", "Measure", "Row", "Status"]
