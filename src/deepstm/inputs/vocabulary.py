"""The names that head a table's columns, and the columns that only a table has."""

import re
from typing import NamedTuple

from deepstm.inputs import keys
from deepstm.inputs.fields import ALL_FIELDS, BEAM_LOAD, Field, field_of
from deepstm.members import Kind
from deepstm.model.cases import CASE_TYPES, CaseType

MAPPED, OWN, ALIAS, OFFICE = range(4)
"""The ranks of a column's claim to a key, strongest first: `--map`, our own key, an alias, an office's word."""

DATABASES: dict[str, tuple[str, ...]] = {
    "series": ("Author", "Authors", "Reference"),
    "V_exp": ("V",),
}
"""Names that would be ambiguous outside a table of tests."""
PRIMED: dict[str, tuple[str, ...]] = {
    "fc": ("f'c", "fc'", "f'ck"),
    "ft": ("f't", "ft'"),
    "As_top": ("As'", "A's"),
    "d_top": ("d'",),
}
"""The names with a prime that are known. Any other is not read, since the prime changes its meaning."""
SCHEDULES: dict[str, tuple[str, ...]] = {
    "name": ("Mark", "Beam mark", "Girder mark", "Member mark", "Girder", "Beam", "Member", "Joint", "Corbel",
             "Beam name", "Girder name", "Member name", "Girder ID", "Member ID", "Element", "Label", "Tag", "ID",
             "Beam no", "Girder no"),
    "case": ("Load case", "Load cases", "LC", "Load combination", "Combination", "Combo", "Comb", "Load combo",
             "Load comb", "Output case", "Load case/combo", "Case/combo", "Load pattern", "Limit state", "Case name"),
    "case_type": ("Load type", "Type"),
    "b": ("Width", "Breadth", "Web width", "Beam width", "Girder width", "Thickness"),
    "h": ("Height", "Overall depth", "Total depth", "Overall height", "Beam height", "Girder height"),
    "d": ("Effective depth", "Eff depth", "d_eff"),
    "section": ("Size", "b x h", "Beam size", "Girder size", "Size WxD", "Size bxh", "W x D"),
    "span": ("Span length", "Span c/c", "c/c span", "Effective span"),
    "a": ("Shear span", "Load position", "Column position", "Load location", "Column location", "Load at",
          "Dist to col", "Distance to column"),
    "fc": ("Concrete strength", "Concrete class"),
    "fy": ("Yield strength", "Steel grade", "Rebar grade"),
    "As": ("Ast", "As_bot", "As_bottom", "As_prov", "Bottom bars", "Bottom steel", "Bottom reinforcement",
           "Bottom rebar", "Bottom reinf", "Bot bars", "Btm bars", "Main bars", "Main steel", "Tension steel",
           "Tension bars", "Bot reinf", "Btm reinf", "Bot steel"),
    "As_top": ("Asc", "Top bars", "Top steel", "Top reinforcement", "Top rebar", "Top reinf", "Compression steel"),
    "Av": ("Stirrups", "Links", "Shear links", "Ties", "Shear reinforcement", "Vertical bars"),
    "sv": ("Stirrup spacing", "Stirrups spacing", "Link spacing", "Links spacing", "Tie spacing",
           "Vertical bar spacing"),
    "Avh": ("Side bars", "Skin bars", "Side face bars", "Face bars", "Skin reinforcement", "Skin steel", "Side steel",
            "Horizontal bars", "Skin reinf", "Skin reinf EF", "Skin bars EF", "Side bars EF", "Horizontal bars EF"),
    "sh": ("Side spacing", "Side bar spacing", "Side bars spacing", "Skin spacing", "Skin bar spacing",
           "Horizontal bar spacing"),
    "support_plate": ("Support", "Supports", "Support length", "Bearing", "Bearing length", "Support bearing"),
    "support_column": ("Support size", "Support col"),
    "load_plate": ("Load bearing", "Load length"),
    "load_column": ("Column size", "Col", "Col size", "Column above", "Post above"),
    "Vu": ("Factored shear", "Design shear", "V_Ed", "V*"),
    "Pu": ("Factored load", "Factored column load", "Factored point load", "Design load", "P_Ed", "F_Ed", "P*"),
    "P": ("Load", "Force", "Point load", "Column load"),
    "wu": ("Factored uniform load", "Factored UDL", "w_Ed", "w*"),
    "w": ("Uniform load", "UDL", "Line load"),
    "bc": ("Column width",),
    "hc": ("Column depth",),
}  # fmt: skip
"""The words of a drawing office. Such a column gives way to any other for its key, or if it holds only words."""
JOINT_SHEAR_TITLES = ("Vj", "Vjh", "Vj_exp", "Vjh_exp", "Vj_test", "Vjh_test")
NOT_A_SPAN = "Add a column a, with a/d times d."
DEPTHS = ("Depth", "Beam depth", "Girder depth")
"""Like `D`, these may be the overall depth or the effective one."""

