"""All that speaks to DVC: its files in a workspace, its commands, and the data that it keeps."""
