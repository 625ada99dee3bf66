"""Data frames and lists of records, which are read by the rules for a table in a file."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._errors import InvalidInputError
from ._parts import Pairs, Parts, of_dense, of_ends
from ._waiting import finish

#: As in a file, this many rows decide how a table is read.
DECIDING_ROWS = 1000


@dataclass
class Column:
    """A column, or a level of the index. A missing value is None."""

    name: Hashable | None
    values: NDArray[Any]

    def texts(self, rows: int | None = None) -> list[str]:
        return [_text(value) for value in self.values[:rows].tolist()]


def _text(value: object) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) < 2**53:
        # A column of whole numbers becomes one of floats as soon as it has a gap.
        return str(int(value))
    return "" if value is None else str(value).encode(errors="backslashreplace").decode()


def _column(name: Hashable | None, series: Any) -> Column:
    is_missing = np.asarray(series.isna())
    if series.dtype.kind in "iuf" and not is_missing.any():
        return Column(name, series.to_numpy(getattr(series.dtype, "numpy_dtype", None)))
    values = series.astype(object).to_numpy(copy=True)
    values[is_missing] = None
    return Column(name, values)


def _whole(frame: Any) -> "Table":
    levels = [_column(name, frame.index.get_level_values(level)) for level, name in enumerate(frame.index.names)]
    return Table(levels, [_column(name, frame.iloc[:, place]) for place, name in enumerate(frame.columns)], frame.index)


def _node_frame(reading: Mapping[str, Any]) -> "Table | None":
    """The table of nodes, if it is a pandas frame and not a file."""
    return _whole(reading["node_table"]) if hasattr(reading.get("node_table"), "itertuples") else None


def for_reader(reading: Mapping[str, Any]) -> dict[str, Any]:
    """The keywords for reading, as the compiled code takes them."""
    nodes = _node_frame(reading)
    return {**reading, "node_table": None, "node_frame": nodes.texts()} if nodes else dict(reading)


def of_frame(frame: Any, reading: Mapping[str, Any]) -> Parts:
    """A pandas frame. `reading` has the keywords that say how to read it."""
    # A cross-tabulation names both of its axes, and neither name is that of a column.
    is_crossed = frame.index.nlevels == 1 and None not in (frame.index.name, frame.columns.name)
    if is_crossed and not reading and len(frame.index.intersection(frame.columns)):
        # As in the table that it counts, a label on both axes is one node.
        nodes = frame.index.union(frame.columns, sort=False)
        frame = frame.reindex(index=nodes, columns=nodes, fill_value=0)
    names, index = list(frame.columns), frame.index
    is_square = len(names) == len(frame) > 2 or (len(names) == len(frame) and names != [0, 1])
    if is_square and names == list(index) and not reading and not frame.isna().any(axis=None):
        parts = of_dense(frame.to_numpy(), lambda matrix: type(frame)(matrix, index, frame.columns))
        parts.nodes = names
        return parts

    # An unnamed index of numbers only counts the rows, unless the columns carry those numbers too.
    is_numbered = all(_text(name).isdigit() for name in names)
    counts_rows = index.nlevels == 1 and index.name is None and index.dtype.kind in "iu"
    labels_rows = is_numbered and len(names) > 2 and {_text(row) for row in index} <= {_text(name) for name in names}
    whole = _whole(frame)
    levels = whole.levels
    if is_crossed and not reading.keys() & {"format", "source_column", "target_column"}:
        reading, levels = {**reading, "format": "adjacency-matrix"}, [Column(None, levels[0].values)]
    table = Table([] if counts_rows and not labels_rows else levels, whole.columns, index)
    return table.parts(reading, lambda ends, pairs: type(frame)(pairs, columns=ends))


def of_records(records: Sequence[Mapping[Hashable, Any]], reading: Mapping[str, Any]) -> Parts:
    """A mapping for each row, as `DataFrame.to_dict("records")` gives."""

    def column(name: Hashable) -> Column:
        values = (record.get(name) for record in records)
        return Column(name, np.fromiter((None if _is_nan(value) else value for value in values), object, len(records)))

    names = dict.fromkeys(name for record in records for name in record)
    table = Table([], [column(name) for name in names], range(len(records)))
    return table.parts(reading, lambda ends, pairs: [dict(zip(ends, pair, strict=True)) for pair in pairs])


def _is_nan(value: object) -> bool:
    return isinstance(value, float | np.floating) and bool(np.isnan(value))


class Table:
    """The levels of an index, and columns. `rows` says what an error calls each row."""

    def __init__(self, levels: list[Column], columns: list[Column], rows: Sequence[Any]) -> None:
        self.levels, self.columns, self.rows = levels, columns, rows
        self.all = levels + columns

    def parts(self, reading: Mapping[str, Any], like: Any) -> Parts:
        """`like` makes an object like the source, from the names of the two ends and pairs of nodes."""
        chosen = [reading.get(key) for key in ("source_column", "target_column")]
        ends = self._chosen_ends(chosen)
        if reading.keys() - {"source_column", "target_column"} or not (ends := ends or self._likely_ends()):
            named = {key: _text(value) for key, value in reading.items() if key.endswith("_column")}
            return self._as_a_file({**reading, **named}, like)

        names = [end.name for end in ends]
        for end in (end for end in ends if end.values.dtype == object):
            if (missing := next((row for row, value in enumerate(end.values) if value is None), None)) is not None:
                raise InvalidInputError(f"row {self.rows[missing]!r} of the frame lacks an end")
        are_alike = ends[0].values.dtype == ends[1].values.dtype
        values = np.stack([end.values if are_alike else end.values.astype(object) for end in ends], axis=1)
        parts = of_ends(values, lambda _, pairs: like(names, pairs))
        others = [column for column in self.all if all(column is not end for end in ends) and column.name is not None]
        if others and chosen == [None, None]:
            note = f"edges were read from the columns {names[0]!r} and {names[1]!r}"
            parts.notes = [f"{note}, and the others ignored"]
            parts.link_notes = {parts.notes[0]: note}
        parts.link_attributes = lambda: {str(column.name): column.values.tolist() for column in others}
        return parts

    def _chosen_ends(self, chosen: Iterable[Hashable | None]) -> list[Column]:
        names = [column.name for column in self.all]
        for name in chosen:
            if name is not None and name not in names:
                raise InvalidInputError(f"the frame has no column {name!r}; it has {names}")
        places = [names.index(name) for name in chosen if name is not None]
        if len(names) < 2 or len(places) == 1 or len(set(places)) < len(places):
            raise InvalidInputError("a frame of edges needs two columns; name both, as source_column and target_column")
        return [self.all[place] for place in places]

    def _likely_ends(self) -> list[Column]:
        """The two columns that the reader takes for the ends of edges. There are none if it is no table of edges."""
        if places := _native.end_columns([_text(column.name) for column in self.all]):
            return [self.all[place] for place in places]
        if len(self.all) == 2 or not len(self.rows):
            return self.all[:2]
        network = self._read({}, DECIDING_ROWS, keep_links=True)
        labels, links = np.array(network.labels(), object), network.links()
        sides = labels[np.frombuffer(links[0] if links else b"", np.uint32).reshape(-1, 2)].T.tolist()
        ends: list[Column] = []
        for side in sides:
            unused = (column for column in self.all if all(column is not end for end in ends))
            ends += [column for column in unused if column.texts(DECIDING_ROWS) == side][:1]
        return ends if len(ends) == 2 else []

    def _read(self, reading: Mapping[str, Any], rows: int | None, *, keep_links: bool) -> _native.Network:
        network: _native.Network = finish(_native.Network.of_table(self.texts(rows), for_reader(reading), keep_links))
        return network

    def texts(self, rows: int | None = None) -> list[list[tuple[str, list[str]]]]:
        return [[(_text(one.name), one.texts(rows)) for one in part] for part in (self.levels, self.columns)]

    def _as_a_file(self, reading: Mapping[str, Any], like: Any) -> Parts:
        """Hands every cell to the reader as text, and finds the object that each of its labels came from."""
        network = self._read(reading, None, keep_links=False)
        labels = network.labels()
        own: dict[str, Any] = {_text(column.name): column.name for column in self.columns}
        for level in self.levels:
            own |= zip(level.texts(), level.values.tolist(), strict=True)
        if nodes := _node_frame(reading):
            known = set(labels)
            key = max(nodes.all, key=lambda column: (len(known.intersection(column.texts())), column.name is not None))
            own = dict(zip(key.texts(), key.values.tolist(), strict=True)) | own
        for column in self.columns:
            if own.keys() >= set(labels):
                break
            own = dict(zip(column.texts(), column.values.tolist(), strict=True)) | own

        def rebuild(_: NDArray[Any], pairs: Pairs) -> Any:
            return like(["source", "target"], pairs)

        parts = Parts(np.empty(0, np.uint32), [own.get(label, label) for label in labels], rebuild, is_edge_list=True)
        parts.read = lambda keep_links: self._read(reading, None, keep_links=True) if keep_links else network
        return parts
