"""The inputs and stores that the rows share, each made when first needed."""

import os
import shutil
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from datetime import date
from functools import cached_property, partial
from itertools import count
from pathlib import Path

from benchmarks.market import CUM_DATE, EFFECTIVE, SERIES_PER_SHARE, write_series
from benchmarks.notices import write_notice
from benchmarks.timing import Timing, exdate


@dataclass
class Bench:
    """`inputs` may outlive a run; `scratch` may not. `scale` shrinks every count, for a quick look."""

    inputs: Path
    scratch: Path
    scale: float = 1

    def __post_init__(self) -> None:
        self._numbers = count()

    def scaled(self, number: int, unit: int = 1) -> int:
        return max(1, round(number * self.scale / unit)) * unit

    def series_count(self, number: int) -> int:
        return self.scaled(number, SERIES_PER_SHARE)

    def new_store(self, copy_of: Path | None = None) -> Path:
        path = self.scratch / f"{next(self._numbers)}.db"
        if copy_of:
            shutil.copyfile(copy_of, path)
            os.sync()  # or the copy would be written out on the next command's time
        return path

    def notices(self, number: int, *, tonight: bool = False) -> Path:
        """A folder of this many PDFs."""
        folder = self.inputs / f"{'tonight' if tonight else 'past'}-{number}"
        if not folder.exists():
            draft = self.scratch / folder.name
            draft.mkdir()
            with ProcessPoolExecutor() as pool:
                list(pool.map(partial(write_notice, draft, tonight=tonight), range(number), chunksize=25))
            shutil.move(draft, folder)
        return folder

    def series(self, number: int, as_of: date = CUM_DATE, traded: float = 0) -> Path:
        path = self.inputs / f"series-{number}-{as_of}-{traded}.csv"
        if not path.exists():
            shutil.move(write_series(self.scratch / path.name, number, as_of, traded), path)
        return path

    @cached_property
    def backlog(self) -> tuple[Path, Path, Timing]:
        """An inbox of 10,000 notices, the store after its first night, and the time that their ingest took."""
        inbox, store = self.notices(self.scaled(10_000)), self.new_store()
        first = exdate(store, "ingest", inbox)
        exdate(store, "apply", "--as-of", CUM_DATE)
        exdate(store, "run", inbox, "--as-of", EFFECTIVE)
        return inbox, store, first

    @cached_property
    def large_book(self) -> tuple[Path, Timing]:
        """A store with one snapshot of 1,000,000 series, and the time that it took to load."""
        table, store = self.series(self.series_count(1_000_000)), self.new_store()
        return store, exdate(store, "load", "series", table)
