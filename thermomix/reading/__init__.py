"""Users' files, as one tidy table.

`sources` and `archive` get the bytes, and `thermoml` reads a record. A sheet takes three steps:

1. Blocks. `grids` cuts it into cells, `arrange` turns and stacks its tables, and `layout` finds the `blocks`.
2. Meaning. `headings`, `units` and `titles` give each column a quantity and a unit. `measured`, `composition` and
   `conditions` make `points` of the cells; `twins` and `sets` tell repeats from different things.
3. `conversion` takes points of any dimension to mole fractions, densities and viscosities, which `tidy` holds.
"""

from collections.abc import Mapping, Sequence
from os import PathLike
from typing import IO, Any

from thermomix.reading import archive, arrange, grids, sources, thermoml
from thermomix.reading.layout import NoTable, find_blocks
from thermomix.reading.options import Options, advice
from thermomix.reading.points import collect
from thermomix.reading.tidy import Collector, Table


def read(
    source: str | PathLike[str] | bytes | IO[Any],
    *,
    components: Sequence[str] | None = None,
    molar_masses: Sequence[float] | None = None,
    basis: str | None = None,
    fraction_of: int | str | None = None,
    percent: bool | None = None,
    property: str | None = None,
    unit: str | Sequence[str] | None = None,
    temperature: float | None = None,
    temperature_unit: str | None = None,
    columns: Mapping[str, str] | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    base_url: str | None = None,
    cache: str | PathLike[str] | None = None,
) -> Table:
    """Read a CSV, text, xlsx or ThermoML file, pasted text, or a DOI from NIST's ThermoML Archive.

    The result is a DataFrame with component1, component2, T_K, x1, density_g_cm3, viscosity_mPa_s and
    sigma_mN_m. It shows how the file was understood, and keeps those sentences in `attrs["notes"]`.
    Options are needed only for what the file leaves unsaid, and a `ValueError` names the one that is:

    components        the names of liquids 1 and 2
    molar_masses      theirs, in g/mol; otherwise looked up by name where needed
    basis             "mole", "mass" or "volume"
    fraction_of       whose fraction the file gives: 1, 2 or a name
    percent           whether the composition is in percent
    property          "density", "viscosity" or "sigma", for columns that do not say
    unit              such as "kg/m3", or a list with one for each property
    temperature       of a file that has none, in K unless `temperature_unit` says otherwise
    temperature_unit  "K" or "C"
    columns           new headings for old, such as {"run 2": "ignore", "c": "mass % 2"}
    decimal           "." or ",", where a number such as 1,234 could be either
    encoding, sheet   of a text file; of a workbook
    base_url, cache   of the archive, or a mirror; and the folder for downloads

    >>> read("t / °C; mol % 2; σ (N/m)\\n25; 40; 0,0285").iloc[0].dropna().to_list()[2:] == [298.15, 0.6, 28.5]
    True
    """
    options = Options.checked(
        components=components,
        molar_masses=molar_masses,
        basis=basis,
        fraction_of=fraction_of,
        percent=percent,
        property=property,
        unit=unit,
        temperature=temperature,
        temperature_unit=temperature_unit,
        columns=columns,
        decimal=decimal,
    )
    doi = archive.doi_in(source)
    name, content = sources.content_of(archive.fetch(doi, base_url, cache) if doi else source)
    found = Collector(f"doi:{doi}" if doi else name, options.molar_masses)
    if isinstance(content, bytes) and content.startswith(b"PK\x03\x04"):
        _read_sheets(grids.from_workbook(content, sheet), options, found)
        return found.table()
    text = sources.decode(content, encoding, found.notes)
    sources.refuse_other_formats(text)
    if text.lstrip().startswith("<"):
        thermoml.collect(text, found)
    else:
        collect(find_blocks(arrange.straighten(grids.from_text(text, found.notes)), options), options, found)
    return found.table()


def _read_sheets(sheets: dict[str, grids.Grid], options: Options, found: Collector) -> None:
    """Read every sheet that holds a table, unless two of them describe the same isotherm."""
    seen: dict[object, str] = {}
    failures = []
    for name, grid in sheets.items():
        start = len(found.points)
        found.notes.append(f"Sheet {name!r}:")
        try:
            collect(find_blocks(arrange.straighten(grid), options), options, found)
        except NoTable as error:
            failures.append(f"Sheet {name!r}: {error}")
            found.notes.append("It holds no table, and was left out.")
        except ValueError as error:
            raise ValueError(f"Sheet {name!r}: {error}") from None
        for isotherm in {(p.components, p.T, p.column) for p in found.points[start:]}:
            if seen.setdefault(isotherm, name) != name:
                choice = advice(sheet=name)
                raise ValueError(
                    f"Sheets {seen[isotherm]!r} and {name!r} cover the same isotherm. Choose one: {choice}."
                )
    if not found.points:
        raise ValueError(failures[0] if failures else "The workbook is empty.")
