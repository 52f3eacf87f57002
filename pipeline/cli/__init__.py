"""The command line."""

import json
import sys
from pathlib import Path


def main() -> None:
    from pipeline.notice_json import notice_json
    from pipeline.reading import read_notices
    from schemas.errors import Refused

    for name in [a for a in sys.argv[2:] if a != "--json"]:
        try:
            print(json.dumps({"source": name, **notice_json(read_notices(Path(name).read_bytes())[0])}))
        except Refused as e:
            print(json.dumps({"source": name, "error": str(e)}))
