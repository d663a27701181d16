"""Graph algorithms, on arrays only."""
