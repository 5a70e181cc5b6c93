"""Simulates workers with lognormal service times in SimPy, and prints the requests per second of processor time.

Usage: python3 simpy_workers.py [REQUESTS]
"""

import math
import random
import sys
import time
from collections.abc import Generator

import simpy

ARRIVAL_RATE = 2.0
WORKERS = 18
LOG_MEAN = math.log(8) - 1 / 2

#: The same in DES.
MODEL = """
var busy: nat;
var waiting: queue<real>;

fn start(arrived: real) {
  busy += 1;
  post(Done, arrived, lognormal(ln(8) - 1 / 2, 1));
}

proc Arrive() rate 2 {
  if busy < 18 { start(now()); } else { enqueue(waiting, now()); }
}

proc Done(arrived: real) {
  record latency = now() - arrived;
  busy -= 1;
  if len(waiting) > 0 { let since = dequeue(waiting); start(since); }
}"""

Process = Generator[simpy.Event, None, None]


def request(env: simpy.Environment, workers: simpy.Resource, latencies: list[float]) -> Process:
    arrived = env.now
    with workers.request() as turn:
        yield turn
        yield env.timeout(random.lognormvariate(LOG_MEAN, 1))
    latencies.append(env.now - arrived)


def arrivals(env: simpy.Environment, workers: simpy.Resource, count: int) -> Process:
    latencies: list[float] = []
    for _ in range(count):
        yield env.timeout(random.expovariate(ARRIVAL_RATE))
        env.process(request(env, workers, latencies))


def main() -> None:
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 100_000
    random.seed(0)
    env = simpy.Environment()
    env.process(arrivals(env, simpy.Resource(env, capacity=WORKERS), count))
    start = time.process_time()
    env.run()
    print(round(count / (time.process_time() - start)))


if __name__ == "__main__":
    main()
