"""CentralityMap and draw, and all that only a map does."""
