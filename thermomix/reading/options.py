"""What a user can say that the file does not."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from thermomix.data.properties import PROPERTIES
from thermomix.models.arguments import finite, one_of, pair_of_masses
from thermomix.reading.units import STANDS_FOR, unit_named


def advice(**settings: Any) -> str:
    """Options as they are written in Python and on the command line."""
    flags = []
    for name, value in settings.items():
        flag = "--" + name.replace("_", "-")
        if isinstance(value, Mapping):
            flags += [f'--column "{old}={new}"' for old, new in value.items()]
        else:
            flags.append(
                flag if value is True else f'{flag} "{value}"' if " " in str(value) else f"{flag} {value}"
            )
    return ", ".join(f"{name}={value!r}" for name, value in settings.items()) + f" ({' '.join(flags)})"


def choices(name: str, values: Iterable[Any]) -> str:
    """Every value that an option could take, so that no single example is mistaken for the answer."""
    return " or ".join(advice(**{name: value}) for value in values)


@dataclass(frozen=True)
class Options:
    components: tuple[str, str] | None
    molar_masses: tuple[float, float] | None
    basis: str | None
    fraction_of: str | None
    percent: bool | None
    column: str | None
    """The tidy column of the property that the user named."""
    units: dict[str, tuple[str, float | None]]
    """By what they measure, each with the number before it."""
    temperature: float | None
    temperature_unit: str | None
    columns: dict[str, str]
    decimal: str | None

    @classmethod
    def checked(cls, **given: Any) -> "Options":
        def optional(name: str, choices: Sequence[str]) -> str | None:
            return None if given[name] is None else one_of(name, str(given[name]).strip("° "), choices)

        components = given["components"]
        if components is not None:
            names = [] if isinstance(components, str) else [str(name).strip() for name in components]
            if len(names) != 2 or not all(names):
                raise ValueError(f"components = {components!r:.60}: expected two names.")
            components = names[0], names[1]
        units = {}
        for text in [given["unit"]] if isinstance(given["unit"], str) else given["unit"] or []:
            column, unit, scale = unit_named(text)
            units[column] = unit, scale
        by_name = {name: column for column, p in PROPERTIES.items() for name in (p.name, p.key, column)}
        named = optional("property", list(by_name))
        if named and units and by_name[named] not in [STANDS_FOR.get(kind, kind) for kind in units]:
            raise ValueError(f"unit = {given['unit']!r} is no unit of {named}.")
        return cls(
            components=components,
            molar_masses=pair_of_masses(given["molar_masses"]),
            basis=optional("basis", ["mole", "mass", "volume"]),
            fraction_of=None if given["fraction_of"] is None else str(given["fraction_of"]).strip(),
            percent=given["percent"],
            column=by_name[named] if named else next(iter(units)) if len(units) == 1 else None,
            units=units,
            temperature=None
            if given["temperature"] is None
            else float(finite("temperature", given["temperature"])),
            temperature_unit=optional("temperature_unit", ["K", "C"]),
            columns={str(old).strip().casefold(): str(new) for old, new in (given["columns"] or {}).items()},
            decimal=optional("decimal", [".", ","]),
        )
