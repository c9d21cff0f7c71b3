"""What an evaluated layout means for the plant: travel, money, floor use, traffic and moves."""

from solvers.evaluation.analysis.comparison import Comparison, Move, compare, moves_between
from solvers.evaluation.analysis.space import FloorShares, adjacency_ratio, floor_shares
from solvers.evaluation.analysis.summary import Figures, figures
from solvers.evaluation.analysis.traffic_counts import DoorTraffic, Stretch, Traffic, traffic
from solvers.evaluation.analysis.travel import Travel, travel_by_facility, travel_by_flow

__all__ = [
    "Comparison",
    "DoorTraffic",
    "Figures",
    "FloorShares",
    "Move",
    "Stretch",
    "Traffic",
    "Travel",
    "adjacency_ratio",
    "compare",
    "figures",
    "floor_shares",
    "moves_between",
    "traffic",
    "travel_by_facility",
    "travel_by_flow",
]
