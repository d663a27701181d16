"""What the three estimators share: the stages of a fit, from X to a Layout."""
