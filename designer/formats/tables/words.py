"""What headings, titles and labels mean, in English, German, French and Spanish."""

import re
import unicodedata
from functools import cache, lru_cache

from designer.formats.tables.limits import MAX_CHARACTERS_IN_A_CELL
from solvers.errors import InputError

_CARRIER = (
    "trip|load|pallet|move|container|bin|box|tote|cart|trolley|carrier|transport|transfer"
    "|fahrt|palette|beha?e?lter|ladung|ladungstrager|trajet|voyage|bac|charge|deplacement"
    "|viaje|palet?|carga|contenedor|movimiento|caja"
)
_BATCH = "batch|lot|los|lote"
_PER = r"\b(?:per|pro|par|por|je)\b"
_GAP = r"\b(gap|dist(ance|ancia|anz)?|separation|spacing|apart|abstand|entfernung|ecart)\b"
_COST = r"\b(costs?|couts?|costes?|costos?)\b|kosten(?!stelle)"
_PLACE = (
    r"\b(facility|facilities|departments?|dept|machines?|equipment|(work ?)?stations?|cell|rooms?"
    r"|work ?cent(er|re)s?|wc|resource|activity|activities|location|asset|raum|atelier|ilot|local"
    r"|postes?|service|secteur|equipement|departement|centre de charge|activite|departamento"
    r"|maquinas?|equipos?|seccion|puesto|centro|estacion|actividad|instalacion|taller)\b"
    r"|abteilung|bereich|maschine|anlage|arbeitsplatz|betriebsmittel|kostenstelle"
)
# The first that is found in the plain words of a heading counts.
_MEANINGS = {
    "move_cost": rf"^(?=.*({_COST})).*"
    r"(reloc|moving|move cost|umzug|verlager|demenag|reubica|mudanza)",
    "total_cost": rf"^(?=.*({_COST})).*(total|gesamt|annual|jahr)",
    "unit_cost": rf"{_COST}|\b(factor|faktor|facteur|weighting|gewichtung)\b",
    "per_trip": r"^(unit load|transportlos)|fassungs"
    r"|\b(load|container|pallet) (size|qty|quantity|capacity)|transfer (batch|lot)"
    r"|lote? de transfer|(behalter|paletten)(menge|inhalt)",
    "batch": r"\b(batch|lot|lote)\b(?! (per|no|nr|number|id|code)\b)|losgro",
    "max_gap": rf"\b(max\w*|greatest|longest|at most)\b.*{_GAP}|{_GAP}.*\bmax|^within\b"
    r"|(max\w*|hoe?chst)(abstand|entfernung)",
    "clearance": r"clearance|(sicherheits|wartungs)(abstand|raum)|freiraum|degagement|holgura"
    r"|\b(service|maintenance|safety) (space|gap|distance)",
    "min_gap": rf"\b(min|minim\w*|least)\b.*{_GAP}|{_GAP}.*\bmin(im\w*)?\b(?<!per min)"
    r"|mindest(abstand|entfernung)",
    "work_space": r"\b(work(ing)?|operator|standing) ?(space|room)\b|(arbeits|bedien)raum"
    r"|espace (de travail|operateur)|espacio (de trabajo|del operario)",
    "notch": r"\b(notch|cut ?out|recess|encoche|decoupe|recorte|muesca)\b|aussparung|ausschnitt",
    "not_in": r"\b(not (allowed |permitted )?in|forbidden|prohibited|excluded|keep out|no go"
    r"|nicht in|interdite?s?|prohibid[ao]s?)\b|verboten|sperr(zone|bereich|flae?che)",
    "wall": r"\b(wall|mur|pared)\b|wand\b(?<!aufwand)",
    "shape": r"^(foot ?print )?(shape|form|forme|forma|grundform)$",
    "vehicle": r"\b(vehicles?|vehicule|vehiculo|handling (equipment|device|method)|mhe)\b"
    r"|^(transport|transport(ation)? (by|type|mode|means|method|equipment))$"
    r"|^(means|mode) of transport$"
    r"|^(moved|carried) by$|(moyen|mode|medio) de (transporte?|manutention)|fahrzeug"
    r"|(transport|foe?rder)(mittel|art)",
    "distance": r"\bdist(ances?|ancias?|anz\w*)?\b|entfernung|abstand|abstaende|strecke|wegl",
    "max_aspect": r"aspect|seitenverh|elancement|allongement|rapport de forme|\bratio\b",
    "min_side": r"\bmin\w* (side|width|length|seite\w*|breite)|mindest(breite|seite)"
    r"|(cote|largeur|lado|ancho) min",
    "other": r"\b(time|hours?|minutes|setup|price|power|kw|staff|workers|operators|notes?|remarks?"
    r"|comments?|reasons?|date|temps|prix|motif|raison|tiempo|precio|motivo|notas?|grund|preis"
    r"|observaciones)\b(?<!per hour)|zeit\b|bemerkung|remarque|commentaire|mitarbeiter",
    "from": r"^(from|von|desde|depuis)\b|^de$|\b(from|source|src|origin|origine|origen|depart"
    r"|provenance|procedencia|sender|start|emetteur)\b|quell|absender",
    "to": r"^(to|nach|vers|hacia|hasta)\b|^(a|zu|an)$|\b(to$|dest|destination|destino|target|sink"
    r"|receiver|arrivee|end$|recepteur|destinataire)|^ziel|senke|empfanger",
    "grade": r"\b(ratings?|closeness|relation\w*|rel|grade|proximite|proximidad|cercania|relacion"
    r"|nahe|naehe|adjacency)\b|bewertung|beziehung",
    "trips": r"\b(trips?|moves|movements|loads|journeys|transports|transporte|frequency|trajets"
    r"|voyages|deplacements|frequence|viajes|movimientos|frecuencia)\b|fahrten|haufigkeit",
    "area": r"\b(areas?|surfaces?|superficie|space|sq ?ft|sqm|aire)\b|flae?che|platzbedarf",
    "length": r"\b(length|len|longueur|long|largo|longitud)\b|lae?nge\b|^l$",
    "width": r"\b(width|breadth|wide|largeur|larg|ancho|anchura)\b|breite|^[wb]$",
    "depth": r"\b(depth|deep|profondeur|prof|fondo|profundidad)\b|tiefe|^[dtp]$",
    "height": r"\b(height|hauteur|alto|altura)\b|hoe?he\b|^h$",
    "size": r"\b(size|dimensions?|dims?|footprint|taille|encombrement|emprise|tamano|medidas"
    r"|dimensiones|masse|[lwb] ?x ?[wdbtla])\b|abmessung|groe?sse",
    "step": r"^(op|operation|step|stage|station|process|schritt|ag|arbeitsgang|vorgang|etape|phase"
    r"|poste|paso|operacion|etapa|fase) ?\d+$|^\d+ ?(st|nd|rd|th|er|e|o|a)? (op|step|etape|paso)",
    "order": r"^(op|oper|operation|seq|sequence|step|schritt|ag|avo|arbeitsgang|vorgangs?|etape"
    r"|phase|paso|operacion|fase|orden|ordre|order|pos)( ?(no|nr|n|num|number|nummer|seq))?$"
    r"|^(no?|numero) (d |de )?(op|etape|phase|paso|sec)",
    "route": r"\b(routings?|routes?|sequence|path|operations|gamme|parcours|ruta|secuencia"
    r"|recorrido)\b|folge|arbeitsplan|ablauf",
    "quantity": r"\b(qty|quantity|count|copies|quantite|qte|cantidad|cant|units|unidades|pcs|pieces"
    r"|piezas|stk|stueck|stuck)\b|anzahl|stue?ckzahl|menge|\b(number|no|nombre|numero) (of|de)\b"
    r"(?! (la |l |el )?(piece|pieza|produ|maquina$|depart))|^nb\b",
    "amount": r"\b(amount|flows?|volume|volumen|demand|demande|demanda|throughput|production"
    r"|produccion|output|forecast|pallets|palettes|palets|flux|flujo|debit|intensity|value|tonnes"
    r"|tons|annual|eau)\b|fluss|bedarf|paletten|intensitat|\bper (year|month|week|day|shift|hour)",
    "product": r"\b(parts?|products?|items?|sku|article|material|family|job|component|produit"
    r"|piece|producto|pieza|articulo|referencia|famille|familia)\b|teil\b|^teile|produkt|artikel",
    "id": r"^(no|nr|n|num|number|numero|nummer|lfd nr)$|\b(id|code|codigo|tag|ref|abbr\w*|kue?rzel"
    r"|repere|clave|no|nr|number|nummer)$|^(code|codigo|id)\b",
    "name": r"\b(names?|noms?|nombres?|label|libelle)\b|name$",
    "facility": _PLACE,
    "description": r"\b(description|designation|descripcion|denominacion)\b|bezeichnung|benennung",
    "unit": r"^(unit|uom|einheit|unite|unidad)\b",
}
# What a column measures, by the words before any "per". A single letter counts only in brackets.
_DIMENSIONS = {
    "money": rf"{_COST}|\b(eur|euros?|usd|gbp|chf|price|revenue|turnover|prix|precio)\b"
    r"|preis|umsatz",
    "time": r"(?<!\d )\b(times?|hours?|hrs?|minutes?|minut[eo][ns]|mins|seconds?|secs|duration"
    r"|set ?up|change ?over|takt|temps|duree|heures|tiempos?|horas|stunden|std)\b|zeit(en)?\b"
    r"|dauer\b|\brue?st|\bmin$|^(h|s|sec)$",
    "mass": r"\b(kg|lbs?|tons?|tonnes?|tonnen|toneladas)\b|^t$",
    "power": r"\b(kw|kwh|kva|hp)\b",
    "share": r"\b(percent|percentage|pct|prozent|porcentaje|pourcentage)\b",
}
_COUNTING = ("", "per_trip", "batch", "trips", "quantity", "amount", "size", "product", "unit")
_PERIODS = {
    "hour": "hour|hr|h|stunde|heure|hora",
    "shift": "shift|schicht|turno",
    "day": "day|d|tag|jour|dia",
    "week": "week|wk|woche|semaine|semana",
    "month": "month|monat|mois|mes",
    "year": "year|yr|a|annum|jahr|an|annee|ano",
}
# Words that a heading may have without saying more than its role does.
_FILLERS = re.compile(
    rf"{_PLACE}|\b(of|the|de|du|des|la|in|en|no|required|needed|req|floor|overall|annual|yearly"
    r"|mm|cm|m|ft|feet|m2|ft2|sq|x|y|eur|usd)\b"
)

