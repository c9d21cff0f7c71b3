"""The `auto` method: compiled kernels, polish, and the portfolio that picks among them."""
