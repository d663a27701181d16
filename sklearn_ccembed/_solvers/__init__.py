"""The angles, on arrays only."""
