"""Drawing the plan. Each function paints one thing on a `Sheet` and changes nothing else."""
