"""Luo and Waden (2017), Mathematical Problems in Engineering: an ant colony on polar offsets."""
