"""Tables: their declarations, their pandera schemas, their CSV files, and records to and from their rows."""
