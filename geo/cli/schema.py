"""`slipline schema`."""

import json

from geo.reading.schema import json_schema


def schema() -> None:
    """Print the project file's JSON Schema, for editors."""
    print(json.dumps(json_schema(), indent=2))
