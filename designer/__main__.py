"""Where the launchers start. It imports next to nothing before Ctrl+C is seen to."""

from designer.commands import ending_at_interrupt


def console() -> int:
    with ending_at_interrupt():
        from designer.cli import main
    return main()


def windowed() -> int:
    """For a menu entry or a double-click, where no terminal shows what went wrong."""
    with ending_at_interrupt():
        from designer.cli import main
        from designer.commands.editor import complain_in_window
    return main(report=complain_in_window)


if __name__ == "__main__":
    raise SystemExit(console())
