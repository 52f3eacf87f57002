"""The least that a script of one's own would do. Run as `python -m benchmarks.baselines NAME ARGUMENT...`."""

import sys


def extract_text(*paths: str) -> None:
    import pdfplumber

    for path in paths:
        with pdfplumber.open(path) as pdf:
            for page in pdf.pages:
                page.extract_text()


def csv_to_sql(table: str, store: str) -> None:
    import sqlite3
    from contextlib import closing

    import pandas as pd

    with closing(sqlite3.connect(store)) as connection:
        pd.read_csv(table).to_sql("series", connection, index=False)


if __name__ == "__main__":
    name, *arguments = sys.argv[1:]
    extract_text(*arguments) if name == "extract_text" else csv_to_sql(*arguments)
