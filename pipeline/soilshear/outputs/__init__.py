"""The report and the exports. They show results and calculate none."""