_TOTAL = re.compile(
    r"((grand |sub ?|sous |row |column )?(totals?|totaux|totale[sn]?|sum|somme|suma|σ)|\w*summen?"
    r"|(ins)?gesamt(flache|menge|ergebnis)?)( (?!quality|productive).*)?|.* (sub)?total"
)
_NOTHING = re.compile(r"[-–—−_.·/\\*xX]{0,4}|#|n/?\.?a\.?|none|null|nan", re.IGNORECASE)
# As spreadsheets show them in any language: #N/A, #DIV/0!, #BEZUG!, #¿NOMBRE?, Err:502, ####.
_ERROR = re.compile(r"#[¡¿]?[A-ZÀ-Ý][A-ZÀ-Ý0-9/_.]*[!?]|#N[/.]?[AVDB]|#GETTING_DATA|Err:\d+|##+")
_GRADE = re.compile(r"([AEIOU]|XX?)(?:\s*[-/,(: ]\s*\d[\d ,;/]*\)?|\d)?", re.IGNORECASE)
_GRADE_WORDS = {
    "absolutely": "A",
    "especially": "E",
    "important": "I",
    "ordinary": "O",
    "unimportant": "U",
    "undesirable": "X",
}
_TOPICS = {
    "flows": rf"{_MEANINGS['trips']}|\b(flows?|flux|flujos?|volumes?|pallets)\b|fluss|transportm",
    "distances": rf"{_MEANINGS['distance']}|\b(travel times?|minutes)\b"
    r"|^(temps|tiempos?)\b|zeiten\b|^wege",
    "costs": _COST,
}
_DEPARTMENT = (
    r"(dept|department|section|division|shop|area|group|abteilung|bereich|gruppe|departement|service"
    r"|secteur|atelier|departamento|seccion)( name)?"
)
_REMARKS = (
    r"\b(notes?|remarks?|comments?|constraints?|requirements?|restrictions?|notas?|observaciones)\b"
    r"|bemerkung|anmerkung|hinweis|kommentar|remarque|commentaire|contrainte|comentario"
)
_BUILDING = (
    r"\b(building|hall|halle|site|plant|factory|floor|envelope|available|gebae?ude|werk|fabrik"
    r"|batiment|usine|edificio|nave|planta|fabrica)\b"
)
_UNIT_COST = (
    rf"({_COST}).*\b(per|pro|je|par|por) (?!year|month|week|day|jahr|monat|tag|an\b|ano|mes|mois)"
    r"|\bunit|einheits|stue?ckkosten|\brates?\b|kostensa"
)


