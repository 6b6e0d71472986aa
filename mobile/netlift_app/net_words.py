"""What the screens say of a net's moves."""

from netlift.analysis.nets import Net
from netlift.forms.day_board import DayBoard


def with_no_lift(board: DayBoard, net: Net) -> str:
    """To add to "Move it" or "Pull it", for a net that has not been lifted today."""
    return " with no lift" if net in board.to_lift else ""


def planned_move_in_words(net: Net, station: str) -> str:
    return f"The plan moves the {net.gear or 'net'} at station {net.station} to station {station}."


def next_step_in_words(board: DayBoard, net: Net | None) -> str:
    move = board.move_due(net) if net else None
    if move is None:
        return ""
    words = f"Move to {move.to.station}" if move.to else "Pull"
    if move.boat:
        words = f"{move.boat}: {words}"
    return f"{words} after lifting" if net in board.to_lift else f"{words} today"
