"""The tuning of the row annealer."""

from typing import NamedTuple


class RowMoveParameters(NamedTuple):
    """How often each move is proposed, in relation to the others."""

    insert: float = 2.0
    swap: float = 1.0
    exchange: float = 3.0
    cross: float = 0.5
    reverse: float = 0.5
    deal: float = 2.0
    shift: float = 1.0
    turn: float = 1.0
    # The share of exchanges between the rows that take runs of about equal length.
    matched: float = 0.5
    # The moves after which a layout is seen from its other end.
    between_mirrors: int = 200


class RowRoundParameters(NamedTuple):
    # At the start, before the quench and at the end, by a mean facility's flow weight and length.
    temperature: tuple[float, float, float] = (0.1, 0.004, 0.0002)
    # For overrunning the end of a row, by that flow weight.
    penalty_weight: tuple[float, float, float] = (1.0, 10.0, 1000.0)
    quench_share: float = 0.1
    steps: int = 60
    # For each facility.
    first_moves: int = 300
    growth: int = 5
    # By the square of the number of facilities: the moves of the longest round, and of a member.
    max_moves: int = 3000
    member_moves: int = 30
    max_members: int = 100
    # Shares of the budget.
    deadline: float = 0.99
    gives_up_at: float = 0.1
    share_if_inexact: float = 0.5


MOVES, ROUNDS = RowMoveParameters(), RowRoundParameters()