def tidy(text: str) -> str:
    """A cell without padding, invisible characters, line breaks or a spreadsheet's ="…"."""
    if len(text) > MAX_CHARACTERS_IN_A_CELL:
        most = MAX_CHARACTERS_IN_A_CELL
        raise InputError(f"the cell “{text[:20]}…” has over the limit of {most:,} characters")
    if text.isascii() and text.isprintable() and text[:1] != "=":
        return " ".join(text.split())
    text = re.sub("[\0-\b\x0e-\x1b\x7f\xad\u200b\u200e\u200f\u2060\ufeff]", "", text)
    text = " ".join(unicodedata.normalize("NFC", text).split())
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text


@lru_cache(maxsize=50_000)
def plain(text: str) -> str:
    """Lower-case words without accents or punctuation."""
    bare = unicodedata.normalize("NFKD", text.casefold())
    if not bare.isascii():
        bare = "".join(letter for letter in bare if not unicodedata.combining(letter))
    return " ".join(re.findall(r"[^\W_]+", bare))


@lru_cache(maxsize=5_000)
def meaning(heading: str) -> str:
    """A key of `_MEANINGS`, or "" for a heading that is not known."""
    if len(heading) > 80:
        return ""
    if heading == "#":
        return "id"
    outside, *_ = _phrases(heading)
    whole = plain(_spaced(heading))
    outside = re.sub(r"( (in|en))? (mm|cm|m|ft|m2|ft2)$", "", outside)
    found = _first_meaning(outside) or _first_meaning(whole)
    if dimension_of(heading) in ("time", "money", "power"):
        return "other" if found in (*_COUNTING, "length", "order", "step") else found
    if per := re.search(rf"{_PER} (?:({_CARRIER})|{_BATCH})s?\b", whole):
        # Only things make a load. A batch has much else, so there the heading must name a count.
        counted = whole[: per.start()].strip()
        sense = _first_meaning(counted)
        if sense in ("quantity", "amount", "product", "size", "batch", "unit", "id") or not counted:
            return "per_trip"
        return "per_trip" if per[1] and sense in ("", "trips") else sense or "other"
    return "per_trip" if re.search(_MEANINGS["per_trip"], whole) else found


