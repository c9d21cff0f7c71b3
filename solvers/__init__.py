"""The layout library: model, evaluator and search. No Qt and no file formats."""
