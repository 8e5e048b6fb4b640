"""What headings and titles mean. Words are one kind of evidence, and names and sums outrank them."""

import re
from functools import lru_cache
from typing import NamedTuple

from btptp.model.notation import MODES, narrowed, words

# In order of precedence: "depot stock" is a supply. Words before the bar are the surer signs.
_WORDS = {
    "lat": "lat latitude latitud |",
    "lon": "lon lng longitude longitud | long",
    "position": "coordinate coordonnee coordenada | gps coord",
    "cost": (
        "cost unitcost cout costo coste costi custo kosten transportkosten | "
        "price tariff tarif tarifa freight flete prix precio preis rate fare"
    ),
    "time": (
        "time traveltime leadtime duration temps duree delai tiempo duracion tempo tempi zeit dauer | "
        "hour hr minute min day eta heure hora"
    ),
    "distance": "distance distancia entfernung | km kilometre kilometer kilometro mile dist length longueur",
    "supply": (
        "supply supplie stock inventory offre inventaire oferta existencia inventario suministro angebot "
        "bestand vorrat aanbod offerta disponibilita estoque | available availability "
        "disponible disponibilite disponibilidad onhand"
    ),
    "demand": (
        "demand need requirement besoin demande demanda necesidad necesidade requerimiento bedarf "
        "nachfrage vraag domanda richiesta | needed ordered required request requested requis requerido "
        "requerida solicitado"
    ),
    "people": (
        "people person population personne persona poblacion beneficiarie beneficiaire beneficiario | "
        "affected individual idp displaced inhabitant habitant habitante sinistre afectado damnificado pop"
    ),
    "capacity": "capacity capacitie capacite capacidad capacidade kapazitat | cap limit max maximum",
    "priority": "priority priorite prioridad | rank tier urgency",
    "access": (
        "access accessible accessibility accessibilite acces acceso accesible reachable praticable "
        "transitable | helipad"
    ),
    "closed": (
        "closed blocked ferme fermee coupee cerrado cerrada bloqueada | cut isolated inaccessible enclave"
    ),
    "open": "open ouvert ouverte abierto abierta | status passable active etat statut estado",
    "phase": "phase fase mode modality | stage transport vehicle modo medio transporte vehicule vehiculo",
    "unit": "uom | unit unite unidad",
    "item": (
        "item commodity commoditie article articulo produit producto | "
        "product good bien biene material denree insumo nfi sku designation"
    ),
    "source": (
        "source from origin origine origen origem von quelle depart desde | src depot warehouse plant "
        "factory factorie supplier hub mill mine entrepot magasin usine almacen almacene bodega deposito "
        "planta fabrica lager werk"
    ),
    "destination": (
        "destination to dest destino nach ziel arrivee hasta vers hacia | camp customer village district "
        "region market site store town city citie shelter recipient sink buyer client retailer community "
        "communitie settlement municipality commune localite ville cliente comunidad comunidade municipio "
        "localidad aldea pueblo ciudad albergue kunde"
    ),
    "kind": "| type kind role tipo",
    "amount": "| amount quantity quantitie qty quantite qte cantidad cantidade balance",
    "name": "name nom nombre | place location node id code lieu lugar ubicacion",
}
_TOTAL = {"total", "subtotal", "sum", "summe", "gesamt", "totale", "totaux", "somme", "suma"}
_SENT = {"shipped", "sent", "received", "delivered", "inflow", "outflow", "used", "supplied", "allocated"}
_PLAN = {"shipment", "shipped", "flow", "allocation", "decision", "solution", "result", "variable", "sent"}
_NOT_OF_A_LINK = {"total", "fixed", "reduced", "km", "mile", "departure", "arrival", "updated", "date"}
_NOT_OF_A_LINK |= {"fill", "shadow"}
_REMARKS = {"remark", "note", "comment", "observation", "remarque", "bemerkung", "observacione", "nota"}
_SUMMARIES = {"average", "avg", "mean", "median", "objective", "optimal", "optimum", "moyenne", "promedio"}
_REMAINDERS = {"exces", "unmet", "unused", "remaining", "leftover", "slack", "surplu", "spare"}
_WORKINGS = {"opportunity", "reduced", "penalty", "penaltie", "method", "methode", "metodo"}
_PROFITS = {"profit", "revenue", "margin", "benefit", "benefice", "beneficio", "ganancia", "gain"}
FILLERS = {"of", "the", "unit", "grand", "row", "column", "de", "du", "la", "en", "in", "on", "hand", "per"}
_EITHER_END = {"warehouse", "depot", "hub", "entrepot", "almacen", "bodega", "lager", "city", "town", "site"}
_SYMBOLS = {"ai": "supply", "bj": "demand"}
_OF_TRAVEL = {"travel", "shipping", "transportation", "lead", "matrix", "table", "unitaire", "i", "ii"}
_ENDS = {"de": "source", "a": "destination", "para": "destination"}
NAMING = ("source", "destination", "name", "item")
VEHICLES = {"trip", "flight", "sortie", "vehicle", "truck", "truckload", "lorry", "helicopter", "payload"}


