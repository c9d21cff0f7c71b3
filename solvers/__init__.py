"""The layout library: model, judge and search. No Qt and no file formats."""
