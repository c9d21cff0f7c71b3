"""Chang and Lin: an ant colony system on the flexible bay structure."""
