"""NetCDF as ECMWF's tools and verif write it, flattened to a row a case and a column a member."""

import io
import itertools
import math
import re
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
import xarray
from xarray import DataArray, Dataset, Variable

from logitcore.archives.files import names
from logitcore.archives.files.formats import cf_times
from logitcore.archives.files.formats.sheet import Sheet
from logitcore.archives.files.formats.sources import check_unpacked
from logitcore.archives.files.formats.typed_tables import typed
from logitcore.errors import InputError
from logitcore.words import listed

_POSITION = ("latitude", "longitude", "lat", "lon")
_LAYER = re.compile(r"(?i)lev(el)?\d?$|height|depth|isobaric|pressure|(quant|percent)ile|^model$")
_TIMES = ("date", "issue", "lead")


def open_netcdf(name: str, content: bytes) -> Sheet:
    if content.startswith(b"CDF\x05"):
        raise InputError(f"{name} is NetCDF's CDF-5 kind. Convert it with nccopy -k nc4.")
    classic = content.startswith(b"CDF")
    if not classic:
        _check_hdf(name, content)
    engine = "scipy" if classic else "h5netcdf"
    with xarray.open_dataset(io.BytesIO(content), engine=engine, decode_timedelta=False) as data:
        return _flattened(name, data)


def open_dataset(name: str, data: object) -> Sheet:
    """An xarray object that a program holds, read as the file that it would make."""
    if isinstance(data, DataArray):
        data = data.to_dataset(name=data.name or "value")
    if not isinstance(data, Dataset):
        raise InputError(
            f"Data of type {type(data).__module__.partition('.')[0]}.{type(data).__name__} cannot "
            "be loaded. Give an archive's name, paths, a pandas DataFrame or an xarray Dataset."
        )
    stacked = [d for d in data.dims if isinstance(data.indexes.get(d), pd.MultiIndex)]
    try:
        data = xarray.decode_cf(data.reset_index(stacked), decode_timedelta=False)
    except ValueError as error:
        raise InputError(f"{name} has attributes that cannot be decoded: {error}") from error
    return _flattened(name, data)


def _check_hdf(name: str, content: bytes) -> None:
    """HDF5 can point into other files, and can declare far more data than it stores."""
    import h5py

    outside = InputError(f"{name} points to data in other files. Save it as one whole file.")
    with h5py.File(io.BytesIO(content)) as file:
        links: dict[str, Any] = {}
        file.visititems_links(links.__setitem__)
        if not all(isinstance(link, h5py.HardLink) for link in links.values()):
            raise outside
        arrays = [item for path in links if isinstance(item := file[path], h5py.Dataset)]
        if any(array.external or array.is_virtual for array in arrays):
            raise outside
        check_unpacked(name, sum((a.size or 0) * max(a.dtype.itemsize, 8) for a in arrays))


def _role(data: Dataset, name: Any) -> str | None:
    standard = data[name].attrs.get("standard_name") if name in data.variables else None
    plain = names.plain(str(name))
    if standard == "realization" or (name in data.dims and plain in ("ensemble", "ens")):
        return "member"
    named = cf_times.STANDARD.get(str(standard)) or names.KEYS.get(plain)
    return named or (cf_times.role(data[name].variable) if name in data.coords else None)


