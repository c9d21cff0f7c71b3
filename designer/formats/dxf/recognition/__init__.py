"""From the polylines of a floor plan to a site. Lengths here are in metres."""
