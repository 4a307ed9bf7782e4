"""An MCP server with one slow tool. Put a call to a language model in `answer`."""

import json
import sys
import threading
from typing import Any

Message = dict[str, Any]

THINKING_SECONDS = 3
ANSWERS = ["Yes, and sooner than you think.", "Not this week.", "Only if you help it along."]
TOOL = {
    "name": "ask",
    "description": "Answers a question, slowly.",
    "inputSchema": {
        "type": "object",
        "properties": {"question": {"type": "string"}},
        "required": ["question"],
    },
}

output_lock = threading.Lock()
cancellations: dict[object, threading.Event] = {}


def reply(request: Message, **fields: object) -> None:
    with output_lock:
        print(json.dumps({"jsonrpc": "2.0", "id": request["id"], **fields}), flush=True)


def answer(request: Message) -> None:
    question = request["params"]["arguments"].get("question", "")
    if not cancellations[request["id"]].wait(THINKING_SECONDS):
        text = f"{question} {ANSWERS[len(question) % len(ANSWERS)]}"
        reply(request, result={"content": [{"type": "text", "text": text}]})
    del cancellations[request["id"]]


def main() -> None:
    for line in sys.stdin.buffer:
        message: Message = json.loads(line)
        match message:
            case {"method": "initialize"}:
                about = {"name": "oracle", "version": "1"}
                agreed = {"protocolVersion": "2025-06-18", "capabilities": {"tools": {}}}
                reply(message, result={**agreed, "serverInfo": about})
            case {"method": "ping"}:
                reply(message, result={})
            case {"method": "tools/list"}:
                reply(message, result={"tools": [TOOL]})
            case {"method": "tools/call", "params": {"name": "ask"}}:
                cancellations[message["id"]] = threading.Event()
                threading.Thread(target=answer, args=[message], daemon=True).start()
            case {"method": "notifications/cancelled", "params": {"requestId": number}}:
                cancellations.get(number, threading.Event()).set()
            case {"method": _, "id": _}:
                reply(message, error={"code": -32601, "message": "Only `ask` is served."})


if __name__ == "__main__":
    main()
