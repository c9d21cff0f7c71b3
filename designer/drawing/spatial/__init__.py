"""The plant in three dimensions: `model` builds it, and `projection` makes a picture of it.

Everything is an upright prism on a level floor. So the painter's algorithm is exact, and any
renderer of flat polygons can show it: the window, the report, or none at all for glTF.
"""
