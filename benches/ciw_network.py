"""Simulates three queues in series, with rework, in Ciw, and prints the services per second of processor time."""

import time

MODEL = """
    var a, b, c: nat;
    proc Arrive() rate 1 { a += 1; }
    proc First() rate 2 when a > 0 { a -= 1; b += 1; }
    proc Second() rate 2 when b > 0 { b -= 1; c += 1; }
    proc Third() rate 2 when c > 0 { c -= 1; prob 1/5 { a += 1; } }"""
"""The same network in DES. Each arrival brings 15/4 services."""


def main() -> None:
    # The benchmark imports this file, and its children would count what it has loaded as their memory.
    import ciw

    network = ciw.create_network(
        arrival_distributions=[ciw.dists.Exponential(1), None, None],
        service_distributions=[ciw.dists.Exponential(2) for _ in range(3)],
        routing=[[0.0, 1.0, 0.0], [0.0, 0.0, 1.0], [0.2, 0.0, 0.0]],
        number_of_servers=[1, 1, 1],
    )
    ciw.seed(0)
    simulation = ciw.Simulation(network)
    start = time.process_time()
    simulation.simulate_until_max_time(10_000)
    seconds = time.process_time() - start
    print(round(len(simulation.get_all_records()) / seconds))


if __name__ == "__main__":
    main()
