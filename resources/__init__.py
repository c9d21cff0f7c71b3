"""Icons and the facility library."""
