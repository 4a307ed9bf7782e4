"""A host in Python over `pasta serve`. With `pasta` on the PATH: python3 examples/host.py"""

import json
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

Message = dict[str, Any]


def show(token: Message) -> None:
    match token:
        case {"type": "speaker", "name": name}:
            print(f"\n{name}: ", end="")
        case {"type": "text", "text": text}:
            print(text, end="", flush=True)
        case {"type": "wait", "ms": ms}:
            time.sleep(ms / 1000)
        case {"type": "choice", "index": index, "text": text}:
            print(f"\n  [{index}] {text}", end="")
        case {"type": "newline" | "end"}:
            print()


def ask(engine: subprocess.Popen[str], **request: object) -> Message:
    """Shows the tokens that answer the request, and returns the line that closes them."""
    assert engine.stdin and engine.stdout
    print(json.dumps(request), file=engine.stdin, flush=True)
    for line in engine.stdout:
        message: Message = json.loads(line)
        if message["type"] == "done":
            for problem in message.get("diagnostics", []):
                print("{file}:{line}: {message}".format_map(problem), file=sys.stderr)
            if "error" in message:
                sys.exit(message["error"])
            return message
        show(message)
    sys.exit("pasta serve has ended")


def main() -> None:
    command = ["pasta", "serve", str(Path(__file__).with_name("cafe.pasta"))]
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, encoding="utf-8") as engine:
        ask(engine, type="set", name="guest", value="Python")
        done = ask(engine, type="event", name="OnBoot")
        while done.get("state") in ("click", "choice"):
            answer = input("\n> ")
            index = int(answer) if done["state"] == "choice" else None
            done = ask(engine, type="answer", index=index)
        print("The host notes:", ask(engine, type="get", name="order")["value"])


if __name__ == "__main__":
    main()
