"""Match each of the user's snapshots to the series known so far. A later one already carries the adjustments."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal

from pipeline.book.track import Mismatch, Step, Track
from schemas.series import Series, SeriesKey

_NEAR = Decimal("0.01")


@dataclass(frozen=True)
class Sheet:
    """One share's rows on one market at one day's close, by row id. A series that is absent says nothing.

    `overrules` is set where the user has declared the file right in any disagreement. `leftovers` are the rows of
    earlier files for that day which this one does not restate; it may add to them or correct them, so they go first.
    """

    as_of: date
    market: str
    isin: str
    rows: Mapping[int, Series]
    overrules: bool = False
    leftovers: Mapping[int, Series] = field(default_factory=dict)

    def after(self, earlier: "Sheet | None") -> "Sheet":
        if earlier is None or self.overrules:
            return self
        kept = _without(_without(earlier.leftovers, earlier.rows) | dict(earlier.rows), self.rows)
        return replace(self, overrules=earlier.overrules, leftovers=kept)


def _without(rows: Mapping[int, Series], restated: Mapping[int, Series]) -> dict[int, Series]:
    keys = {(SeriesKey.of(row), row.version or 0) for row in restated.values()}
    return {row_id: row for row_id, row in rows.items() if (SeriesKey.of(row), row.version or 0) not in keys}


class Book:
    """The tracks of a group of related shares."""

    def __init__(self) -> None:
        self.tracks: list[Track] = []
        self._by_key: dict[SeriesKey, list[Track]] | None = None
        self._by_slot: dict[tuple[object, ...], list[Track]] = {}
        self._matched: dict[int, Track] = {}

    def changed(self, born: Iterable[Track] = ()) -> None:
        """An event has changed tracks, so every row must be matched afresh."""
        self.tracks += born
        self._by_key, self._matched = None, {}

    def observe(self, sheets: list[Sheet]) -> None:
        """All the sheets of one day."""
        first = [replace(sheet, rows=sheet.leftovers) for sheet in sheets if sheet.leftovers]
        if first:
            self._observe(first, set())
        self._observe(sheets, set(self._matched.values()) if first else set())

    def _observe(self, sheets: list[Sheet], taken: set[Track]) -> None:
        """Exact matches are taken first, so that a near one cannot steal them."""
        day = sheets[0].as_of
        rows = {row_id: (row, sheet) for sheet in sheets for row_id, row in sheet.rows.items()}
        self._matched = {row_id: track for row_id, track in self._matched.items() if row_id in rows}
        taken.update(self._matched.values())
        pending = sorted((row_id for row_id in rows if row_id not in self._matched), key=lambda i: _order(rows[i][0]))
        unmatched = []
        for row_id in pending:
            row = rows[row_id][0]
            same = [track for track in self._keyed(row) if track not in taken and _agrees(track, row)]
            if same:
                track = min(same, key=lambda each: each.series.open_interest != row.open_interest)
                taken.add(track)
                self._confirm(track, row_id, row, day)
            else:
                unmatched.append(row_id)
        for row_id in unmatched:
            row, sheet = rows[row_id]
            taken.add(self._place(row_id, row, sheet, taken))
        self._clear_gone(sheets, taken)

    def _place(self, row_id: int, row: Series, sheet: Sheet, taken: set[Track]) -> Track:
        """A row that agrees with nothing is a known series gone wrong, or a new one."""
        day = sheet.as_of
        free = [track for track in self._by_slot.get(_slot(row), ()) if track not in taken]
        track = next(filter(None, (_nearest(row, free, likeness) for likeness in _LIKENESSES)), None)
        if track is None or (track.closed_on and sheet.overrules):
            track = Track([Step(day, row)], [row_id])
            self.tracks.append(track)
            self._index(track)
            self._matched[row_id] = track
        elif sheet.overrules or (track.released and not track.closed_on):
            track.become(day, row._replace(reference_price=track.series.reference_price))
            self._confirm(track, row_id, row, day)
            self._index(track)
        elif track.mismatch is None or track.mismatch.row._replace(open_interest=row.open_interest) != row:
            expected = None if track.closed_on else track.series
            track.mismatch = Mismatch(day, row, expected, track.blocked_by or track.adjusted_by)
        return track

    def _confirm(self, track: Track, row_id: int, row: Series, day: date) -> None:
        known = track.series
        version = known.version if row.version is None else row.version
        interest = known.open_interest if row.open_interest is None else row.open_interest
        track.become(day, known._replace(open_interest=interest, version=version))
        track.row_ids.append(row_id)
        track.mismatch, track.released = None, False
        track.unconfirmed.clear()
        self._matched[row_id] = track

    def _clear_gone(self, sheets: list[Sheet], taken: set[Track]) -> None:
        """For a series that is closed or has expired, a snapshot agrees by leaving it out."""
        covered = {(sheet.market, sheet.isin) for sheet in sheets}
        for track in self.tracks:
            if (wrong := track.mismatch) and track not in taken and not track.live_on(sheets[0].as_of):
                shares = {(wrong.row.market, wrong.row.isin), (track.series.market, track.series.isin)}
                track.mismatch = None if shares & covered else wrong

    def _keyed(self, row: Series) -> list[Track]:
        if self._by_key is None:
            self._by_key, self._by_slot = defaultdict(list), defaultdict(list)
            for track in self.tracks:
                self._index(track)
        return self._by_key.get(SeriesKey.of(row), [])

    def _index(self, track: Track) -> None:
        assert self._by_key is not None
        self._by_key[SeriesKey.of(track.series)].append(track)
        for slot in {_slot(series) for series in (track.series, *track.unconfirmed)}:
            self._by_slot[slot].append(track)


def _order(row: Series) -> tuple[object, ...]:
    """By content, so that the order of a file's rows changes nothing."""
    return (*row[:5], row.put_call or "", row.strike or 0, row.lot_size, row.version or 0, row.open_interest or 0)


