"""What changed between two vintages, and why."""
