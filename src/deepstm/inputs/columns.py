"""What each column of a table means, judged by its title, its unit, its first cells and the columns beside it."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise

from deepstm.errors import Problem
from deepstm.inputs import keys, titles, vocabulary
from deepstm.inputs.fields import ALL_FIELDS, ALTERNATIVES
from deepstm.inputs.options import ReadOptions
from deepstm.inputs.quantities import BadValueError, parse_quantity
from deepstm.inputs.values import measure_of
from deepstm.inputs.vocabulary import ALIAS, CASES, LOADS, MAPPED, OFFICE, OWN, TYPES, symbol
from deepstm.members import Kind
from deepstm.model.cases import DEAD

ONLY_MAPPED = ("member", "reinforcement", "flange", "cases", "combinations", "analysis", "zones")
"""Keys whose names head other things in a table, such as the member's name."""
_LABELS = ("name", "series")
_GREATEST_STRESS = 30
"""In MPa. No shear stress is greater, and few shear forces in kN are so small."""
_RESULTS = r"(?i).*(phi|[φϕΦø]|capacity|strength|resist|reaction|\b[VR]_?(n|c|s|r|rd|max|u|a|b|l|1|2)\b)"
_LOAD_LIKE = r"(?i)(P|Pu|w|wu|a|Nu|Hu)[ _]?\d|(N|Nu|Hu|Nuc)$|.*\b(loads?|weight|udl|dead|live)\b"
_BEYOND_A_ROW = r"(?i)opening|\b(holes?|ducts?|cantilever|torsion|Tu|T_?Ed|end moments?|(load )?factors?)\b"


@dataclass(eq=False)
class TitledColumn:
    """A column, with the key and unit that have been settled for it so far. A `key` of "" means that it is not read."""

    title: str
    name: str
    unit: str = ""
    key: str = ""
    rank: int = OFFICE
    cells: Sequence[str] = ()
    """The column's first filled cells, as text."""
    beside: str = ""
    """The column's unit from a row of units, or else from its first cells."""
    asked: bool = False
    """Whether an error already asks the user about this column, or another column has taken its key."""

    @property
    def measure(self) -> str | None:
        """What its unit measures, wherever that is written."""
        return titles.measure_in(self.unit or self.beside)

    @property
    def numbers(self) -> list[float]:
        """The magnitudes of the column's first cells that are plain numbers, leaving out zeros."""
        found = []
        for cell in self.cells:
            with suppress(BadValueError):
                found.append(parse_quantity(cell, "", "comma" if re.search(r",\d\d?$", cell) else "point")[0])
        return [abs(each) for each in found if each]

    @property
    def in_words(self) -> bool:
        """Whether most of its first cells hold no figure."""
        worded = (bool(re.search(r"[^\W\d]", cell)) and not re.search(r"\d", cell) for cell in self.cells)
        return 2 * sum(worded) > len(self.cells)

    def mapping(self, key: str) -> str:
        """The `--map` option that reads this column as `key`, as it is typed in a shell."""
        pair = f"{self.title}={key}"
        return f"--map {pair}" if re.fullmatch(r"[\w=/]+", pair) else f'--map "{pair}"'


def read_title(title: str, own_first: bool = False) -> TitledColumn:
    """The column that a title stands for, judged without its cells or the other columns."""
    shown = " ".join(title.split())
    ways = list(titles.readings(title)) if len(title) <= 100 else [(shown, "")]
    for name, unit in ways:
        found = vocabulary.meaning(name, own_first)
        if found is None:
            continue
        # A unit in brackets that does not suit the key is an error. Any other, as in As/m, makes another name.
        suits = measure_of(vocabulary.any_field(found.key or "h")) == titles.measure_in(unit)
        loose = found.key in (*LOADS, "V_exp", "Vu", "column", "self_weight") or symbol(name) == "D"
        if not unit or suits or loose or re.search(r"[)\]}]", titles.tidied(title)):
            return TitledColumn(shown, name, unit, *found)
    return TitledColumn(shown, *next((way for way in ways if way[1]), ways[0]))


