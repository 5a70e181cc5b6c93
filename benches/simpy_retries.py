"""Simulates clients who time out and retry in SimPy, and prints the requests per second of processor time.

Usage: python3 simpy_retries.py [REQUESTS]
"""

import random
import sys
import time
from collections.abc import Generator

import simpy

ARRIVAL_RATE = 1.0
SERVICE_RATE = 2.5
TIMEOUT = 2.0
ATTEMPTS = 2
#: The share of the events in the model below that are new requests, from a trace of a million.
REQUEST_SHARE = 0.445

#: The same in DES. The server works through every copy, and the first answer cancels the client's timer.
MODEL = """
var copies: queue<nat>;
var sent_at: map<nat, real>;
var next_id: nat;

proc Request() rate 1 {
  sent_at[next_id] := now();
  enqueue(copies, next_id);
  post(Timeout, next_id, 1, dirac(2));
  next_id += 1;
}

proc Serve() rate 2.5 when len(copies) > 0 {
  let id = dequeue(copies);
  if sent_at[id] > 0 {
    record response = now() - sent_at[id];
    sent_at[id] := 0;
    cancel Timeout(other, attempt) if other == id;
  }
}

proc Timeout(id: nat, attempt: nat) {
  if attempt < 2 {
    enqueue(copies, id);
    post(Timeout, id, attempt + 1, dirac(2));
  } else {
    sent_at[id] := 0;
  }
}"""

Process = Generator[simpy.Event, simpy.Event, None]


def server(env: simpy.Environment, copies: simpy.Store) -> Process:
    while True:
        answer = yield copies.get()
        yield env.timeout(random.expovariate(SERVICE_RATE))
        if not answer.triggered:
            answer.succeed()


def client(env: simpy.Environment, copies: simpy.Store, responses: list[float]) -> Process:
    sent_at, answer = env.now, env.event()
    for _ in range(ATTEMPTS):
        copies.put(answer)
        yield answer | env.timeout(TIMEOUT)
        if answer.triggered:
            responses.append(env.now - sent_at)
            return


def arrivals(env: simpy.Environment, copies: simpy.Store, count: int) -> Process:
    responses: list[float] = []
    for _ in range(count):
        yield env.timeout(random.expovariate(ARRIVAL_RATE))
        env.process(client(env, copies, responses))


def main() -> None:
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 50_000
    random.seed(0)
    env = simpy.Environment()
    copies = simpy.Store(env)
    env.process(server(env, copies))
    env.process(arrivals(env, copies, count))
    start = time.process_time()
    env.run()
    print(round(count / (time.process_time() - start)))


if __name__ == "__main__":
    main()
