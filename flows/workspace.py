"""The folder that holds everything a run writes."""

from pathlib import Path

from raw.landing import Landing
from warehouse.vintages.store import Store


class Workspace:
    def __init__(self, root: Path) -> None:
        self.root = root
        self.landing = Landing(root / "raw")
        self.store = Store(root / "warehouse")
        self.reports = root / "reports"
        self.sources = root / "sources.toml"
        self.request = root / "request.json"
