"""The slow imports that every project needs, which the start screen does without."""


def preload() -> None:
    """Call it on a thread, before anything else there imports them.

    Two threads that enter one package by different modules can find each other's half done.
    """
    import solvers.evaluation.analysis  # noqa: F401
