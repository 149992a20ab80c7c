"""One module or package for each paper. `papers/catalogue.py` registers them."""
