"""The one exact evaluator: what a layout costs, where its trips go and which rules it breaks."""

from solvers.evaluation.evaluator import Evaluator, evaluate
from solvers.evaluation.verdict import Route, Verdict, Violation

__all__ = ["Evaluator", "Route", "Verdict", "Violation", "evaluate"]
