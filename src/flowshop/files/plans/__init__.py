"""Read back a plan that flowshop wrote, perhaps edited since. See docs/plans.md.

`document` and `sheets` give its rows as `entries`, whose `names` and `times` are then
read. The model checks the plan against the problem.
"""

from flowshop.files.plans.read import PlanReading, plan_from_data, read_plan, read_plan_data

__all__ = ["PlanReading", "plan_from_data", "read_plan", "read_plan_data"]
