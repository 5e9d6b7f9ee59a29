"""Edge lists whose optima are known."""

from itertools import combinations


def menu_and_cliques(hubs, cliques, size, site="site"):
    """The hubs link to each other and to every page. The pages form cliques."""
    menu = [f"{site}_menu{i}" for i in range(hubs)]
    blocks = [[f"{site}_{c}_{i}" for i in range(size)] for c in range(cliques)]
    edges = [pair for block in [menu, *blocks] for pair in combinations(block, 2)]
    edges += [(hub, page) for hub in menu for block in blocks for page in block]
    return "".join(f"{u} {v}\n" for u, v in edges)


def chain_of_line_graphs(copies):
    """Each copy of L(K_6) costs 35, and has three edges to the next."""
    names = [f"{a}{b}" for a, b in combinations(range(6), 2)]
    pairs = [(u, v) for u, v in combinations(names, 2) if set(u) & set(v)]
    lines = [f"{c}_{u} {c}_{v}\n" for c in range(copies) for u, v in pairs]
    lines += [f"{c}_{u} {c + 1}_{u}\n" for c in range(copies - 1) for u in ("01", "23", "45")]
    return "".join(lines)
