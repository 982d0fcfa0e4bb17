"""Speaks the protocol of release 1.2 with no help from the module arena, and always takes the last action."""
import json
import sys


def answer(**message):
    print(json.dumps(message), flush=True)


answer(kinds=["tabular"], options=[], textOptions=[], files=[], usesFeatures=True)
for message in map(json.loads, sys.stdin):
    if message["type"] == "run":
        actions = message["actions"]
        count = len(message.get("featureRanges", []))
    elif message["type"] == "end":
        answer(done=True)
    elif message["type"] == "reset" or not (message["terminated"] or message["truncated"]):
        assert all(index < count for index, _ in message.get("features") or [])
        answer(action=actions[message["state"]] - 1)
