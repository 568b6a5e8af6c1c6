"""Where a number comes from, and why it moved."""
