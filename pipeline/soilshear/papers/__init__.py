"""The machinery that refits published relations and predicts from them. The papers are in `published`."""
