"""A covering solver for `ellcover compare covering --solver`.

It reads an instance, and puts one ellipse after another on the point at which it gains most.
"""
import os
import sys

import numpy as np

words = [word for line in sys.stdin for word in line.partition("#")[0].split()]
numbers = np.array(words, float)
m, k = int(numbers[0]), int(numbers[1])
shapes, costs = numbers[2:2 + 2 * m].reshape(m, 2), numbers[2 + 2 * m:2 + 3 * m]
n, rest = int(numbers[2 + 3 * m]), numbers[3 + 3 * m:]
points, weights = rest[:2 * n].reshape(n, 2), rest[2 * n:].copy()
angles = np.arange(8) * np.pi / 8 if os.environ.get("ELLCOVER_ROTATE") == "1" else np.zeros(1)

# For each shape and angle, which points it covers from each point (eq. 2.11).
x, y = (np.subtract.outer(column, column) for column in points.T)
axes = [(a, b) for a, b in shapes]
covers = {(a, b, theta): ((x * np.cos(theta) + y * np.sin(theta)) / a) ** 2
          + ((y * np.cos(theta) - x * np.sin(theta)) / b) ** 2 <= 1
          for a, b in set(axes) for theta in angles}

print("index,cx,cy,theta")
free = set(range(m))
for _ in range(k):
    gains = {key: covered @ weights for key, covered in covers.items()}
    _, j, theta = max((gains[axes[j] + (theta,)].max() - costs[j], j, theta)
                      for j in free for theta in angles)
    centre = gains[axes[j] + (theta,)].argmax()
    weights[covers[axes[j] + (theta,)][centre]] = 0
    free.remove(j)
    print(j + 1, *points[centre], theta, sep=",")
