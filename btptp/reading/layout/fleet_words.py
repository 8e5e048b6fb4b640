"""What the headings of a fleet and of a list of items mean."""

from btptp.model.notation import phase_in, words
from btptp.reading.layout.units import HOURS, KILOMETRES, has_a_currency, unit_of
from btptp.reading.layout.vocabulary import roles_in, stems, word_set

# In order of precedence.
_OF_VEHICLES = {
    "speed": word_set("speed vitesse velocidad kmh kph mph knots"),
    "detour": word_set("detour rodeo desvio circuity"),
    "handling": word_set(
        "handling loading unloading turnaround manutention chargement dechargement descarga manipulacion "
        "manejo"
    ),
    "range": word_set("range radius autonomie portee rayon alcance autonomia"),
    "hold": word_set("volume volumen cbm"),
    "payload": word_set("payload capacity load lift tonnage charge capacite emport carga capacidad"),
}
_COUNTS = word_set(
    "number count quantity qty available units no nb nbr nbre nombre quantite effectif numero cantidad num "
    "unidades disponibles many combien cuantos"
)
_AROUND_A_COUNT = word_set("how of de d in en service total size fleet operational working")
_RATES = word_set("hire rental charter location alquiler taux tasa")
_PER = word_set("per par por basis unit")
_VEHICLES = word_set("vehicles fleet vehicules flotte vehiculos flota assets aircraft lorries trucks")
_MAKES = {
    1: word_set("van pickup tractor trailer 4x4 6x6 jeep suv semi camionnette fourgon camioneta furgoneta"),
    2: word_set("drone cessna hercules chinook puma airbus avioneta aeronef aeronave"),
}
_WEIGHT = word_set("weight mass poids masse peso gewicht")
_EACH = word_set("per par por each unit unitaire unitario served covered covers desservies atendidas")
_OF_A_UNIT = word_set("unit unite unidad uom of de measure mesure medida")


def vehicle_role(heading: str) -> str | None:
    own = set(stems(heading))
    if own and (own <= _PER - {"unit"} or (stems(heading)[-1] in _PER and _is_of_money(heading))):
        return "rate per"
    if _is_of_money(heading):
        return rate_role(heading) or "rate"
    role = next((role for role, signs in _OF_VEHICLES.items() if own & signs), None)
    if role in ("payload", None):  # its unit says what is meant by "load" or "capacity"
        by_unit = {"time": "handling", "volume": "hold"} if role else {"speed": "speed"}
        role = next((meant for measure, meant in by_unit.items() if unit_of(heading, measure)), role)
    is_mode = roles_in(heading).get("phase") == 2 or "modo" in own
    return role or ("count" if _is_a_count(heading) else "mode" if is_mode else None)


def _is_a_count(heading: str) -> bool:
    """Such as "No. of trucks" or "Vehicles", but not "Phone number"."""
    own = set(stems(heading))
    counts = own & _COUNTS or "#" in heading or (own & _VEHICLES and heading.lower().endswith("s"))
    return bool(counts) and own <= _COUNTS | _AROUND_A_COUNT | _VEHICLES


def _is_of_money(heading: str) -> bool:
    return "cost" in roles_in(heading) or not _RATES.isdisjoint(stems(heading)) or has_a_currency(heading)


def rate_role(text: str) -> str | None:
    """Which rate is charged per "km" or "flight hour"."""
    for word in words(text):
        if word in KILOMETRES and word != "m":
            return "cost_per_km"
        if word in ("hourly", "horaire", "horario") or HOURS.get(word) == 1:
            return "cost_per_hour"
    return None


def speaks_of_vehicles(text: str) -> bool:
    return not _VEHICLES.isdisjoint(stems(text))


def phase_of_vehicle(name: str) -> int | None:
    own = {*stems(name), *name.lower().split()}
    makes = [phase for phase, signs in _MAKES.items() if own & signs]
    return phase_in(name) or (makes[0] if len(makes) == 1 else None)


def item_role(heading: str) -> str | None:
    own = set(stems(heading))
    is_each = bool(own & _EACH) or "/" in heading
    if not own or "total" in own:
        return None
    if "people" in roles_in(heading):  # but not "Units per person"
        return "people_per_unit" if is_each and "people" in roles_in(stems(heading)[0]) else None
    if own & _WEIGHT or (is_each and "kg" in own):
        return "weight"
    if unit_of(heading, "weight"):  # "Volume (t)" is an amount
        return None
    if own & {*_OF_VEHICLES["hold"], "cubic"} or (is_each and "m3" in "".join(words(heading))):
        return "volume"
    return "unit" if "unit" in roles_in(heading) and own <= _OF_A_UNIT else None
