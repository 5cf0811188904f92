"""Other ways to the threshold, written plainly and fairly. Each takes the sparse weight matrix."""

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import LinearOperator, cg, spsolve

CG_TOLERANCE = 1e-9  # of the residual: the accuracy promised for the threshold


def _threshold(weights: sparse.csr_array, times: np.ndarray) -> float:
    strength = weights.sum(axis=1)
    step = sparse.diags_array(1 / strength) @ weights
    two_steps = step @ step
    tau1, tau2 = (strength @ (power * times).sum(axis=1) for power in (step, two_steps))
    tau3 = (two_steps * (weights @ times)).sum()
    return float(tau2 / (tau3 - tau1))


def _system(weights: sparse.csr_array) -> tuple[sparse.csc_array, np.ndarray]:
    """The paper's N² × N² system."""
    size = weights.shape[0]
    step = sparse.diags_array(1 / weights.sum(axis=1)) @ weights
    apart = 1 - np.eye(size).ravel()
    matrix = sparse.eye_array(size**2) - sparse.diags_array(apart) @ sparse.kronsum(step, step) / 2
    return sparse.csc_array(matrix), apart


def dense(weights: sparse.csr_array) -> float:
    matrix, right = _system(weights)
    factors = linalg.lu_factor(matrix.toarray(order="F"), overwrite_a=True, check_finite=False)
    return _threshold(weights, linalg.lu_solve(factors, right).reshape(weights.shape))


def sparse_direct(weights: sparse.csr_array) -> float:
    solution = spsolve(*_system(weights), permc_spec="MMD_AT_PLUS_A")
    return _threshold(weights, solution.reshape(weights.shape))


def plain_cg(weights: sparse.csr_array) -> float:
    """scipy's conjugate gradients on 2X̃ − QX̃ − X̃Q, with one sparse product a step."""
    size, root = weights.shape[0], np.sqrt(weights.sum(axis=1))
    scaling = sparse.diags_array(1 / root)
    laplacian = (sparse.eye_array(size) - scaling @ weights @ scaling).tocsr()

    def apply(vector: np.ndarray) -> np.ndarray:
        product = laplacian @ vector.reshape(size, size)
        product = product + product.T
        np.fill_diagonal(product, 0)
        return product.ravel()

    right = 2 * np.outer(root, root)
    np.fill_diagonal(right, 0)
    operator = LinearOperator((size**2, size**2), apply, dtype=float)
    solution, _ = cg(operator, right.ravel(), rtol=CG_TOLERANCE)
    return _threshold(weights, solution.reshape(size, size) / np.outer(root, root))
