"""What follows a solver: untangling, packing, wedges and spacing."""
