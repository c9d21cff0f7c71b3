"""From a DXF file to plain polylines, without any judgement of what they show."""
