"""Lower bounds for lines in one common order. docs/bounds.md says why each holds."""

from flowshop.solver.one_order.bounds.one_machine import lower_bounds, prove_bounds

__all__ = ["lower_bounds", "prove_bounds"]
