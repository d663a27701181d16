"""Layout, and the record of what was chosen for it."""
