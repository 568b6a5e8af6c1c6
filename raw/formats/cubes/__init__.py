"""Statistical cubes: JSON-stat and PC-Axis."""
