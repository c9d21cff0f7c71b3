"""Answers that help a person to decide."""
