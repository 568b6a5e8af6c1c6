"""Gekko's own bank formats."""
