"""The vintages at a glance."""

from dataclasses import dataclass

from transforms.errors import CheckError
from warehouse.vintages.store import Store, rank


@dataclass(frozen=True)
class Listed:
    id: str
    released: str
    synthetic: bool
    current: bool
    damaged: bool = False
    loaded: str | None = None
    edition: str | None = None
    base_year: int | None = None
    series: int | None = None
    inputs: tuple[str, ...] = ()

    @property
    def status(self) -> str:
        flags = {"current": self.current, "synthetic": self.synthetic, "damaged": self.damaged}
        return ", ".join(word for word, holds in flags.items() if holds)


def list_vintages(store: Store) -> list[Listed]:
    """Oldest release first. A damaged vintage is listed with what its name tells."""
    ids, rows = store.ids(), []
    for name in ids:
        real, released, _ = rank(name)
        known = name, released, not real, name == ids[-1]
        try:
            manifest = store.open(name).manifest
        except CheckError:
            rows.append(Listed(*known, damaged=True))
        else:
            facts = {key: manifest[key] for key in ("loaded", "edition", "base_year", "series")}
            inputs = tuple(dict.fromkeys(origin["name"] for origin in manifest["origins"]))
            rows.append(Listed(*known, **facts, inputs=inputs))
    return rows