def mapped(row: Sequence[str], mapping: Mapping[str, str]) -> dict[str, list[int]]:
    """The places of the columns that each `--map` name matches. An exact spelling excludes looser matches."""
    names = (
        [{title.strip(), *(name for name, _ in titles.readings(title[:200]))} for title in row]
        if mapping
        else []
    )

    def loose(name: str) -> str:
        return keys.fold(titles.tidied(name).replace("'", "`prime"))

    return {
        theirs: [
            place for place, own in enumerate(names) if not own.isdisjoint((theirs, titles.tidied(theirs)))
        ]
        or [place for place, own in enumerate(names) if loose(theirs) in map(loose, own)]
        for theirs in mapping
    }


def headings(row: Sequence[str], options: ReadOptions) -> list[TitledColumn]:
    """A column for each title, judged alone, with the user's `--map` applied."""
    found = [read_title(title) for title in row]
    for each in found:
        each.key = "" if each.key in ONLY_MAPPED else each.key
    for theirs, places in mapped(row, options.mapping).items():
        target = read_title(options.mapping[theirs], own_first=True)
        for each in (found[place] for place in places):
            each.key, each.rank = target.key, MAPPED
            if target.key and vocabulary.any_field(target.key).type != "text":
                measure = "length" if target.key == "column" else measure_of(vocabulary.any_field(target.key))
                each.unit = target.unit or titles.unit_in(each.title, measure)
                each.key = "D" if target.name == "D" and each.measure != "length" else each.key
    return found


