"""From bytes to a Network, with a file for each format."""