_TYPE_WORDS: dict[str, str] = {
    word: key
    for key, words in {
        "D": "dead dl",
        "SDL": "sdl sidl superdead superimposeddead",
        "SW": "sw selfweight",
        "L": "live",
        "LL": "ll+im",
        "Lr": "rooflive llr",
        "S": "snow sl",
        "R": "rain",
        "W": "wind wl",
        "E": "earthquake seismic quake eq el",
        "G": "permanent gk",
        "Q": "imposed variable qk",
    }.items()
    for word in words.split()
} | {each.lower(): each for each in CASE_TYPES}
TYPES: dict[str, CaseType] = {each: each for each in CASE_TYPES} | {"SDL": "D", "SW": "D"}
"""The type of each column of unfactored load."""

_ENTRY = {field.key: field for field in BEAM_LOAD}
LOADS = {key: _ENTRY["Pu"]._replace(key=key) for key in ("Pu", "P", *TYPES)} | {
    key: _ENTRY["wu"]._replace(key=key) for key in ("wu", "w", *(f"w{each}" for each in TYPES))
}
"""`P` and `w` are of the type of their row's load case."""
SIZES = {key: _ENTRY["column"]._replace(key=key) for key in ("section", "support_column", "load_column")}
CASES = {key: _ENTRY["case"]._replace(key=key) for key in ("case", "case_type")}
TABLE_FIELDS = LOADS | SIZES | CASES


class Meaning(NamedTuple):
    """The key that a name stands for, and how surely."""

    key: str
    rank: int


_PRIMED = {name.casefold(): key for key, names in PRIMED.items() for name in names}
_DATABASES = keys.by_alias(DATABASES | {"V_exp": ("V", *JOINT_SHEAR_TITLES)})
_OFFICE = keys.by_alias(SCHEDULES | {key: (key, *SCHEDULES[key]) for key in (*SIZES, *CASES)} | {"": DEPTHS})
_OFFICE |= {"pu": "Pu", "p": "P", "wu": "wu", "cases": "case", "combinations": "case"}


def symbol(name: str) -> str:
    """A name without its joining marks, but with its letter case and its primes: `A_s'` is `As'`."""
    return re.sub(r"[ _.,()\[\]{}-]", "", name)


def meaning(name: str, own_first: bool = False) -> Meaning | None:
    """What a name means on its own, in any letter case. A depth that may be either has the key ""."""
    bare = symbol(name)
    if "'" in bare:
        key = _PRIMED.get(bare.casefold())
        return Meaning(key, OWN if key in ("fc", "ft") and "k" not in bare else ALIAS) if key else None
    own = keys.own_key(name) or keys.own_key(bare)
    alias = keys.aliased_key(bare) or _DATABASES.get(keys.fold(bare))
    office = _OFFICE.get(keys.fold(bare))
    # A joint's Lc is not the LC of a schedule.
    if own and (own_first or bare == "Lc" or not (alias or office in ("name", "case"))):
        return Meaning(own, OWN)
    if alias:
        return Meaning(alias, ALIAS)
    if office is not None:
        return Meaning(
            office, OWN if office in TABLE_FIELDS and keys.fold(office) == keys.fold(bare) else OFFICE
        )
    load = _load_named(bare)
    return Meaning(load, OWN if load == bare else OFFICE) if load else None


def load_word(word: str) -> str | None:
    """The key of the unfactored point load that a word such as `DL` or `Dead load` names."""
    bare = keys.fold(re.sub(r"[()]", "", word))
    return _TYPE_WORDS.get(bare) or _TYPE_WORDS.get(
        re.sub(r"loads?|service|unfactored|point|column", "", bare)
    )


def _load_named(bare: str) -> str | None:
    """`PD` and `Dead` are point loads; `wD`, `gk` and `Dead UDL` are uniform ones."""
    if bare in LOADS:
        return bare
    uniform = re.sub(r"^w(?=[A-Z]|.*(?:dead|live))|(?i:udl|uniform)", "", bare)
    if (uniform != bare or bare in ("gk", "qk", "wd", "wl")) and (
        key := load_word(uniform if uniform != bare else bare.removeprefix("w"))
    ):
        return f"w{key}"
    # In lower case, s, r and e are not loads.
    return None if len(bare) == 1 else load_word(bare) or load_word(bare.removeprefix("P"))


def field_for(key: str, kind: Kind) -> Field | None:
    """The definition of a column, if this kind of member has it."""
    return (TABLE_FIELDS if kind == "beam" else CASES).get(key) or field_of(key, kind)


def any_field(key: str, kind: Kind = "beam") -> Field:
    """The definition of a column for this kind of member, or else for any kind that has it."""
    return field_for(key, kind) or field_for(key, "beam") or ALL_FIELDS[key]


def described(key: str) -> str:
    """A column's key, for a note. An unfactored load is called one, since `D` and `L` may also be lengths."""
    return f"the unfactored load {key}" if key in TYPES else key
