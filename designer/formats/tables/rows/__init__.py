"""Reads the rows of a recognised table into facilities, flows, ratings or routings."""
