"""The one exact judge: what a layout costs, where its trips go and which rules it breaks."""

from solvers.evaluation.evaluator import evaluate
from solvers.evaluation.verdict import Route, Verdict, Violation

__all__ = ["Route", "Verdict", "Violation", "evaluate"]
