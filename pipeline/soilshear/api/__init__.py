"""The public Python interface, which `soilshear` exports."""
