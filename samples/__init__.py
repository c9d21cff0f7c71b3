"""Projects that open from the Samples menu."""
