"""The parts of an exported drawing."""
