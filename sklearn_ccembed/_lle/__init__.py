"""CentralityLLE: the paper's Algorithm 3."""
