"""The two estimators and the steps that they share."""
