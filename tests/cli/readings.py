"""Small random lists of pairs, and a brute force that reads them by the rules of docs/graphs.md."""

import itertools
import math
import random
from fractions import Fraction

VALUES = [-1, -1, 0, 1, 1, 1, math.inf, -math.inf, 0.5, 2, -2.5, 3]
RESOLUTION = Fraction(1, 4)


def partitions(n):
    found = [()]
    for _ in range(n):
        found = [(*start, c) for start in found for c in range(max(start, default=-1) + 2)]
    return found


class Reading:
    """`rows` names every vertex. `options` are Python's keywords."""

    def __init__(self, seed):
        draw = random.Random(seed)
        self.objective = ["disagreements", "cpm", "modularity"][seed % 3]
        self.missing = draw.choice([None, None, None, -1, 0, -0.5, 0.5])
        self.weighted = draw.choice([None, None, True, False])
        values = draw.choice([VALUES, VALUES, [-1, 1], [0, 1], [0, 1, 2, 3], [0.5, 1], [-1, 0, 1]])
        pairs = list(itertools.combinations(range(draw.randint(3, 6)), 2))
        pairs = draw.sample(pairs, draw.randint(2, len(pairs)))
        self.vertices = sorted({end for pair in pairs for end in pair})
        self.listed = {pair: draw.choice(values) for pair in pairs}
        self.rows = [(f"v{u}", f"v{v}", value) for (u, v), value in self.listed.items()]
        self.options = {"missing": self.missing, "weighted": self.weighted}
        if self.objective != "disagreements":
            self.options |= {"objective": self.objective, "resolution": float(RESOLUTION)}

    def looks_like_scores(self):
        values = [value for value in self.listed.values() if not math.isinf(value)]
        n = len(self.vertices)
        lists_all = n >= 4 and len(self.listed) == n * (n - 1) // 2
        if self.weighted is not None or set(values) <= {0, 1} or min(values) < 0:
            return False
        return max(values) <= 1 or (lists_all and -math.inf not in self.listed.values())

    def weights(self):
        """Of every pair. An objective on edges has 0 for a pair that is none."""
        values = self.listed.values()
        missing = self.missing if self.missing is not None else 0 if min(values) < 0 else -1
        marks_edges = self.weighted is None and self.missing is None and set(values) <= {0, 1}
        unlisted = missing if self.objective == "disagreements" else max(missing, 0)
        listed = self.listed
        if self.weighted is False or marks_edges:
            zero = -1 if unlisted < 0 else 0
            listed = {p: math.copysign(1, value) if value else zero for p, value in listed.items()}
        return {p: listed.get(p, unlisted) for p in itertools.combinations(self.vertices, 2)}

    def cost(self, weights, label):
        if self.objective == "modularity":
            total = Fraction(sum(weights.values()))
            cut = sum(w for (u, v), w in weights.items() if label[u] != label[v])
            volumes = [
                sum(w * ((label[u] == c) + (label[v] == c)) for (u, v), w in weights.items())
                for c in set(label.values())
            ]
            return cut / total + RESOLUTION * sum(own**2 for own in volumes) / (2 * total) ** 2
        shift = RESOLUTION * (self.objective == "cpm")
        return sum(
            abs(w - shift) for (u, v), w in weights.items() if (label[u] == label[v]) == (w < shift)
        )

    def optimum(self):
        """None where the problem must be refused."""
        weights = self.weights()
        if self.objective == "disagreements" and self.looks_like_scores():
            return None
        if self.objective != "disagreements" and (self.missing or 0) < 0:
            return None
        if (
            self.objective == "modularity"
            and not 0 <= min(weights.values()) <= max(weights.values()) < math.inf
        ):
            return None
        if self.objective == "modularity" and not any(weights.values()):
            return None
        labels = (
            dict(zip(self.vertices, own, strict=True)) for own in partitions(len(self.vertices))
        )
        best = min(self.cost(weights, label) for label in labels)
        return None if math.isinf(best) else float(best)

    def cost_of(self, cluster_by_name):
        return float(
            self.cost(self.weights(), {u: cluster_by_name[f"v{u}"] for u in self.vertices})
        )
