"""The records, units, finding codes and settings that every other package shares."""
