"""Networks from files, and layouts to files."""
