"""Which groups get a wedge, how wide it is, and where it lies."""
