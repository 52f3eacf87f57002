"""A small clean table of each kind, about fictional companies, and the rows that it must give."""

CLEAN = {
    "series": """\
market,contract_code,kind,isin,expiry,put_call,strike,lot_size,currency,as_of,open_interest,version
amsterdam,NA,option,NL0099000018,2024-12-20,C,16.80,100,EUR,2024-05-31,1250,0
eurex,QLM,option,GB0099000027,2025-04-17,P,1700.5,1020.4082,GBX,2024-05-31,,1
paris,VR6,dividend_future,FR0099000038,2025-06-20,,,10000,EUR,2024-06-03,0,0
""",
    "prices": """\
isin,date,close,currency,shares_outstanding
NL0099000018,2024-05-31,16.80,EUR,154000000
GB0099000027,2024-06-03,1712.25,GBX,
FR0099000038,2024-06-04,0.875,EUR,2500
""",
    "settlements": """\
market,contract_code,expiry,put_call,strike,date,settlement_price
amsterdam,NA,2024-12-20,C,16.80,2024-05-31,0
eurex,QLM,2025-04-17,P,1700.5,2024-05-31,1104.75
paris,VR6,2025-06-20,,,2024-06-03,1.952
""",
    "positions": """\
account,market,contract_code,expiry,put_call,strike,quantity,as_of
007,amsterdam,NA,2024-12-20,C,16.80,-1200,2024-05-31
Société Brémont,eurex,QLM,2025-04-17,P,1700.5,30,2024-05-31
NA,paris,VR6,2025-06-20,,,-7,2024-06-03
""",
}
_ROWS = {
    "series": [
        "amsterdam|NA|option|NL0099000018|2024-12-20|C|16.8|100|EUR|2024-05-31|1250|0",
        "eurex|QLM|option|GB0099000027|2025-04-17|P|1700.5|1020.4082|GBX|2024-05-31||1",
        "paris|VR6|dividend_future|FR0099000038|2025-06-20|||10000|EUR|2024-06-03|0|0",
    ],
    "prices": [
        "NL0099000018|2024-05-31|16.8|EUR|154000000",
        "GB0099000027|2024-06-03|1712.25|GBX|",
        "FR0099000038|2024-06-04|0.875|EUR|2500",
    ],
    "settlements": [
        "amsterdam|NA|2024-12-20|C|16.8|2024-05-31|0|",
        "eurex|QLM|2025-04-17|P|1700.5|2024-05-31|1104.75|",
        "paris|VR6|2025-06-20|||2024-06-03|1.952|",
    ],
    "positions": [
        "007|amsterdam|NA|2024-12-20|C|16.8|-1200|2024-05-31|",
        "Société Brémont|eurex|QLM|2025-04-17|P|1700.5|30|2024-05-31|",
        "NA|paris|VR6|2025-06-20|||-7|2024-06-03|",
    ],
}
ROWS = {kind: [tuple(cell or None for cell in row.split("|")) for row in rows] for kind, rows in _ROWS.items()}


def cells_of(kind):
    return [line.split(",") for line in CLEAN[kind].splitlines()]


def table_of(kind, *changes, delimiter=";"):
    """The header, and for each change the sample's first row with those cells replaced."""
    header, first, *_ = cells_of(kind)
    rows = [(dict(zip(header, first, strict=True)) | change).values() for change in changes]
    return "".join(delimiter.join(row) + "\n" for row in [header, *rows])
