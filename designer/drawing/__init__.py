"""The one description of a plan, without Qt. Every renderer draws from it."""
