"""From what users have, in memory or in files, to a Network."""
