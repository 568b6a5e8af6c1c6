"""Data files in and out: tables, cubes, Gekko's banks and variable lists."""
