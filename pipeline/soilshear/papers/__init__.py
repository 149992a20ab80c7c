"""Published relations, and the one routine that refits them."""
