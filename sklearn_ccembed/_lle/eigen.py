"""Eigenvectors of very many tiny symmetric matrices.

LAPACK spends most of its time on so small a matrix in being called, and threads queue for it.
Jacobi's cyclic method (Golub and Van Loan, "Matrix Computations") takes the same steps for every
matrix, so a whole batch goes through it in vectorised loops.
"""

import numpy as np

from .._base.kernels import fast_kernel
from .._base.runtime import chunks

# Jacobi's method is the quicker one for matrices up to this size, if there are this many.
_MOST_ROWS = 12
_LEAST_MATRICES = 3000
# A batch of this many matrices stays in the caches.
_BATCH = 256
# A cycle leaves about the square of the relative error that it found. So the last one is that
# which finds no more than this.
_TOLERANCE = 1e-5
_MOST_CYCLES = 30


def eigh(matrices: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """As numpy's, but with the eigenvalues in any order."""
    count, size, _ = matrices.shape
    if size > _MOST_ROWS or count < _LEAST_MATRICES:
        return np.linalg.eigh(matrices)
    values = np.empty((count, size))
    vectors = np.empty((count, size, size))
    for part in chunks(count, _BATCH):
        work = np.ascontiguousarray(matrices[part].transpose(1, 2, 0))
        frames = np.zeros_like(work)
        _jacobi(work, frames, np.empty((2, work.shape[2])))
        values[part] = work.diagonal()
        vectors[part] = frames.transpose(2, 0, 1)
    return values, vectors


@fast_kernel
def _rotate(first: np.ndarray, second: np.ndarray, cosines: np.ndarray, sines: np.ndarray) -> None:
    for k in range(len(first)):
        a = first[k]
        b = second[k]
        first[k] = cosines[k] * a - sines[k] * b
        second[k] = sines[k] * a + cosines[k] * b


@fast_kernel
def _jacobi(work: np.ndarray, frames: np.ndarray, scratch: np.ndarray) -> None:
    """Make the matrices work[:, :, k] diagonal, and gather their rotations in frames.

    Only the upper halves are read and written.
    """
    size = len(work)
    cosines = scratch[0]
    sines = scratch[1]
    for p in range(size):
        frames[p, p] = 1.0
    for _ in range(_MOST_CYCLES):
        unsettled = 0
        for p in range(size):
            for q in range(p + 1, size):
                # Find the smaller rotation of axes p and q that makes entry (p, q) zero.
                pp = work[p, p]
                qq = work[q, q]
                pq = work[p, q]
                for k in range(len(pq)):
                    half = (qq[k] - pp[k]) / 2
                    root = np.sqrt(half * half + pq[k] * pq[k]) + 1e-300
                    tangent = pq[k] / (half + root if half >= 0 else half - root)
                    cosines[k] = 1 / np.sqrt(1 + tangent * tangent)
                    sines[k] = tangent * cosines[k]
                    unsettled += abs(pq[k]) > _TOLERANCE * (abs(pp[k]) + abs(qq[k]))
                    shift = tangent * pq[k]
                    pp[k] -= shift
                    qq[k] += shift
                    pq[k] = 0.0
                # Apply it to the eigenvectors, and to the rest of those rows and columns.
                for r in range(size):
                    _rotate(frames[r, p], frames[r, q], cosines, sines)
                    if r != p and r != q:
                        rp = work[min(r, p), max(r, p)]
                        rq = work[min(r, q), max(r, q)]
                        _rotate(rp, rq, cosines, sines)
        if not unsettled:
            break
