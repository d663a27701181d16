"""Layouts in CSV, GraphML and GEXF."""
