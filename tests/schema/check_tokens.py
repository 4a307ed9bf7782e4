"""Usage: check_tokens.py SCHEMA < TOKENS

Checks that the schema takes real tokens of every type, and refuses them with a field spoilt.
"""

import json
import sys
from pathlib import Path

from jsonschema import Draft202012Validator

schema = json.loads(Path(sys.argv[1]).read_text(encoding="utf-8"))
Draft202012Validator.check_schema(schema)
validator = Draft202012Validator(schema)

tokens = [json.loads(line) for line in sys.stdin.buffer]
for token in tokens:
    validator.validate(token)
    for field in token:
        spoilt = {} if isinstance(token[field], list) else []
        assert not validator.is_valid(token | {field: spoilt}), (token, field)

types = {variant["properties"]["type"]["const"] for variant in schema["oneOf"]}
assert types == {token["type"] for token in tokens}, "a type of token was not played"
print(f"{len(tokens)} tokens of all {len(types)} types fit the schema")
