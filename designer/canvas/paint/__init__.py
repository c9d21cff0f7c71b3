"""Drawing the plan. Each function paints one thing on a `PlanPainter` and changes nothing else."""
