"""Graph searches, and the measures that are made of them."""