def _slot(series: Series) -> tuple[object, ...]:
    return series.market, series.contract_code, series.expiry, series.put_call


def _same_version(one: Series, other: Series) -> bool:
    return one.version is None or other.version is None or one.version == other.version


def _agrees(track: Track, row: Series) -> bool:
    return track.closed_on is None and track.series[:9] == row[:9] and _same_version(track.series, row)


def _nearest(row: Series, tracks: list[Track], likeness: Callable[[Track, Series], bool]) -> Track | None:
    alike = [track for track in tracks if likeness(track, row)]
    return min(alike, key=lambda track: abs((track.series.strike or Decimal(0)) - (row.strike or 0)), default=None)


def _left_unadjusted(track: Track, row: Series) -> bool:
    return any(earlier[:9] == row[:9] and _same_version(earlier, row) for earlier in track.unconfirmed)


def _same_strike(track: Track, row: Series) -> bool:
    """Where versions are kept, a new series may rightly share the strike of an adjusted one."""
    known = track.series
    if known.strike != row.strike or (known.isin != row.isin and not (track.adjusted_by or track.released)):
        return False
    return _same_version(known, row) or (bool(track.unconfirmed) and known.lot_size == row.lot_size)


def _adjusted_otherwise(track: Track, row: Series) -> bool:
    """It has the odd lot that only an adjusted series has, or a strike a tick or two away."""
    known = track.series
    if not track.unconfirmed or known.strike is None or row.strike is None:
        return bool(track.unconfirmed) and known.strike == row.strike
    lots = {earlier.lot_size for earlier in track.unconfirmed}
    if row.lot_size == known.lot_size and known.lot_size not in lots:
        return True
    changed = known.strike not in {earlier.strike for earlier in track.unconfirmed}
    near = abs(row.strike - known.strike) <= known.strike * _NEAR / 2
    return changed and near and (row.lot_size == known.lot_size or row.lot_size not in lots)


def _adjusted_unasked(track: Track, row: Series) -> bool:
    """Another lot for the same value: the user has applied an event that is held, cancelled or unknown here."""
    known = track.series
    if known.strike is None or row.strike is None or known.isin != row.isin or known.expiry < track.steps[-1].day:
        return False
    if any(step.series.lot_size == row.lot_size for step in track.steps):
        return False
    value = known.strike * known.lot_size
    return abs(row.strike * row.lot_size - value) <= value * _NEAR / 2 + row.strike / 2


_LIKENESSES = (_left_unadjusted, _same_strike, _adjusted_otherwise, _adjusted_unasked)