class Meaning(NamedTuple):
    role: str = ""
    score: float = 0
    """For choosing between two columns that claim one role. 2 is a sure sign, 1 a hint."""


@lru_cache(maxsize=1 << 14)
def stems(text: str) -> tuple[str, ...]:
    """Its words outside brackets, without the s of a plural."""
    bare = re.sub(r"\(.*?\)|\[.*?\]", " ", narrowed(text[:200]))
    bare = re.sub(r"(?i)\bon[ _-]hand\b", "onhand", bare)
    return tuple(word.removesuffix("s") if len(word) > 2 else word for word in words(bare))


def word_set(text: str) -> frozenset[str]:
    return frozenset(stems.__wrapped__(word)[0] for word in text.split())


_STRENGTH = {
    role: {
        word: 2 - weak
        for weak, part in enumerate(text.split("|"))
        for word in (*part.split(), *word_set(part))
    }
    for role, text in _WORDS.items()
}

_KNOWN = frozenset().union(*_STRENGTH.values())


@lru_cache(maxsize=1 << 14)
def roles_in(text: str) -> dict[str, int]:
    """Every role that one of its words points to, and how surely."""
    own = _KNOWN.intersection(stems(text))
    found = {role: max(strength.get(stem, 0) for stem in own) for role, strength in _STRENGTH.items() if own}
    return {role: strength for role, strength in found.items() if strength}


@lru_cache(maxsize=1 << 14)
def meaning(heading: str) -> Meaning:
    """The likeliest meaning of the heading over a column of figures."""
    own, roles = set(stems(heading)), roles_in(heading)
    if not roles or len(stems(heading)) > 7 or heading.casefold() == "day":
        return Meaning()
    role = next(iter(roles))
    if role == "demand" and "people" in roles_in(stems(heading)[0]):  # "People in need"
        role = "people"
    if roles[role] == 1 and role in ("cost", "time"):  # "demand per day", "min stock"
        surer = (other for other in roles if roles[other] == 2 and other not in ("source", "destination"))
        role = next(surer, role)
    may_be_total = role == "time" or "per" in own or "unit" in own
    if role in ("cost", "time") and own & _NOT_OF_A_LINK - ({"total"} if may_be_total else set()):
        return Meaning()
    side = next((side for side in ("source", "destination") if side in roles), None)
    if role in ("lat", "lon") and side:
        return Meaning(f"{side} {role}", roles[role])
    if role == "capacity" and side == "source":
        return Meaning("supply", roles[role])
    return Meaning(role, roles[role] - 0.5 * bool(own & {"id", "code"}))


def naming(heading: str, role: str) -> float:
    """How surely a heading announces such names. "Origin" is surer than "origin district"."""
    own = [stem for stem in stems(heading) if stem not in ("name", "nom", "nombre")]
    strength = roles_in(heading).get(role, 0) or (len(own) == 1 and _ENDS.get(own[0]) == role)
    return strength and strength - 0.25 * (len(own) > 1) - 0.25 * bool({"id", "code"}.intersection(own))


def grid_role(title: str) -> str | None:
    """What a grid under this title holds: a link's role, "plan", "spend" or "profit"."""
    own, roles = set(stems(title)), roles_in(title)
    measures = {role: roles[role] for role in ("cost", "time", "distance") if role in roles}
    if roles.keys() & {"supply", "demand"} or (
        own & {"day", "min"} and len(own) > 1
    ):  # "Stock report, day 2"
        measures = {
            role: sure
            for role, sure in measures.items()
            if sure == 2 or (role == "cost" and "supply" not in roles)
        }
    surest = [role for role, strength in measures.items() if strength == max(measures.values())]
    if len(surest) > 1:
        return None
    if surest == ["cost"] and own & _WORKINGS:  # "Least cost method"
        return "plan"
    if surest:
        return "spend" if surest == ["cost"] and "total" in own else surest[0]
    if own & _PLAN or "amount" in roles:
        return "plan"
    if own & _PROFITS:
        return "profit"
    if "capacity" in roles:
        return "capacity"
    return "phase" if roles.get("phase") == 2 else None


