"""The release number. Workspaces depend on this file, so a new release makes their stages stale."""

__version__ = "0.2.0"
