"""Forms and tables that are declared as data, and edit any immutable record."""
