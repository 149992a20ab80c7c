"""QA rules on specimens, sets and materials, and the reviewer's decisions."""
