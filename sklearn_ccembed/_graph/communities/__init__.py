"""Finding communities, and judging whether they are real."""
