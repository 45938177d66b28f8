#!/usr/bin/env python3
"""Publishes a batch to Deckle, and prints its result as one line of JSON.

    pip install nats-py
    DECKLE_NATS_URL=nats://127.0.0.1:4222 python3 publish.py batch.json

The batch needs an id. The exit code is 0 if the result is a plan.
"""
import asyncio
import json
import os
import sys
from pathlib import Path

import nats

PATIENCE_SECONDS = 600


async def plan(url: str, batch: bytes) -> dict:
    """Returns the result of this very message, among those of all publishers."""
    batch_id = str(json.loads(batch)["id"])
    async with await nats.connect(url.split(",")) as connection:
        results = await connection.subscribe("deckle.results")  # first, or a quick result is missed
        queued = await connection.jetstream().publish("deckle.batches", batch)  # raises unless the queue has it
        async for message in results.messages:
            result = json.loads(message.data)
            if (result["batch_id"], result["sequence"]) == (batch_id, queued.seq) and not result.get("urgent"):
                return result
    raise ConnectionError("NATS closed the connection")


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    url = os.environ.get("DECKLE_NATS_URL", "nats://127.0.0.1:4222")
    try:
        result = asyncio.run(asyncio.wait_for(plan(url, Path(sys.argv[1]).read_bytes()), PATIENCE_SECONDS))
    except asyncio.TimeoutError:
        sys.exit("No result came in time. 'deckle show' has it once a worker has solved the batch.")
    print(json.dumps(result))
    if result["status"] not in ("optimal", "feasible"):
        sys.exit(f"{result['status']}: {result.get('reason', 'no plan')}")


if __name__ == "__main__":
    main()