class Columns:
    """Settles what the titles leave open. Each column that stays in doubt adds to `problems`."""

    def __init__(self, found: list[TitledColumn], options: ReadOptions) -> None:
        self.all, self.options = found, options
        self.problems: list[Problem] = []
        self._unknown_targets()
        self.guessed = [each for each in found if each.rank != MAPPED and each.title]
        self._loads_by_unit()
        self.kind = self._kind()
        self._office_words()
        self._symbols()
        self._shears()
        self._spacings()
        self.tests = options.tests or any(each.cells for each in self.of("V_exp"))
        self._depths()
        self._cases()
        by_case = not (self.tests or self.has("Vu")) and any(len(e.name) > 4 for e in self.of("case"))
        self._loads()
        self.scheduled = self.kind == "beam" and (by_case or self.has(*LOADS))
        self._one_column_per_key()
        self._bearings()
        self._unread()

    def of(self, *wanted: str) -> list[TitledColumn]:
        """The columns that have any of these keys."""
        return [each for each in self.all if each.key in wanted]

    def has(self, *wanted: str, besides: TitledColumn | None = None) -> bool:
        """Whether another column has any of these keys."""
        return any(each is not besides for each in self.of(*wanted))

    def _named(self, *names: str) -> list[TitledColumn]:
        return [each for each in self.guessed if symbol(each.name) in names]

    def _ask(self, column: TitledColumn, doubt: str, *answers: str) -> None:
        """Report a column as ambiguous, with a `--map` for each answer. An answer is a key, or "" to leave it out."""
        ways = [column.mapping(key) + ("" if key else " to leave it out") for key in answers]
        self.problems.append(
            Problem(doubt, f"Say which: {', or '.join(ways)}.", key=keys.label(column.title))
        )
        column.key, column.asked = "", True

    def _unknown_targets(self) -> None:
        for theirs, ours in self.options.mapping.items():
            if ours and not read_title(ours, own_first=True).key:
                usage = "Write --map THEIRS=OURS, with one of our keys second."
                advice = keys.suggestion(ours, ALL_FIELDS, usage)
                self.problems.append(Problem(f"--map {theirs}={ours} names no key of ours", advice))
        for each in (each for each in self.of("a") if keys.fold(each.title) == "a/d"):
            self.problems.append(Problem("is a ratio, and no length", vocabulary.NOT_A_SPAN, key=each.title))

    def _loads_by_unit(self) -> None:
        """A load's unit tells whether it acts at a point. With any other unit, `L`, `S` or `E` is no load."""
        for each in self.all:
            if each.measure in ("force", "line_load") and each.rank != MAPPED:
                each.key = (
                    "D" if symbol(each.name) == "D" else "SW" if each.key == "self_weight" else each.key
                )
            if each.key not in LOADS:
                continue
            point = {"wu": "Pu", "w": "P"}.get(each.key, each.key.removeprefix("w"))
            if each.measure == "line_load":
                each.key = {"Pu": "wu", "P": "w"}.get(point, f"w{point}")
                # W in a uniform load's unit may be wind, or the load of each row's case.
                each.key = "w" if symbol(each.name) == "W" and self.has("case") else each.key
            elif each.rank == MAPPED:
                continue
            elif each.measure == "force" and symbol(each.name) in ("gk", "qk", "wl"):
                each.key = "W" if symbol(each.name) == "wl" else point
            elif each.measure not in (None, "force") or (symbol(each.name) == "p" and not each.measure):
                each.key = ""

    def _kind(self) -> Kind:
        """A table that gives a column's two sizes, and no shear span, is one of joints."""
        if self.has("bc") and self.has("hc") and not self.has("a", "span"):
            for each in self.guessed:
                depth = keys.match(each.name, vocabulary.DEPTHS) or each.key == "h"
                own = "bb" if each.key == "b" else "hb" if depth else ""
                if own and not self.has(own):
                    each.key, each.rank = own, ALIAS
            return "joint"
        kinds = {keys.fold(cell) for each in self.of("kind") for cell in each.cells}
        if "corbel" in kinds or (self.has("column") and self.has("Nuc", "h_tip")):
            return "joint" if self.has("bb") else "corbel"
        return keys.infer_kind([each.key for each in self.all]) or "beam"

    def _office_words(self) -> None:
        for each in self.of("column") if self.kind == "beam" and not self.has("bb") else ():
            each.key, each.rank = "load_column", each.rank and OFFICE
        for each in self.guessed:
            figures = [cell for cell in each.cells if re.match(r"(?i)(ø|dia)? ?\d", cell)]
            if each.key == "As_bottom" and self.kind == "beam" and not self.has("bb"):
                each.key, each.rank = "As", OFFICE
            if (
                self.kind == "joint"
                and each.key in ("As", "As_top")
                and re.match("(?i)top|bot|btm", each.name)
            ):
                each.key = "As_bottom" if each.key == "As" else "As"
            if each.key == "support_plate" and any(re.search(r"\d\W* ?[x×*] ?\d", cell) for cell in figures):
                each.key = "support_column"
            if each.key == "concrete" and any(re.match(r"C?\d", cell) for cell in each.cells):
                each.key, each.rank = "fc", OFFICE
            if (
                each.key == "P"
                and each.cells
                and not any(re.fullmatch(r"[-+]?[\d., ]+\D*", c) for c in each.cells)
            ):
                each.key = "case"
            if each.key in vocabulary.SIZES:
                lone = each.key == "section" and not any(re.search(r"[xX×*]", cell) for cell in figures)
                sized = {"section": ("b", "h"), "load_column": ("load_plate",)}.get(each.key, ())
                if lone or not (figures or each.measure) or (sized and all(map(self.has, sized))):
                    each.key = ""
            elif each.rank == OFFICE and each.key and vocabulary.any_field(each.key).numeric:
                foreign = each.key in ("bc", "hc") and self.kind != "joint"
                if (
                    foreign
                    or (each.in_words and each.key not in LOADS)
                    or self.has(ALTERNATIVES.get(each.key, "?"))
                ):
                    each.key = ""
            elif each.key == "name" and each.cells and set(each.cells) <= set(ALL_FIELDS["member"].choices):
                each.key = ""

    def _symbols(self) -> None:
        """Drop or query symbols whose meaning depends on letter case, such as av and Av, or n and N."""
        caseless = all(each.name.islower() for each in self.guessed if each.key and each.key not in _LABELS)
        for each in self.guessed:
            own = symbol(each.key)
            if symbol(each.name) != own and symbol(each.name).lower() == own.lower() and each.key != "d":
                measure = measure_of(vocabulary.any_field(each.key))
                other = own in ("a", "As", "Av", "N", "hc", "hb") and self.has(each.key, besides=each)
                if other or (measure and each.measure not in (None, measure) and own not in ("Vu", "Vexp")):
                    each.key = ""
        for each in self._named("av"):
            steel = each.measure == "area" or (each.cells and not each.numbers and each.measure is None)
            if each.key and (steel or (caseless and self.has("a") and self.has("sv"))):
                continue
            if not self.has("a"):
                self._ask(
                    each, "is not Av, and may be the shear span between centres or a clear one", "a", ""
                )
            elif each.key and self.has("sv") and not self.has("rho_v"):
                self._ask(each, "may be a shear span, or the stirrups' area Av", "Av", "")
            each.key = ""
        for each in self._named("n"):
            force = each.measure or (caseless and max(each.numbers, default=0) > _GREATEST_STRESS)
            if each.key and self.kind == "joint" and not force:
                self._ask(each, "is not the column's load N, and may be its ratio or a count", "N", "")
        for each in self._named("Hc", "Hb"):
            if each.key and self.kind == "joint" and self._named("bc"):
                self._ask(each, f"may be a storey's height, or the depth {each.key}", each.key, "")

    def _shears(self) -> None:
        """In lower case, v is a stress. A joint's shear may be one, but a beam's may not."""
        for each in (each for each in self.guessed if each.key in ("Vu", "V_exp")):
            small = each.name.startswith("v") and 0 < max(each.numbers, default=0) < _GREATEST_STRESS
            if self.has(each.key, besides=each) and (small or each.measure == "stress"):
                each.key = ""
            elif small and not each.measure and self.kind != "joint":
                self._ask(each, "may be a shear stress, where a force is needed", f"{each.key} (kN)", "")
        for each in self._named("V"):
            named = [case for case in self.of("case") if keys.fold(case.name) != "case"]
            if each.key and named and not self.options.tests and not self.has("V_exp", besides=each):
                self._ask(each, "may be a factored shear, or a test's result", "Vu", "V_exp", "")

    def _depths(self) -> None:
        for each in self.guessed:
            worded = keys.match(each.name, vocabulary.DEPTHS) and not each.key
            if not (worded or (symbol(each.name) == "D" and each.key == "d")):
                continue
            each.key = ""
            h, d = self.has("h", "section"), self.has("d")
            may_be_load = not (worded or each.measure or self.tests) and self.has("span")
            if self.kind == "joint" or (h and d):
                each.key = "D" if may_be_load else ""
            elif may_be_load and self.has("L", "LL"):
                if self.options.design and h:
                    each.key = "D"
                else:
                    self._ask(each, "may be a depth, or the dead load", "h", "d", "dead")
            elif d or (h and not worded):
                each.key, each.rank = "h" if d else "d", ALIAS
            elif worded and not h and self.options.design:
                each.key = "h"
            elif not (h and self.options.design):
                self._ask(each, "may be the overall depth or the effective depth", *["h"] * (not h), "d")

    def _cases(self) -> None:
        """A column of load types also names the load cases, unless another column does."""
        for each in self.of("case_type"):
            known = each.cells and all(map(vocabulary.load_word, each.cells))
            if (
                each.rank != MAPPED
                and keys.fold(each.name) == "type"
                and not (known and self.has("P", "w", "Pu"))
            ):
                each.key = ""
            elif not self.has("case"):
                each.key = "case"

    def _loads(self) -> None:
        """Settle which columns are loads. A table of tests lists failure loads, and uses L, S, W and E otherwise."""
        letters = [e for e in self.guessed if e.key in LOADS and len(e.name) == 1 and not e.measure]
        dead = any(TYPES.get(each.key.removeprefix("w")) in DEAD for each in self.of(*LOADS))
        lone_g = [each.key for each in self.of(*TYPES)] == ["G"]
        for each in letters:
            if each.key in TYPES and (lone_g or not (dead and self.has("span"))):
                each.key = ""
        if self.has("Vu") and not self.has("case"):
            self._drop(each for each in self.of("P", "w") if not self.has("Pu", "wu", *TYPES))
        if self.tests or self.kind != "beam":
            self._drop(self.of(*LOADS))
        if self.has(*LOADS) and not self.has("span"):
            self._span()
        if not self.has(*LOADS):
            self._drop(self.of("length"), even_mapped=True)
            if self.tests or not (self.has("Vu") and self.has("name")):
                self._drop(self.of(*CASES))
            return
        for each in self.of("P", "w") if not self.has("case") or self.has("Pu", "wu") else ():
            factored, dead_load = ("Pu", "dead") if each.key == "P" else ("wu", "wD")
            self._ask(each, "may be factored, or not", factored, dead_load, "")
        for whole in self.of("Pu", "P", "wu", "w"):
            if parts := self.of(*(f"w{key}" if whole.key.startswith("w") else key for key in TYPES)):
                listed = ", ".join(keys.label(each.title) for each in parts)
                advice = f"To combine those by the code, use {whole.mapping('')}; or else leave them out."
                message = f"may include the loads in {listed}, which would then count twice"
                self.problems.append(Problem(message, advice, key=keys.label(whole.title)))

    def _span(self) -> None:
        for each in [*self._named("L", "l"), *self.of("length")]:
            if each.measure == "length" and not each.key:
                each.key, each.rank = "span", ALIAS
            elif not each.measure or each.key == "length":
                self._ask(each, "may be the span between the centres of the supports, or not", "span", "")
            if each.asked or each.key == "span":
                return
        if self.has("Vu") or all(len(each.name) == 1 and not each.measure for each in self.of(*LOADS)):
            self._drop(self.of(*LOADS))

    def _drop(self, columns: Iterator[TitledColumn] | list[TitledColumn], even_mapped: bool = False) -> None:
        for each in list(columns):
            each.key = "" if even_mapped or each.rank != MAPPED else each.key

    def _one_column_per_key(self) -> None:
        """Where several columns claim one key, keep the best ranked; report a tie."""
        chosen: dict[str, TitledColumn] = {}
        marks = [keys.fold(name) for name in vocabulary.SCHEDULES["name"]]

        def order(each: TitledColumn) -> tuple[int, int]:
            return each.rank, marks.index(keys.fold(each.name)) if keys.fold(each.name) in marks else 0

        for each in sorted((each for each in self.all if each.key), key=order):
            if each.key == "series" and each.key in chosen and keys.own_key(each.name) == "author":
                each.key, each.rank = "author", OWN
            first = chosen.setdefault(each.key, each)
            if first is each:
                continue
            tied = first.rank == each.rank and not (each.key in _LABELS and each.rank >= ALIAS)
            # Beside a web's width, b is that of a flange.
            flanged = (
                each.key == "b" and each.rank == ALIAS > first.rank > MAPPED and each.numbers != first.numbers
            )
            if tied or flanged or (each.key == "case" and first.rank != MAPPED):
                both = f"{keys.label(first.title)} and {keys.label(each.title)}"
                advice = (
                    f"Leave one out, as with {first.mapping('')}, or say what it is with --map THEIRS=OURS."
                )
                self.problems.append(Problem(f"is given twice, by the columns {both}", advice, key=each.key))
            each.key, each.asked = "", True

    def _spacings(self) -> None:
        """A column titled only "spacing" belongs to the web bars in the column before it."""
        for bars, each in pairwise(self.all):
            own = {"Av": "sv", "Avh": "sh"}.get(bars.key)
            if (
                own
                and each in self._named("s", "@", "Spacing", "spacing", "SPACING", "Spa")
                and not self.has(own)
            ):
                each.key, each.rank = own, OFFICE

    def _bearings(self) -> None:
        """On drawings, the width of a support or a column may be along the girder or across it."""
        for each in self.guessed if self.has(*LOADS) else ():
            words = keys.fold(each.name)
            if words in ("columnwidth", "columndepth", "bearingwidth") or (
                words == "supportwidth" and each.name != each.key and not self.has("support_plate")
            ):
                part = "load" if words.startswith("column") else "support"
                self._ask(each, "may be along the girder, or across it", f"{part}_plate", f"{part}_width", "")

    def _unread(self) -> None:
        """Refuse an unread column that looks like a load or an opening, since the girder could pass without it."""
        for each in self.guessed if self.scheduled else ():
            if each.asked or each.key not in ("", "N") or not each.cells or re.match(_RESULTS, each.name):
                continue
            leave = f"or leave it out with {each.mapping('')}."
            if each.measure in ("force", "line_load") or (each.numbers and re.match(_LOAD_LIKE, each.name)):
                message = "seems to be a load, but is not read"
                advice = f"Map it to a load's key, such as Pu, P, D or wL; give each further point load a row; {leave}"
            elif re.search(_BEYOND_A_ROW, each.name) and set(map(keys.fold, each.cells)) - {"0", "no", "n"}:
                message, advice = (
                    "is not read, and may change the verdict",
                    f"Give the member in a YAML file, {leave}",
                )
            else:
                continue
            self.problems.append(Problem(message, advice, key=keys.label(each.title)))
