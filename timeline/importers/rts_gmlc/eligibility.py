"""Which units may hold the reserve that becomes 10S."""

from timeline.importers.conversion import Notes
from timeline.importers.rts_gmlc.files import Row, Source
from timeline.importers.rts_gmlc.system import SYNCHRONISED_PRODUCTS, Buses
from timeline.tables.table import folded

CATEGORIES = "Eligible Device SubCategories"
NEVER_BY_DEFAULT = ("NUCLEAR", "HYDRO", "ROR", "RTPV", "STORAGE")  # Unit Types that the published reserves.csv omits


def _listed(product: Row, column: str, word: str) -> bool:
    """Whether a cell such as (Gas CT,Coal) has a word. An empty one excludes nothing."""
    return not product.has(column) or folded(word) in map(folded, product.text(column).strip("()").split(","))


class Eligibility:
    def __init__(self, source: Source, buses: Buses, notes: Notes) -> None:
        rows = source.keyed("reserves.csv", "Reserve Product", required=False)
        self._products = [row for name, row in rows.items() if name.partition("_R")[0] in SYNCHRONISED_PRODUCTS]
        self._buses, self._notes = buses, notes

    def allows(self, unit: Row) -> bool:
        name = unit.text("GEN UID")
        if not (any(product.has(CATEGORIES) for product in self._products) and unit.has("Category")):
            self._notes.add(
                "No reserves.csv says which categories may hold reserve, so as in the published one, thermal units "
                "other than nuclear may, and wind and PV"
            )
            return unit.text("Unit Type").upper() not in NEVER_BY_DEFAULT
        area = unit.pick("Bus ID", self._buses.rows, "a Bus ID in bus.csv").text("Area")
        local = [product for product in self._products if _listed(product, "Eligible Regions", area)]
        allowed = [_listed(product, CATEGORIES, unit.text("Category")) for product in local]
        if any(allowed) and not all(allowed):
            self._notes.add("A unit that may hold only some of the products that become 10S may hold all of it", name)
        return any(allowed)
