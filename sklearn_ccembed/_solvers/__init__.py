"""Numerical work on plain arrays: no scikit-learn, networkx or matplotlib."""