@lru_cache(maxsize=5_000)
def dimension_of(heading: str) -> str:
    """What a heading measures: "money", "time", "mass", "power", "share", or "" if it is none.

    "Minutes per batch" is a time, and "Pieces per minute" is not.
    """
    outside, *bracketed = (re.split(_PER, phrase)[0].strip() for phrase in _phrases(heading))
    phrases = [*bracketed, outside] if len(outside) > 1 else bracketed
    if re.search("[€$£]", heading):
        return "money"
    found = (
        name for text in phrases for name, rule in _DIMENSIONS.items() if re.search(rule, text)
    )
    return next(found, "share" if "%" in heading else "")


def period_in(heading: str) -> str:
    """The period in "Trips per day" or "Paletten/Woche", in English."""
    text = plain(_spaced(heading))
    return next(
        (name for name, rule in _PERIODS.items() if re.search(rf"{_PER} ({rule})\b", text)), ""
    )


def is_qualified(heading: str) -> bool:
    """Whether a heading says more than its meaning, as "Width, doors open" does."""
    rule = dict(_rules()).get(meaning(heading))
    text = re.split(_PER, plain(_spaced(heading)))[0]
    spans = [
        found.span()
        for pattern in filter(None, (rule, _FILLERS))
        for found in pattern.finditer(text)
    ]
    return not all(
        any(start < word.end() and word.start() < end for start, end in spans)
        for word in re.finditer(r"\S+", text)
    )


