"""Simulates an M/M/1 queue in SimPy and prints the customers served per second of processor time.

Usage: python3 simpy_mm1.py [CUSTOMERS]
"""

import random
import sys
import time
from collections.abc import Generator

import simpy

ARRIVAL_RATE = 1.0
SERVICE_RATE = 2.0

Process = Generator[simpy.Event, None, None]


def customer(env: simpy.Environment, server: simpy.Resource) -> Process:
    with server.request() as turn:
        yield turn
        yield env.timeout(random.expovariate(SERVICE_RATE))


def arrivals(env: simpy.Environment, server: simpy.Resource, count: int) -> Process:
    for _ in range(count):
        yield env.timeout(random.expovariate(ARRIVAL_RATE))
        env.process(customer(env, server))


def main() -> None:
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 100_000
    random.seed(0)
    env = simpy.Environment()
    env.process(arrivals(env, simpy.Resource(env, capacity=1), count))
    start = time.process_time()
    env.run()
    print(round(count / (time.process_time() - start)))


if __name__ == "__main__":
    main()
