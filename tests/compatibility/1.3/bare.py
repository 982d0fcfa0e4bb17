"""Speaks the protocol of release 1.3 with no help from the module arena, and always takes the last action."""
import json
import sys


def answer(**message):
    print(json.dumps(message), flush=True)


answer(kinds=["tabular"], options=["unused"], defaults={"unused": "1"}, states=["policy"], ownActions=True)
for message in map(json.loads, sys.stdin):
    if message["type"] == "run":
        assert message["horizon"] == 0 and not message["continuing"]
        last = [count - 1 for count in message["actions"]]
    elif message["type"] == "policy":
        answer(policy=last)
    elif message["type"] == "end":
        answer(done=True)
    elif message["type"] == "reset" or not (message["terminated"] or message["truncated"]):
        answer(action=last[message["state"]], diagnostics={"states": len(last)})