def is_plain_title(text: str) -> bool:
    """Such as "Unit cost" or "Road time (h)", but not "Time Square"."""
    if not {"cost", "time", "phase"} & roles_in(text).keys():
        return False
    is_known = all(stem in FILLERS | _OF_TRAVEL or stem in MODES or roles_in(stem) for stem in stems(text))
    return is_known and grid_role(text) in ("cost", "time", "phase") and meaning(text).score == 2


def is_about_a_plan(heading: str) -> bool:
    return not (_PLAN | _SENT).isdisjoint(stems(heading))


def side_in(title: str) -> str | None:
    """Whether a title such as "Warehouses" is about a "source" or a "destination". Amounts say it best."""
    roles = roles_in(title)
    for signs in (({"supply", "capacity"}, {"demand", "people"}), ({"source"}, {"destination"})):
        of_sources, of_destinations = (max(roles.get(role, 0) for role in side) for side in signs)
        if of_sources != of_destinations:
            return "source" if of_sources > of_destinations else "destination"
        if of_sources:
            return None
    return None


def end_in(label: str) -> str | None:
    """Like `side_in`, without the words that either end of a link may have."""
    return side_in(" ".join(word for word in stems(label) if word not in _EITHER_END))


def amount_in(label: str) -> str | None:
    """Whether some word of a label speaks of "supply" or "demand"."""
    if symbol := _SYMBOLS.get(label.replace(" ", "").replace("_", "").casefold()):
        return symbol
    roles = roles_in(label)
    if "demand" in roles:
        is_a_corner = "supply" in roles or ("capacity" in roles and {"/", "\\"} & set(label))
        return None if is_a_corner else "demand"
    return "supply" if "supply" in roles or "capacity" in roles else None


@lru_cache(maxsize=1 << 14)
def margin_role(label: str) -> str | None:
    """What a grid's row or column holds if every word of its label says that it is not a place."""
    if label.replace(" ", "").replace("_", "").casefold() in _SYMBOLS:
        return amount_in(label)
    own = [stem for stem in stems(label) if stem not in FILLERS]
    if own and _REMARKS.issuperset(own):
        return "remark"
    if is_summary(label):
        return "total"
    known = _TOTAL | _SENT | {"t", "kg", "out"}
    if not own or "name" in roles_in(label) or not all(s in known or roles_in(s) for s in own):
        return None
    if (role := meaning(label).role) in ("lat", "lon", "priority"):
        return role
    return amount_in(label) or ("total" if (_TOTAL | _SENT).intersection(own) else None)


def is_total(label: str) -> bool:
    own = stems(label)
    return bool(own) and (own[0] in _TOTAL or own[-1] in _TOTAL)


def is_summary(label: str) -> bool:
    """Such as "Average" or "Optimal cost", but not "Mean Street"."""
    own = [stem for stem in stems(label) if stem not in ("value", "function", "valeur", "valor")]
    return not _SUMMARIES.isdisjoint(own) and all(
        s in _SUMMARIES | _TOTAL | _PLAN or roles_in(s) for s in own
    )


def is_footer(label: str) -> bool:
    """Such as "Total stock", "Average" or "Best value:"."""
    return is_total(label) or label.endswith((":", "=")) or is_summary(label)


def is_an_outcome(label: str) -> bool:
    """Such as "Total cost" or "Cost =", but not "Total", which may head the amounts."""
    return is_footer(label) and (label.endswith("=") or is_summary(label) or "cost" in roles_in(label))


def is_a_remainder(heading: str) -> bool:
    return not _REMAINDERS.isdisjoint(stems(heading))


def is_prose(text: str) -> bool:
    return (
        len(text.split()) > 4
        or not words(text)
        or ":" in text
        or text.startswith("*")
        or margin_role(text) == "remark"
    )


def mentions_a_closure(remark: str) -> bool:
    closure = (
        r"closed|blocked|impassable|inaccessible|cut off|washed (out|away)|landslides?|no (road|access)"
        r"|(road|bridge)( is)? (cut|out|down|destroyed|collapsed)"
        r"|(ferm|coup|bloqu|effondr)ée?|impraticable|éboulement|(cerr|cort|bloque)ad[oa]|derrumbe|intransitable"
    )
    return bool(re.search(rf"\b({closure})\b", remark, re.IGNORECASE))
