"""Reading and reducing a series without a run, so that the page can show results and try unsaved changes."""