def _spaced(heading: str) -> str:
    return re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", heading).replace("/", " per ")


def _phrases(heading: str) -> list[str]:
    """The plain words outside brackets, and then those in each pair of brackets."""
    spaced, brackets = _spaced(heading), r"[(\[].*?[)\]]"
    return [plain(text) for text in (re.sub(brackets, " ", spaced), *re.findall(brackets, spaced))]


def _first_meaning(text: str) -> str:
    return next((name for name, rule in _rules() if rule.search(text)), "")


@cache
def _rules() -> list[tuple[str, re.Pattern[str]]]:
    return [(name, re.compile(rule)) for name, rule in _MEANINGS.items()]


def topic(title: str) -> str:
    """What a chart's title says that it holds: "flows", "distances", "costs", "mixed" or "".

    "Trips × distance" and "Handling cost" are mixed: they may be flows, or results worked out
    from flows.
    """
    text = plain(title.replace("/", " per "))
    found = {name for name, rule in _TOPICS.items() if re.search(rule, text)}
    if "costs" in found:
        return "costs" if re.search(_UNIT_COST, text) else "mixed"
    return "mixed" if len(found) > 1 else next(iter(found), "")


@lru_cache(maxsize=50_000)
def is_total(label: str) -> bool:
    return label == "∑" or bool(_TOTAL.fullmatch(plain(label)))


@lru_cache(maxsize=50_000)
def is_nothing(text: str) -> bool:
    """Whether the cell is empty, or holds a dash or the like."""
    return not text or bool(_NOTHING.fullmatch(text))


def is_error(text: str) -> bool:
    return text[:1] in ("#", "E") and bool(_ERROR.fullmatch(text))


def is_department(heading: str) -> bool:
    return bool(re.fullmatch(_DEPARTMENT, plain(heading)))


def is_remarks(heading: str) -> bool:
    return bool(re.search(_REMARKS, plain(heading)))


def is_building(label: str) -> bool:
    """Whether it says no more than "Hall 2" or "Building size" do. "Assembly hall" says more."""
    text = plain(label)
    rest = re.sub(_BUILDING, "", text)
    return rest != text and all(
        len(word) < 4 or word in ("total", "overall") or _first_meaning(word) in ("size", "area")
        for word in rest.split()
    )


@lru_cache(maxsize=50_000)
def grade_in(text: str) -> str | None:
    """The letter of a closeness rating, without the codes of its reasons."""
    return found[1][0].upper() if (found := _GRADE.fullmatch(text)) else None


def grade_meant(text: str) -> str | None:
    """As `grade_in`, and also for "E - especially important" and for Muther's words alone."""
    if found := re.match(r"([AEIOUX]) ?[-–:=(] ?\w", text):
        return found[1]
    return grade_in(text) or _GRADE_WORDS.get(plain(text).partition(" ")[0])
