"""The paper's algorithms in plain numpy. The manual prints them, and the tests hold us to them."""

import numpy as np
from numpy.linalg import norm


def mds(X, delta, f, eps, A=None, lam=0):
    """Algorithm 1, or Algorithm 2 with an adjacency matrix A and a smoothness lam."""
    N, p = X.shape
    A = np.zeros((N, N)) if A is None else A
    X = X.copy()
    while True:
        before = X.copy()
        for i in range(N):
            total = np.zeros(p)
            for j in np.delete(np.arange(N), i):
                e = norm(X[i] - X[j])
                g = (X[i] - X[j]) / e if e > 0 else np.ones(p) / np.sqrt(p)  # (8)
                total += (1 + lam * A[i, j]) * X[j] + delta[i, j] * g
            x = total / (N + lam * A[i].sum() - 1)  # (18), which is (15) if lam = 0
            X[i] = x / norm(x) * f[i] if norm(x) > f[i] else x  # (14)
        if norm(X - before) <= eps:
            return X - X.mean(axis=0)


def mds_cost(X, delta, A, lam):
    e = norm(X[:, None] - X, axis=2)
    return np.sum((e - delta) ** 2) / 2 + lam * np.sum(A * e**2) / 2  # (16), or (2) if lam = 0


def lle_weights(delta, neighbours, f, reg):
    """The first half of Algorithm 3. neighbours[i] lists the nodes within n hops of i."""
    N = len(delta)
    J = np.eye(N) - 1 / N
    H = -J @ delta**2 @ J / 2  # (25)
    H *= np.sum(f**2) / np.trace(H)  # Correction 3
    W = np.zeros((N, N))
    for i, near in enumerate(neighbours):
        values, vectors = np.linalg.eigh(H[np.ix_(near, near)])
        H_i = vectors * np.maximum(values, 0) @ vectors.T  # Correction 4
        H_i += reg * np.trace(H_i) * np.eye(len(near))
        W[i, near] = node_weights(H_i, H[near, i], f[i])
    return W


def node_weights(H, h, f):
    """Problem (26): minimise w'Hw - 2h'w subject to sum(w) = 1 and w'Hw <= f²."""
    if not H.any():  # Nothing tells the neighbours apart.
        return np.full(len(h), 1 / len(h))
    u = np.linalg.solve(H, np.ones(len(h)))
    v = np.linalg.solve(H, h)
    a, b, c = u.sum(), v.sum(), h @ v
    if a * f**2 <= 1:  # Correction 3: no w is feasible, and this one comes nearest.
        return u / a
    root = np.sqrt(max((b**2 - a * c) / (a**2 - a**3 * f**2), 0))
    mu = 2 * b / a - 2 * root  # (29), with correction 2
    gamma = b - mu / 2 * a - 1  # (30)
    if gamma > 0:
        return (v - mu / 2 * u) / (1 + gamma)  # (31)
    return v - (b - 1) / a * u  # (31), otherwise


def lle(X, W, f, eps):
    """The second half of Algorithm 3."""
    X = X.copy()
    while True:
        before = X.copy()
        for i in range(len(X)):
            v = W[i] @ X
            if norm(v) > 0:
                X[i] = v / norm(v) * f[i]  # (35)
        if norm(X - before) <= eps:
            return X - X.mean(axis=0)