def _flattened(name: str, data: Dataset) -> Sheet:
    sheet = Sheet(name, {})
    sheet.facts = {key: str(data.attrs[key]) for key in ("units", "credit") if key in data.attrs}
    if variable := data.attrs.get("long_name") or data.attrs.get("standard_name"):
        sheet.facts["variable"] = str(variable)
    bounds = cf_times.bounds(data, sheet)
    data = data.drop_vars(list(cf_times.bounded(data).values()))
    data = cf_times.with_valid_times(data, {key: _role(data, key) for key in data.variables})
    roles = {key: _role(data, key) for key in (*data.dims, *data.variables)}
    member = next((key for key, role in roles.items() if role == "member"), None)
    timed = {d for key in data.variables if roles[key] in _TIMES for d in data[key].dims}
    fields = [
        key
        for key, array in data.data_vars.items()
        if roles[key] in (None, "obs") and array.dims and (timed & set(array.dims) or not timed)
    ]
    if not fields:
        raise InputError(f"{name} has no variable that varies in time. Give one with forecasts.")

    spanned = [d for d in data.dims if d != member and any(d in data[k].dims for k in fields)]
    places = [d for d in spanned if roles[d] == "station" or d in _POSITION]
    places += [d for k in data.variables if roles[k] == "station" for d in data[k].dims]
    extra = [d for d in spanned if d not in (*timed, *places) and data.sizes[d] > 1]
    for dimension in [d for d in extra if _holds_pieces(data[fields], d)]:
        data = _merged(data, dimension)
        extra.remove(dimension)
        spanned.remove(dimension)
        sheet.notes.append(f"Merged the parts along {dimension!r}, which fill each other's gaps.")
    shared = [d for d in extra if all(d in data[key].dims for key in fields)]
    unnamed = [d for d in shared if not _is_layer(data[d])][:1]
    places = [d for d in spanned if d in places] or unnamed
    layers = [d for d in shared if d not in places]
    cases = {d: data.sizes[d] for d in spanned if d not in extra or d in places}
    if left := [key for key in fields if set(data[key].dims) - {member, *cases, *layers}]:
        sheet.notes.append(f"Left out, having a level or another extra dimension: {listed(left)}.")
    fields = [key for key in fields if key not in left]
    width = sum(data[key].sizes.get(member, 1) for key in fields)
    width *= math.prod(data.sizes[d] for d in layers)
    check_unpacked(name, 8 * (width + 3) * math.prod(cases.values()), width)

    def column(array: Variable) -> pd.Series:
        return typed(pd.Series(array.set_dims(cases).values.ravel()))

    for key, array in data.variables.items():
        if roles[key] in ("station", "hour", *_TIMES) and set(array.dims) <= set(cases):
            sheet.columns[str(key)] = column(cf_times.gregorian(array, sheet))
            sheet.units[str(key)] = str(array.attrs.get("units", ""))
    sheet.roles = cf_times.stated_roles(data, {key: roles[key] for key in sheet.columns})
    several = math.prod(cases[d] for d in places) > 1
    if several and not any(roles[key] == "station" for key in sheet.columns):
        labels = [column(data[d].variable).astype("str") + " " for d in places]
        sheet.columns["station"] = sum(labels[1:], labels[0]).str.strip()
        sheet.notes.append(f"Stations are named by their {listed(places)}.")
    for key, array in _by_layer(data, fields, layers):
        for label, values in _runs(name, data, key, array, member).items():
            sheet.columns[label] = column(values)
            sheet.units[label] = str(array.attrs.get("units", ""))
            stated = array.encoding | array.attrs | bounds
            sheet.attributes[label] = {str(name): str(value) for name, value in stated.items()}
    return sheet


def _holds_pieces(fields: Dataset, dimension: Any) -> bool:
    """Whether its slices are pieces of one record, as ERA5's final and preliminary days are."""
    described = any(c.dims == (dimension,) and k != dimension for k, c in fields.coords.items())
    if described or _is_layer(fields[dimension]):
        return False
    along = [array for array in fields.values() if dimension in array.dims]
    return dimension == "expver" or all(array.count(dimension).max() <= 1 for array in along)


def _merged(data: Dataset, dimension: Any) -> Dataset:
    """The first value that is not missing along the dimension."""
    merged = data.isel({dimension: 0}, drop=True)
    for key, array in data.data_vars.items():
        if dimension in array.dims:
            first = array.notnull().argmax(dimension).variable
            merged[key] = array.variable.load().isel({dimension: first})
    return merged


def _is_layer(coordinate: DataArray) -> bool:
    """Whether it runs over heights, quantiles or models, and so not over places."""
    vertical = coordinate.attrs.get("axis") == "Z" or "positive" in coordinate.attrs
    return vertical or bool(_LAYER.search(str(coordinate.name)))


def _by_layer(data: Dataset, fields: list, layers: list) -> Iterator[tuple[str, Variable]]:
    """Each field, once for each of its levels, under a name such as t_level_850."""
    for key in fields:
        array = data[key].variable.load()
        for at in itertools.product(*(range(data.sizes[d]) for d in layers)):
            place = dict(zip(layers, at, strict=True))
            labels = [f"{d}_{data[d].values[n]}".removesuffix(".0") for d, n in place.items()]
            yield "_".join([str(key), *labels]), array[place]


def _is_no_member(name: str, data: Dataset, key: str, number: object) -> bool:
    """ECMWF's tools give a number to lone runs, analyses and observations too."""
    kind = data[key].attrs.get("GRIB_dataType")
    if kind in ("fc", "an") or re.search("h(igh)?res|obs", name.lower()):
        return True
    control = kind == "cf" or re.search(r"c(on)?tr|(?<![a-z])cf", name.lower())
    forecast = control or any(_role(data, other) in ("issue", "lead") for other in data.variables)
    return (number == 0 and not forecast) or names.observation_of(key) is not None


def _runs(name: str, data: Dataset, key: str, array: Variable, member: Any) -> dict[str, Variable]:
    """A variable's columns, under names that say which run each is."""
    if member is None or (member not in array.dims and data[member].ndim):
        return {key: array}
    labels = np.atleast_1d(data[member].values)
    runs = [array[{member: n}] for n in range(len(labels))] if member in array.dims else [array]
    if key == "ensemble":  # verif's, which has no control.
        return {f"e{n}": run for n, run in enumerate(runs)}
    if len(labels) == 1 and _is_no_member(name, data, key, labels[0]):
        return {key: runs[0]}
    if member not in data.variables:
        labels = labels + 1
    found = [names.member_of(str(label).removesuffix(".0")) for label in labels]
    if None in found or len(set(found)) < len(found):
        found = [f"e{n + 1}" for n in range(len(labels))]
    return {f"{key}_{label}": run for label, run in zip(found, runs, strict=True)}
