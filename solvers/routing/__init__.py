"""Exact distances and routes for the four metrics."""
