"""R(n) in closed form for parallel pairs in series: the CPU time of `relproof eval`, by each route."""

from measuring import evaluation, pairs_in_series

ROUTES = ("survivability", "survivability_by_dnf", "survivability_by_morgan")


def main() -> None:
    print(
        "| elements | characters in R(n) |", " | ".join(f"`{route}`" for route in ROUTES), "| peak memory |"
    )
    print("|--:" * (len(ROUTES) + 3) + "|")
    for elements in (10, 100, 1_000, 2_000, 4_000):
        system = f'works = "{pairs_in_series(elements // 2)}"'
        seconds, megabytes, forms = zip(
            *(evaluation(system, f"{route}(S, n)") for route in ROUTES), strict=True
        )
        assert len(set(forms)) == 1, "the routes disagree"
        times = " | ".join(f"{time:.2f} s" for time in seconds)
        print(f"| {elements:,} | {len(forms[0]):,} | {times} | {max(megabytes):.0f} MB |", flush=True)


if __name__ == "__main__":
    main()
