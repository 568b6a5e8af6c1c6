"""The words, in English and the Scandinavian languages, that say what a row or column holds."""

from enum import Enum

from raw.formats.dataset import SYNTHETIC_CORNER


class Role(Enum):
    """What a heading says, with the words that say it."""

    TIME = (
        "year years yr period periods time time_period date dates obs observation_date quarter "
        "month tid år aar årstal periode dato datum kvartal måned maaned månad"
    )
    VALUE = "value values val amount indhold obs_value værdi vaerdi verdi värde beløb"
    NAME = "name names series series_name series_id variable var code mnemonic navn serie variabel"
    DESCRIPTION = "description desc label text title beskrivelse tekst betegnelse forklaring"
    UNIT = "unit units enhed enhet"
    SOURCE = "source kilde källa"
    REMARK = (
        "note notes comment comments remark remarks footnote kommentar bemærkning anm status flag "
        "flags obs_flag obs_status conf_status dataflow last_update"
    )
    TOTAL = "total totals sum i_alt ialt average mean gennemsnit"


ANNOTATIONS = (Role.DESCRIPTION, Role.UNIT, Role.SOURCE)
SUBPERIOD_LETTERS = {
    **dict.fromkeys(("quarter", "qtr", "kvartal", "kvt"), "Q"),
    **dict.fromkeys(("month", "måned", "maaned", "månad"), "M"),
}
_ROLES = {word: role for role in Role for word in role.value.split()}
_ROLES[SYNTHETIC_CORNER.replace(" ", "_")] = Role.TIME


def role_of(heading: str) -> Role | None:
    """The role that the heading names, if any."""
    return _ROLES.get(heading.strip("#:. ").lower().replace(" ", "_"))


def is_service_value(heading: str) -> bool:
    """Whether this heads the figures in a service's long form, which has no thousands marks."""
    return is_statbank_value(heading) or heading.lower() == "obs_value"


def is_statbank_value(heading: str) -> bool:
    """Whether this heads the figures in StatBank's long form, whose other columns are variables."""
    return heading.lower() == "indhold"
